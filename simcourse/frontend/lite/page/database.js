// JupyterLite would add each store to its database on first use. Whatever reads another store at
// that moment makes localForage wait for ever, so all are made before the application starts.

const NAME = `JupyterLite Storage - ${new URL("../..", import.meta.url).pathname}`;
const STORES = ["files", "counters", "checkpoints", "settings"];

/** @param {IDBDatabase} database */
const missing = (database) => STORES.filter((name) => !database.objectStoreNames.contains(name));

/**
 * @param {number} [version]
 * @returns {Promise<IDBDatabase>}
 */
function open(version) {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME, version);
    request.onupgradeneeded = () => {
      for (const name of missing(request.result)) request.result.createObjectStore(name);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function createStores() {
  try {
    const database = await open();
    database.close();
    if (missing(database).length) (await open(database.version + 1)).close();
  } catch {
    // Without IndexedDB, JupyterLite uses another kind of storage.
  }
}

// Who may write a file: the tab that holds its lock. The storage names the holder, and a save reads
// that name and writes the file in one transaction. So a tab that was frozen at any point cannot
// write after its lock has been taken.
import { need, patch } from "./patching.js";

/** @import { Jupyter } from "./patching.js" */

// JupyterLite's store of small values. The 1 is the version of this format.
const STORE = "counters";
/** @param {string} path */
const keyOf = (path) => `simcourse pen 1 ${path}`;

/** @type {Map<string, string>} for each file that this tab is saving, the holder that it saves as */
const saving = new Map();

/** JupyterLab shows no dialog for an error of this name. */
export class LockTaken extends Error {
  name = "ModalCancelError";
}

/**
 * @param {{name: string, storeName: string}} place of the files
 * @param {string} path
 * @param {unknown} file
 * @param {string} holder
 */
async function writeIfHeld({ name, storeName }, path, file, holder) {
  /** @type {IDBDatabase} */
  const database = await new Promise((resolve, reject) => {
    const request = indexedDB.open(name);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return new Promise((resolve, reject) => {
    const transaction = database.transaction([storeName, STORE], "readwrite");
    const lock = transaction.objectStore(STORE).get(keyOf(path));
    // Nobody holds it after the browser's data have been cleared.
    const held = () => (lock.result ?? holder) === holder;
    lock.onsuccess = () => {
      if (held()) transaction.objectStore(storeName).put(file, path);
      transaction.commit();
    };
    transaction.oncomplete = () => (held() ? resolve(file) : reject(new LockTaken()));
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

/**
 * @param {Jupyter} app
 * @returns {Promise<Jupyter>}
 */
const locks = (app) => need(app.serviceManager.contents.defaultDrive, STORE);

/** @param {Jupyter} app */
export async function guardTheStorage(app) {
  const storage = await need(app.serviceManager.contents.defaultDrive, "storage");
  await storage.ready(); // which replaces its methods
  patch(storage, "setItem", (write, path, file) => {
    const holder = saving.get(path);
    // A browser without IndexedDB has only the check that `saveHolding` makes first.
    if (!holder || storage.driver() !== storage.INDEXEDDB) return write(path, file);
    return writeIfHeld(storage.config(), path, file, holder);
  });
}

/**
 * Take a file's lock from whoever has it, and return the name under which it is now held.
 * @param {Jupyter} app
 * @param {string} path
 */
export async function takeLock(app, path) {
  const holder = crypto.getRandomValues(new Uint32Array(4)).join("-");
  await (await locks(app)).setItem(keyOf(path), holder);
  return holder;
}

/**
 * Run `save`, which fails with `LockTaken` unless `holder` still has the lock when it writes.
 * @param {Jupyter} app
 * @param {string} path
 * @param {string} holder
 * @param {() => Promise<void>} save
 */
export async function saveHolding(app, path, holder, save) {
  // Or Jupyter would first offer to overwrite the newer file.
  if (((await (await locks(app)).getItem(keyOf(path))) ?? holder) !== holder) throw new LockTaken();
  saving.set(path, holder);
  try {
    await save();
  } finally {
    saving.delete(path);
  }
}

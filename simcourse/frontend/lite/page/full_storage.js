// What happens when the browser has no more room for the site.
import { BACK_UP } from "./downloads.js";
import { say } from "./notices.js";
import { need, patch } from "./patching.js";

/** @import { Jupyter } from "./patching.js" */

const REMIND_MS = 60_000;

/** JupyterLab shows no dialog for a save that fails with an error of this name. */
export class StorageFull extends Error {
  name = "ModalCancelError";
  message = "This browser's storage is full.";
}

/** @param {Jupyter} error */
const isFull = (error) => error?.name === "QuotaExceededError";

/** @param {Jupyter} app */
export async function explainFullStorage(app) {
  const drive = need(app.serviceManager.contents, "defaultDrive");
  const stores = await Promise.all(
    ["storage", "counters", "checkpoints"].map((name) => need(drive, name)),
  );
  await Promise.all(stores.map((store) => store.ready())); // which replaces their methods
  const [files, counters, checkpoints] = stores;

  let told = -Infinity;
  const refused = new Set();
  patch(files, "setItem", async (write, path, file) => {
    try {
      await write(path, file);
    } catch (error) {
      if (!isFull(error)) throw error;
      refused.add(path);
      if (performance.now() - told > REMIND_MS) {
        told = performance.now();
        const text =
          "This browser's storage is full, so your work is not being saved. Download it now: " +
          "the zip has what is on the screen too. Then delete files here, or free space on " +
          "your device.";
        say("storage", text, { "Download all my work": () => app.commands.execute(BACK_UP) });
      }
      throw new StorageFull();
    }
    if (file.content && refused.has(path)) {
      refused.clear(); // another file that still finds no room says so at once
      told = -Infinity;
      say("storage", `There is room again, and ${path} is saved.`);
    }
    return file;
  });
  // A file must open without these. One whose lock is missing may be written by its open tab.
  patch(counters, "setItem", (write, key, value) =>
    write(key, value).catch((/** @type {Jupyter} */ error) =>
      isFull(error) ? counters.removeItem(key) : Promise.reject(error),
    ),
  );
  patch(checkpoints, "setItem", (write, path, copies) =>
    write(path, copies).catch((/** @type {Jupyter} */ error) =>
      isFull(error) ? null : Promise.reject(error),
    ),
  );
}

// Downloads take what is on the screen, and write nothing, so they work when the storage is full.
import { pack } from "./backup.js";
import { bytesOf, freeName, nameOf, onScreen, stored } from "./drive.js";
import { need, patch } from "./patching.js";
import { writers } from "./writer.js";

/** @import { Jupyter } from "./patching.js" */

export const BACK_UP = "simcourse:back-up";

/**
 * @param {string} name
 * @param {Blob} blob
 */
function download(name, blob) {
  const href = URL.createObjectURL(blob); // never revoked: a browser may first ask where to save
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

/** @param {Jupyter} app */
async function downloadAll(app) {
  const files = new Map();
  const storage = await need(app.serviceManager.contents.defaultDrive, "storage");
  await storage.iterate((/** @type {Jupyter} */ file) => {
    if (file.type !== "directory") files.set(file.path, bytesOf(file));
  });
  for (const [context, { waiting }] of writers) {
    if (!context.model.dirty) continue;
    const path = waiting ? await freeName(app, context.path, "other tab") : context.path;
    files.set(path, bytesOf(onScreen(context)));
  }
  const day = new Date().toLocaleDateString("sv"); // as 2026-12-31
  download(`my-course-${day}.zip`, pack(files));
}

/** @param {Jupyter} app */
export function offerDownloads(app) {
  app.commands.addCommand(BACK_UP, {
    label: "Download All My Work",
    caption: "One zip of your notebooks, your files and your record",
    execute: () => downloadAll(app),
  });
  // JupyterLite's own saves the file first, and gives up if it cannot.
  patch(app.commands, "execute", (execute, id, args) => {
    const context = id === "docmanager:download" && app.shell.currentWidget?.context;
    if (!context) return execute(id, args);
    return stored(app, context.path).then((saved) => {
      const file = saved && !context.model.dirty ? saved : onScreen(context);
      const type = "application/octet-stream"; // or a browser may change the name's ending
      download(nameOf(context.path), new Blob([bytesOf(file)], { type }));
    });
  });
}

// JupyterLite renames a file onto another unasked. Python's os.replace must, but the reader is asked.
import { folderOf, listed, nameOf, refusal, stored } from "./drive.js";
import { say } from "./notices.js";
import { patch, service } from "./patching.js";
import { refuseIfWrittenElsewhere } from "./writer.js";

/** @import { Jupyter } from "./patching.js" */

/** @param {Jupyter} app */
export const documentManager = (app) => service(app, "@jupyterlab/docmanager-extension:manager");

/**
 * A tab that went on writing a file would bring it back under its old name.
 * @param {Jupyter} app
 */
export async function spareFilesOfOtherTabs(app) {
  const { contents } = app.serviceManager;
  /** @type {(change: (...paths: string[]) => unknown, ...paths: string[]) => Promise<unknown>} */
  const unlessInUse = async (change, ...paths) => {
    for (const path of paths) await refuseIfWrittenElsewhere(path);
    return change(...paths);
  };
  patch(contents, "rename", unlessInUse);
  patch(contents, "delete", unlessInUse);
  patch(await documentManager(app), "overwrite", unlessInUse); // which begins by parking the file
}

/**
 * In the list of files, JupyterLab asks by itself when it is told of a conflict.
 * @param {Jupyter} app
 */
export async function askBeforeRenamingFiles(app) {
  patch(await documentManager(app), "rename", async (rename, path, newPath) => {
    // To overwrite, it parks the file as "NEW.uuid" and deletes NEW, which leaves a site's notebook.
    const parked = /^\.[0-9a-f-]{36}$/.test(path.slice(newPath.length)) && path.startsWith(newPath);
    const agreed = parked && !(await stored(app, newPath));
    if (newPath !== path && !agreed && (await listed(app, newPath))) {
      throw refusal(409, `${newPath} already exists.`);
    }
    return rename(path, newPath);
  });
}

/**
 * File ▸ Rename has no such question of its own.
 * @param {Jupyter} app
 * @param {Jupyter} context
 */
export function askBeforeRenaming(app, context) {
  patch(context, "rename", async (rename, name) => {
    const newPath = [folderOf(context.path), name].filter(Boolean).join("/");
    if (newPath === context.path || !(await listed(app, newPath))) return rename(name);
    say("rename", `${name} already exists, so ${nameOf(context.path)} was not renamed.`, {
      Overwrite: () =>
        documentManager(app)
          .then((documents) => documents.overwrite(context.path, newPath))
          .catch((error) => say("rename", error.message)),
    });
  });
}

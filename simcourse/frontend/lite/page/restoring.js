// Bring an uploaded backup or notebook in, and replace no work. The desktop's twin is
// simcourse/copies/restoring.py.
import { RECORD, unpack } from "./backup.js";
import { bytesOf, fileOf, labelled, onScreen, published, store, stored } from "./drive.js";
import { say } from "./notices.js";
import { patch, service } from "./patching.js";
import { contextOf, isWrittenElsewhere, refuseIfWrittenElsewhere } from "./writer.js";

/** @import { Jupyter } from "./patching.js" */
/** @import { Bytes } from "./zip.js" */

const LABEL = "restored";
const SOLUTION_LINK = /\[([^\]]*)\]\((?:\.\/)?solutions\/[^)]*\)/g; // which a site may turn to text

/**
 * What tells two versions of a file apart. Running a notebook changes neither its text nor its
 * choices.
 * @param {Jupyter} file
 * @returns {string}
 */
function workIn(file) {
  if (!Array.isArray(file.content?.cells)) return new TextDecoder("latin1").decode(bytesOf(file));
  const own = (/** @type {Jupyter} */ cell) => [
    cell.cell_type,
    [cell.source].flat().join("").replace(SOLUTION_LINK, "$1"),
    cell.metadata?.simcourse?.first_choice,
  ];
  return JSON.stringify(file.content.cells.map(own));
}

/**
 * Add the lines that a file of the record lacks, and return whether there were any.
 * @param {Jupyter} app
 * @param {string} path
 * @param {Bytes} bytes
 */
async function mergeRecord(app, path, bytes) {
  const saved = await stored(app, path);
  const text = saved ? new TextDecoder().decode(bytesOf(saved)) : "";
  const known = new Set(["", ...text.split(/\r?\n/)]);
  const lines = new TextDecoder().decode(bytes).split(/\r?\n/);
  const lacking = lines.filter((line) => !known.has(line));
  if (!lacking.length) return false;
  const content = `${text}\n${lacking.join("\n")}\n`;
  await store(app, path, { type: "file", format: "text", content });
  return true;
}

/**
 * Give a file its own name, unless other work has it.
 * @param {Jupyter} app
 * @param {string} path
 * @param {Jupyter} file
 * @param {string | undefined} untouched the work in the site's notebook of that name
 * @returns {Promise<{name: string, isNew: boolean}>} where its work now is
 */
async function place(app, path, file, untouched) {
  const work = workIn(file);
  for (let number = 0; ; number++) {
    const name = number ? labelled(path, LABEL, number) : path;
    const [saved, isBusy] = await Promise.all([stored(app, name), isWrittenElsewhere(name)]);
    // Nothing is awaited from here to the change on the screen, so nothing can be typed between.
    const context = isBusy ? undefined : contextOf(name);
    const present = context ? onScreen(context) : saved;
    const there = present && workIn(present);
    if (work === there) return { name, isNew: false };
    if (isBusy || (present && (number || there !== untouched))) continue;
    if (context) {
      context.model.fromJSON(file.content);
      context.model.sharedModel.clearUndoHistory();
      await context.save();
    } else {
      await store(app, name, file);
    }
    return { name, isNew: true };
  }
}

/**
 * @param {Jupyter} app
 * @param {string[]} notebooks the paths of the site's own
 * @param {string} path
 * @param {Bytes} bytes
 */
async function restoreFile(app, notebooks, path, bytes) {
  if (path.startsWith(`${RECORD}/`)) {
    return { name: path, isNew: await mergeRecord(app, path, bytes) };
  }
  const file = fileOf(path, bytes);
  const content = notebooks.includes(path) && (await published(path).catch(() => null));
  const untouched = content ? workIn({ content }) : undefined;
  // A desktop's folder has every notebook, and a saved copy would hide later editions.
  if (workIn(file) === untouched) return { name: path, isNew: false };
  return place(app, path, file, untouched);
}

/**
 * @param {Jupyter} app
 * @param {string[]} notebooks
 * @param {string} title the backup's name
 * @param {Map<string, Bytes>} files
 */
async function restoreAll(app, notebooks, title, files) {
  const [beside, failures] = [/** @type {string[]} */ ([]), new Map()];
  let [count, hasRecord] = [0, false];
  for (const [path, bytes] of files) {
    try {
      const { name, isNew } = await restoreFile(app, notebooks, path, bytes);
      if (name !== path) beside.push(name);
      if (path.startsWith(`${RECORD}/`)) hasRecord ||= isNew;
      else if (isNew) count++;
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      failures.set(message, [...(failures.get(message) ?? []), path]);
    }
  }
  const brought = [count && `${count} file${count > 1 ? "s" : ""}`, hasRecord && "your record"];
  const sentences = [...failures].map(
    ([reason, paths]) => `Not restored: ${paths.join(", ")}. ${reason}`,
  );
  if (count || hasRecord) {
    sentences.unshift(`Restored ${brought.filter(Boolean).join(" and ")} from ${title}.`);
  } else if (!failures.size) {
    sentences.push(`All the work in ${title} is already here.`);
  }
  if (beside.length) {
    const names = beside.join(", ");
    sentences.push(`Where your work differs, it stays, and the backup's is beside it: ${names}.`);
  }
  say("restored", sentences.join(" "));
}

/**
 * @param {Jupyter} app
 * @param {string[]} notebooks
 * @param {string} path
 * @param {Bytes} bytes
 */
async function restoreNotebook(app, notebooks, path, bytes) {
  const { name, isNew } = await restoreFile(app, notebooks, path, bytes);
  let text = isNew ? `Uploaded ${path}.` : `All the work in the uploaded ${path} is already here.`;
  if (name !== path) text = `${path} stays as it was. The upload is beside it, as ${name}.`;
  const open = () => void app.commands.execute("docmanager:open", { path: name });
  if (contextOf(path)) open();
  say("restored", text, contextOf(path) ? {} : { "Open it": open });
}

/**
 * Every upload passes here, whether by the button, the menu or a drop.
 * @param {Jupyter} app
 * @param {string[]} notebooks the paths of the site's own
 */
export async function restoreUploads(app, notebooks) {
  const browser = service(app, "@jupyterlab/filebrowser-extension:default-file-browser");
  const chooser = document.createElement("input");
  Object.assign(chooser, { type: "file", accept: ".zip,.ipynb" });
  app.commands.addCommand("simcourse:restore", {
    label: "Restore My Work…",
    caption: "Upload a backup. None of your work here is replaced.",
    execute() {
      chooser.value = ""; // or choosing the same file again would be no change
      chooser.click();
    },
  });
  const { model } = await browser;
  chooser.onchange = () => chooser.files?.[0] && model.upload(chooser.files[0], "");

  /**
   * @param {File} file
   * @param {string} path
   * @returns {Promise<boolean>} whether it was a notebook or a backup
   */
  async function restore(file, path) {
    try {
      if (path.endsWith(".ipynb")) {
        await restoreNotebook(app, notebooks, path, new Uint8Array(await file.arrayBuffer()));
        return true;
      }
      const files = /\.zip$/i.test(path) && (await unpack(file));
      if (!files) return false;
      await restoreAll(app, notebooks, file.name, files);
    } catch (error) {
      say("unrestored", `${file.name} was not restored. ${/** @type {Error} */ (error).message}`);
    }
    return true;
  }

  let turn = Promise.resolve(true); // or two uploads could both find a name free
  patch(model, "upload", async (upload, file, folder = model.path) => {
    const path = `${folder}/${file.name}`.replace(/^\/+/, "");
    if (await (turn = turn.then(() => restore(file, path)))) return model.refresh();
    await refuseIfWrittenElsewhere(path);
    const uploaded = await upload(file, folder);
    await contextOf(path)?.revert(); // the reader has agreed to replace it
    return uploaded;
  });
}

// JupyterLite's drive lays the reader's files, in the browser's storage, over the site's notebooks.
// These patches make it take any name, keep to itself what it can, and answer as a server does.
import { need, patch } from "./patching.js";

/** @import { Jupyter } from "./patching.js" */
/** @import { Bytes } from "./zip.js" */

// These take a path for a part of an address, and would fail at "100%.csv".
const DECODING = [
  "get",
  "save",
  "delete",
  "getDownloadUrl",
  "createCheckpoint",
  "restoreCheckpoint",
  "deleteCheckpoint",
];
const FOLDER = { type: "directory", format: "json", content: null };
/** @type {Record<string, string>} */
const MIME_TYPES = {
  json: "application/json",
  text: "text/plain",
  base64: "application/octet-stream",
};

/** @param {string} path */
export const folderOf = (path) => path.split("/").slice(0, -1).join("/");
/** @param {string} path */
export const nameOf = (path) => path.slice(path.lastIndexOf("/") + 1);
/** @param {string} path */
export const escaped = (path) => path.split("/").map(encodeURIComponent).join("/");

/**
 * An error as a server's, since JupyterLab goes by the status.
 * @param {number} status
 * @param {string} message
 */
export function refusal(status, message) {
  return Object.assign(new Error(message), { response: { status } });
}

/**
 * The reader's own copy of a file, or null if there is at most the site's.
 * @param {Jupyter} app
 * @param {string} path
 * @returns {Promise<Jupyter>}
 */
export async function stored(app, path) {
  return (await app.serviceManager.contents.defaultDrive.storage).getItem(path);
}

/**
 * A file without its content, whether the reader's or the site's, or null if there is none.
 * @param {Jupyter} app
 * @param {string} path
 * @returns {Promise<Jupyter>}
 */
export function listed(app, path) {
  return app.serviceManager.contents
    .get(path, { content: false })
    .catch((/** @type {Jupyter} */ error) =>
      error.response?.status === 404 ? null : Promise.reject(error),
    );
}

/**
 * A name such as "notes (mine).txt", or from the second on "notes (mine 2).txt".
 * @param {string} path
 * @param {string} label
 * @param {number} number
 */
export const labelled = (path, label, number) =>
  path.replace(/(\.[^./]*)?$/, ` (${number > 1 ? `${label} ${number}` : label})$1`);

/**
 * A labelled name that no file of the reader's has.
 * @param {Jupyter} app
 * @param {string} path
 * @param {string} label
 */
export async function freeName(app, path, label) {
  for (let number = 1; ; number++) {
    const name = labelled(path, label, number);
    if (!(await stored(app, name))) return name;
  }
}

/**
 * An open file as it is on the screen, in the form in which files are stored.
 * @param {Jupyter} context
 */
export function onScreen({ model, contentsModel }) {
  if (model.cells) return { type: "notebook", format: "json", content: model.toJSON() };
  const format = contentsModel.format === "base64" && !model.dirty ? "base64" : "text";
  return { type: "file", format, content: model.toString() };
}

/**
 * @param {Jupyter} file as it is stored
 * @returns {Bytes}
 */
export function bytesOf({ format, content }) {
  if (typeof content !== "string") {
    return new TextEncoder().encode(`${JSON.stringify(content, null, 1)}\n`);
  }
  if (format !== "base64") return new TextEncoder().encode(content);
  return Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0));
}

/**
 * The reverse of `bytesOf`. It throws if a notebook cannot be read.
 * @param {string} path
 * @param {Bytes} bytes
 */
export function fileOf(path, bytes) {
  const isNotebook = path.endsWith(".ipynb");
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: !isNotebook });
    const text = decoder.decode(bytes);
    if (!isNotebook) return { type: "file", format: "text", content: text };
    const content = JSON.parse(text);
    if (content.cells.every((/** @type {Jupyter} */ cell) => cell.cell_type)) {
      return { type: "notebook", format: "json", content };
    }
  } catch {
    // It is not text, or not a notebook's.
  }
  if (isNotebook) throw new Error("It is damaged, and cannot be read as a notebook.");
  const content = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return { type: "file", format: "base64", content };
}

/**
 * Write a file whole or not at all, with its folders. JupyterLite's `save` may leave an empty one.
 * @param {Jupyter} app
 * @param {string} path
 * @param {Jupyter} file its type, format and content
 */
export async function store(app, path, file) {
  const folder = folderOf(path);
  const above = folder && (await listed(app, folder));
  if (above && above.type !== "directory") throw new Error(`The file ${folder} is in the way.`);
  if (folder && !above) await store(app, folder, FOLDER);
  const now = new Date().toISOString();
  const storage = await app.serviceManager.contents.defaultDrive.storage;
  await storage.setItem(path, {
    ...file,
    name: nameOf(path),
    path,
    created: now,
    last_modified: now,
    mimetype: MIME_TYPES[file.format],
    size: bytesOf(file).length,
    writable: true,
  });
}

/**
 * The site's own version of a notebook.
 * @param {string} path
 * @returns {Promise<Jupyter>}
 */
export async function published(path) {
  const reply = await fetch(new URL(`../../files/${escaped(path)}`, import.meta.url));
  if (!reply.ok) throw new Error(`Could not download ${path}. Check your connection.`);
  return reply.json();
}

/**
 * Ask the server only for what the site has and the reader has not, so that no saved file waits
 * for it.
 * @param {Jupyter} drive
 * @param {string[]} notebooks
 */
function spareTheServer(drive, notebooks) {
  const folders = new Set(["", ...notebooks.map(folderOf)]);
  patch(drive, "_getServerDirectory", (list, path) => (folders.has(path) ? list(path) : new Map()));
  patch(drive, "_getServerContents", async (_, path, options) => {
    const file = (await drive._getServerDirectory(folderOf(path))).get(nameOf(path));
    if (file && !options?.content) return file; // JupyterLite prefers the reader's, if there is one
    if (await (await drive.storage).getItem(path)) return null;
    if (!file) throw refusal(404, `There is no file named ${path}.`);
    if (file.type === "directory") {
      return { ...file, content: [...(await drive._getServerDirectory(path)).values()] };
    }
    return {
      ...file,
      content: await published(path),
      format: "json",
      mimetype: "application/json",
    };
  });
}

/**
 * Earlier sites stored "a%20b.csv" under the key "a b.csv", though they listed it by its name.
 * @param {Jupyter} drive
 * @param {string} path
 */
async function moveToItsOwnKey(drive, path) {
  let key;
  try {
    key = decodeURIComponent(path);
  } catch {
    return; // they could not store such a name at all
  }
  const storage = await drive.storage;
  const file = key !== path && (await storage.getItem(key));
  if (file?.path !== path) return;
  await storage.setItem(path, file);
  await storage.removeItem(key);
}

/** @param {Jupyter} drive */
function takeAnyName(drive) {
  for (const method of DECODING) {
    patch(drive, method, async (original, /** @type {string} */ path, ...rest) => {
      await moveToItsOwnKey(drive, path);
      return original(path.replaceAll("%", "%25"), ...rest);
    });
  }
  // JupyterLite's own also cuts the paths in a folder short at "#" and "?".
  const changed = need(drive, "_fileChanged");
  need(drive, "forgetPath");
  patch(drive, "rename", async (_, path, newPath) => {
    const file = await drive.get(path, { content: true });
    if (newPath === path) return file;
    const children = file.type === "directory" ? file.content : null;
    const moved = {
      ...file,
      name: nameOf(newPath),
      path: newPath,
      content: children ? null : file.content,
    };
    await (await drive.storage).setItem(newPath, moved);
    for (const { name } of children ?? [])
      await drive.rename(`${path}/${name}`, `${newPath}/${name}`);
    await drive.forgetPath(path);
    changed.emit({ type: "rename", oldValue: { path }, newValue: moved });
    return moved;
  });
}

/**
 * A new file is numbered by a counter alone, and would replace an uploaded "Untitled.ipynb".
 * @param {Jupyter} drive
 */
function skipTakenNumbers(drive) {
  patch(drive, "_incrementCounter", async (next, type) => {
    const stem = { notebook: "Untitled", directory: "Untitled Folder" }[String(type)] ?? "untitled";
    const paths = await (await drive.storage).keys();
    const taken = new Set(paths.map((/** @type {string} */ path) => nameOf(path).split(".")[0]));
    for (;;) {
      const number = await next(type);
      if (!taken.has(`${stem}${number || ""}`)) return number;
    }
  });
}

/**
 * @param {Jupyter} app
 * @param {string[]} notebooks the paths of the site's own
 */
export function mendTheDrive(app, notebooks) {
  const drive = need(app.serviceManager.contents, "defaultDrive");
  spareTheServer(drive, notebooks);
  takeAnyName(drive);
  skipTakenNumbers(drive);
}

// A backup is a zip of the reader's folder. simcourse/copies/backups.py reads it by the same rules.
import { unzip, zip } from "./zip.js";

/** @import { Bytes } from "./zip.js" */

export const RECORD = "my-record";
const FOLDER = "my-course";
const MARK = "simcourse-backup.json";
const FORMAT = 1;
const MAX_MB = 500;
const OUTSIDE = /^\/|(^|\/)(\.\.(\/|$)|[a-z]:)/i;
// Folders, and what Jupyter, Python and the operating systems leave in one.
const LITTER = /\/$|(^|\/)(\.|__MACOSX\/|__pycache__\/|Thumbs\.db$|desktop\.ini$)/;

/** @param {Map<string, Bytes>} files by path */
export function pack(files) {
  const all = new Map(files).set(MARK, new TextEncoder().encode(`{"format": ${FORMAT}}\n`));
  return zip(new Map([...all].map(([path, bytes]) => [`${FOLDER}/${path}`, bytes])));
}

/**
 * Packing a folder again may wrap it in others.
 * @param {string[]} names
 * @returns {string[]}
 */
function unwrapped(names) {
  const top = names[0]?.split("/")[0];
  const wraps = names.length && names.every((name) => name.startsWith(`${top}/`));
  if (!wraps || top === RECORD || top === "solutions") return names;
  return unwrapped(names.map((name) => name.slice(top.length + 1)));
}

/**
 * Return what `read` does, or else say that the zip is damaged.
 * @template T
 * @param {() => T | Promise<T>} read
 */
async function undamaged(read) {
  try {
    return await read();
  } catch {
    throw new Error("It is damaged, incomplete or locked by a password. Try another copy.");
  }
}

/**
 * Return a backup's files by path, or null for a zip with no notebook and no record, such as one of
 * data. Throw unless all of it can be read.
 * @param {Blob} file
 * @returns {Promise<Map<string, Bytes> | null>}
 */
export async function unpack(file) {
  const all = (await undamaged(async () => unzip(await file.arrayBuffer()))).map((member) => ({
    ...member,
    name: member.name.normalize().replace(/[\\/]+/g, "/").replace(/^\.\//, ""),
  }));
  const stray = all.find(({ name }) => OUTSIDE.test(name));
  if (stray) throw new Error(`It holds a path that leaves its folder: ${stray.name}`);
  const members = all.filter(({ name }) => name && !LITTER.test(name));
  const paths = unwrapped(members.map(({ name }) => name));
  const isWork = (/** @type {string} */ path) =>
    path === MARK || path.endsWith(".ipynb") || path.startsWith(`${RECORD}/`);
  if (!paths.some(isWork)) return null;
  if (members.reduce((sum, { size }) => sum + size, 0) > MAX_MB * 1e6) {
    throw new Error(`It holds more than ${MAX_MB} MB.`);
  }
  const contents = await undamaged(() => Promise.all(members.map(({ read }) => read())));
  const files = new Map(paths.map((path, index) => [path, contents[index]]));
  if (files.has(MARK)) {
    const format = await undamaged(
      () => JSON.parse(new TextDecoder().decode(files.get(MARK))).format,
    );
    if (format !== FORMAT) throw new Error("It is from a later release of the course.");
    files.delete(MARK);
  }
  return files;
}

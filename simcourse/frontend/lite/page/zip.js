// Ordinary zip files. They are written without compression, and read with or without it.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {{name: string, size: number, read: () => Promise<Bytes>}} Member */

const [LOCAL, CENTRAL, END] = [0x04034b50, 0x02014b50, 0x06054b50]; // each record's signature
const [LOCAL_SIZE, CENTRAL_SIZE, END_SIZE] = [30, 46, 22];
const [VERSION, UTF8_FLAG, STORED] = [20, 0x800, 0];
// The letters from 128 on of the code page in which Windows writes names.
const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** @param {Bytes} bytes */
const checksum = (bytes) =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), ~0) >>> 0;

/** @param {number[]} numbers of two bytes each */
const shorts = (...numbers) => Uint8Array.from(numbers.flatMap((n) => [n, n >>> 8]));
/** @param {number[]} numbers of four bytes each */
const longs = (...numbers) => shorts(...numbers.flatMap((n) => [n, n >>> 16]));

/** @param {Map<string, Bytes>} files by name */
export function zip(files) {
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [body, directory] = [/** @type {Bytes[]} */ ([]), /** @type {Bytes[]} */ ([])];
  let offset = 0;
  for (const [path, bytes] of files) {
    const name = new TextEncoder().encode(path);
    const header = [
      shorts(VERSION, UTF8_FLAG, STORED, time, date),
      longs(checksum(bytes), bytes.length, bytes.length),
      shorts(name.length, 0),
    ];
    body.push(longs(LOCAL), ...header, name, bytes);
    directory.push(longs(CENTRAL), shorts(VERSION), ...header);
    directory.push(shorts(0, 0, 0), longs(0, offset), name);
    offset += LOCAL_SIZE + name.length + bytes.length;
  }
  const size = new Blob(directory).size;
  const end = [longs(END), shorts(0, 0, files.size, files.size), longs(size, offset), shorts(0)];
  return new Blob([...body, ...directory, ...end], { type: "application/zip" });
}

/**
 * macOS writes UTF-8 without saying so.
 * @param {Bytes} bytes
 */
function nameIn(bytes) {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const letter = (/** @type {number} */ byte) =>
      byte < 128 ? String.fromCharCode(byte) : (CP437[byte - 128] ?? "_");
    return Array.from(bytes, letter).join("");
  }
}

/** @param {Bytes} bytes */
async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * List a zip's members. This throws if the zip is damaged, and so does a member's `read`.
 * @param {ArrayBuffer} buffer
 * @returns {Member[]}
 */
export function unzip(buffer) {
  const view = new DataView(buffer); // which throws outside the file
  const short = (/** @type {number} */ at) => view.getUint16(at, true);
  const long = (/** @type {number} */ at) => view.getUint32(at, true);

  /** @param {number} entry the place of a member's entry in the directory */
  async function read(entry) {
    const local = long(entry + 42);
    const start = local + LOCAL_SIZE + short(local + 26) + short(local + 28);
    const packed = new Uint8Array(buffer, start, long(entry + 20));
    const bytes = short(entry + 10) === STORED ? packed : await inflate(packed);
    if (checksum(bytes) !== long(entry + 16)) throw new Error("A checksum is wrong.");
    return bytes;
  }

  let end = buffer.byteLength - END_SIZE;
  while (long(end) !== END) end--; // a comment may follow it
  let next = long(end + 16);
  return Array.from({ length: short(end + 10) }, () => {
    const entry = next;
    if (long(entry) !== CENTRAL) throw new Error("The directory is damaged.");
    next += CENTRAL_SIZE + short(entry + 28) + short(entry + 30) + short(entry + 32);
    const name = nameIn(new Uint8Array(buffer, entry + CENTRAL_SIZE, short(entry + 28)));
    return { name, size: long(entry + 24), read: () => read(entry) };
  });
}

// JupyterLite takes every uploaded table for UTF-8, and garbles one that is not. So convert it first.

function encodingOf(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

export function convertUploads({ serviceManager: { contents } }) {
  const save = contents.save.bind(contents);
  const decoders = new Map(); // a large file comes in chunks
  contents.save = (path, file, ...rest) => {
    if (file?.format !== "base64" || !/\.(csv|tsv|txt)$/i.test(path)) return save(path, file, ...rest);
    const bytes = Uint8Array.from(atob(file.content), (byte) => byte.charCodeAt(0));
    if ((file.chunk ?? 1) === 1) decoders.set(path, new TextDecoder(encodingOf(bytes)));
    const decoder = decoders.get(path);
    if (decoder.encoding === "utf-8") return save(path, file, ...rest);
    const converted = new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
    const content = btoa(Array.from(converted, (byte) => String.fromCharCode(byte)).join(""));
    return save(path, { ...file, content }, ...rest);
  };
}

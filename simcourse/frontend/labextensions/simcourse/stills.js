// An explorer's widget dies with the kernel, and then shows as an error. So a notebook is saved,
// and opened, with only the still picture. commands/save_hook.py does the same outside a browser.
import { patch } from "./patching.js";

function withoutWidget(output) {
  const html = [output.data?.["text/html"]].flat().join("");
  if (!html.includes('class="simcourse-still"')) return output;
  const { "application/vnd.jupyter.widget-view+json": _, ...data } = output.data;
  return { ...output, data };
}

// This copies, since the open notebook shares its outputs with what is being saved.
function withStills(file) {
  if (file?.type !== "notebook" || !Array.isArray(file.content?.cells)) return file;
  const cells = file.content.cells.map((cell) =>
    Array.isArray(cell.outputs) ? { ...cell, outputs: cell.outputs.map(withoutWidget) } : cell,
  );
  return { ...file, content: { ...file.content, cells } };
}

// The front end has no hook for this, and JupyterLite has no server to have one.
export function keepStills({ serviceManager: { contents } }) {
  patch(contents, "get", async (get, ...request) => withStills(await get(...request)));
  patch(contents, "save", (save, path, file, ...rest) => save(path, withStills(file), ...rest));
}

// The ways back to the reading pages: the browser's button, and a link.
import { escaped } from "./drive.js";
import { need, patch } from "./patching.js";

/** @import { Jupyter } from "./patching.js" */

/** Jupyter's router adds an entry to the history as it opens a file, so Back would never leave. */
export function keepOneHistoryEntry() {
  patch(history, "pushState", (_, state, title, address) =>
    history.replaceState(state, title, address),
  );
  // A page that the browser kept asleep has let other tabs change its files.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}

/**
 * @param {Jupyter} app
 * @param {Record<string, {page: string}>} notebooks
 */
export async function linkBack(app, notebooks) {
  const link = Object.assign(document.createElement("a"), { id: "simcourse-back" });
  link.textContent = "Reading page";
  function aim() {
    const page = notebooks[app.shell.currentWidget?.context?.path]?.page ?? "index.html";
    link.href = new URL(`../../../${escaped(page)}`, import.meta.url).href;
  }
  // The page that the reader came from still knows its place.
  link.onclick = (event) => {
    const plain = (/** @type {string} */ address) =>
      address.split("?")[0].replace(/index\.html$/, "");
    const cameFromIt = plain(document.referrer) === plain(link.href) && history.length > 1;
    if (!cameFromIt || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    history.back();
  };
  aim();
  app.shell.currentChanged.connect(aim);
  await app.restored;
  need(document.getElementsByTagName("div"), "jp-top-panel").append(link);
}

// What a tab shows over a file that another tab is writing. Nothing can be typed, so nothing is lost.
import { nameOf } from "./drive.js";
import { patch } from "./patching.js";
import { writers } from "./writer.js";

/** @import { Jupyter } from "./patching.js" */
/** @import { Writer } from "./writer.js" */

// The commands that change the open file.
const EDITING = [
  /^(notebook:(?!create-new$)|fileeditor:(?!create-new))/,
  /^(editmenu|runmenu|kernelmenu|documentsearch|toc|deck|simcourse:forget)/,
  /^docmanager:(rename|restore-checkpoint)$/,
];

/**
 * The cover does not reach the menus and the palette.
 * @param {Jupyter} app
 */
export function disableWhileWaiting({ commands, shell }) {
  patch(commands, "isEnabled", (isEnabled, id, args) => {
    const waiting = writers.get(shell.currentWidget?.context)?.waiting;
    return !(waiting && EDITING.some((pattern) => pattern.test(id))) && isEnabled(id, args);
  });
}

/**
 * @param {Jupyter} panel
 * @param {Writer} writer
 */
export function coverWhileWaiting(panel, writer) {
  const cover = Object.assign(document.createElement("div"), { className: "simcourse-cover" });
  const box = cover.appendChild(Object.assign(document.createElement("div"), { role: "alert" }));
  const text = box.appendChild(document.createElement("p"));
  const button = box.appendChild(document.createElement("button"));
  button.textContent = "Take over";
  button.onclick = () => {
    button.disabled = true;
    writer.takeOver().finally(() => (button.disabled = false));
  };

  /** @type {string | undefined} the selected cell, which is lost if the file is read again */
  let selected;
  function show() {
    if (panel.isDisposed) return;
    const { content, toolbar, context } = panel;
    content.node.inert = toolbar.node.inert = writer.waiting;
    if (writer.waiting) {
      selected = content.activeCell?.model.id;
      text.textContent =
        `${nameOf(context.path)} is open in another tab. If you take over, that tab saves its ` +
        "work and stops, and you go on here.";
      panel.node.append(cover);
      return;
    }
    cover.remove();
    const index =
      selected &&
      content.widgets.findIndex((/** @type {Jupyter} */ cell) => cell.model.id === selected);
    if (!(index > 0)) return;
    content.activeCellIndex = index;
    content.scrollToItem(index).catch(() => {});
  }
  writer.addEventListener("change", show);
  show();
}

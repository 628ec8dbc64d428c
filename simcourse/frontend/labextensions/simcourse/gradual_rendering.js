// The slideshow has Jupyter draw every cell at once, which freezes the page for seconds. Here the
// slides at hand are drawn first, and the others one by one behind them.
import { isLecture, isShown } from "./outline.js";
import { patch } from "./patching.js";
import { deckIsShowing } from "./presenting.js";

/** @import { Jupyter } from "./patching.js" */

const AHEAD = 10; // cells beyond the active one: the rest of its slide, and the next
const PAUSE_MS = 150;

/** @param {Jupyter} panel */
function drawGradually(panel) {
  const notebook = panel.content;
  let reach = -1; // the last cell that may be drawn, or -1 if they are not held back
  let timer = 0;

  function drawMore() {
    if (panel.isDisposed || reach < 0) return;
    reach++;
    notebook.update();
  }

  /** The cell that the deck will show: from the homework at the end, it goes back to the start. */
  function atHand() {
    const index = notebook.activeCellIndex;
    return index > [...panel.model.cells].findLastIndex(isShown) ? 0 : index;
  }

  patch(notebook.viewModel, "getRangeToRender", (original, ...options) => {
    const range = original(...options);
    const last = notebook.widgets.length - 1;
    const { windowingMode } = notebook.notebookConfig;
    clearTimeout(timer);
    if (!deckIsShowing() || windowingMode !== "none" || !isLecture(panel.model)) {
      // Jupyter gives null for "as before", and believes that it drew them all.
      const owed = reach >= 0 && windowingMode !== "full";
      reach = -1;
      return owed ? [0, last, 0, last] : range;
    }
    reach = Math.min(Math.max(reach, notebook.layout.widgets.length - 1, atHand() + AHEAD), last);
    if (reach < last) timer = setTimeout(drawMore, PAUSE_MS);
    return [0, reach, 0, reach];
  });
  notebook.activeCellChanged.connect(() => reach >= 0 && notebook.update());
  // The slideshow tells that it has stopped only by the panel's class.
  new MutationObserver(drawMore).observe(panel.node, { attributeFilter: ["class"] });
}

/** @param {Jupyter} app */
export function drawSlidesGradually(app) {
  app.docRegistry.addWidgetExtension("Notebook", { createNew: drawGradually });
}

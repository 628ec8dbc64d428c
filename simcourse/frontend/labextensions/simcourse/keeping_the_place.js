// A presenter stays at their cell when they leave the slides, and when the page is reloaded.
import { isLecture } from "./outline.js";

/** @import { Jupyter } from "./patching.js" */

const KEY = "simcourse:v1:slide";
const TAKING_OVER = ["pointerdown", "wheel", "keydown"];
const CALM_FRAMES = 30;

/** @param {Jupyter} panel */
const isPresented = (panel) => !panel.isDisposed && panel.hasClass("jp-Deck") && isLecture(panel.model);

/** @returns {{path: string, index: number} | null} What was on the screen before a reload. */
function takeStoredPlace() {
  try {
    const stored = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (
      performance.getEntriesByType("navigation")
    );
    return stored && arrival?.type === "reload" ? JSON.parse(stored) : null;
  } catch {
    return null; // the storage is blocked
  }
}

/**
 * Jupyter lays the notebook out anew, bit by bit. So scroll until the cell rests, or the user acts.
 * @param {Jupyter} panel
 */
async function holdActiveCellInView(panel) {
  const done = new AbortController();
  for (const event of TAKING_OVER) {
    addEventListener(event, () => done.abort(), { capture: true, signal: done.signal });
  }
  const notebook = panel.content;
  for (let calm = 0; calm < CALM_FRAMES; calm++) {
    await new Promise(requestAnimationFrame);
    if (done.signal.aborted || !panel.isVisible || isPresented(panel)) break;
    const { node } = notebook.activeCell;
    const before = node.getBoundingClientRect().top;
    if (node.offsetParent) node.scrollIntoView();
    else await notebook.scrollToItem(notebook.activeCellIndex, "start").catch(() => {});
    if (Math.abs(node.getBoundingClientRect().top - before) > 1) calm = 0;
  }
  done.abort();
}

/** @param {Jupyter} app */
export function keepThePlace(app) {
  let stored = takeStoredPlace();

  /** @param {Jupyter} panel */
  async function returnToSlide(panel) {
    if (!stored || stored.path !== panel.context.path) return;
    const { index } = stored;
    stored = null;
    await panel.revealed;
    panel.content.activeCellIndex = index;
  }

  /** @param {Jupyter} panel */
  function createNew(panel) {
    returnToSlide(panel);
    let presented = false;
    // The slideshow tells that it has stopped only by the panel's class.
    new MutationObserver(() => {
      if (presented && !isPresented(panel)) holdActiveCellInView(panel);
      presented = isPresented(panel);
    }).observe(panel.node, { attributeFilter: ["class"] });
  }

  app.docRegistry.addWidgetExtension("Notebook", { createNew });
  addEventListener("pagehide", () => {
    const panel = app.shell.currentWidget;
    if (!panel?.hasClass("simcourse-slides")) return;
    const place = { path: panel.context.path, index: panel.content.activeCellIndex };
    sessionStorage.setItem(KEY, JSON.stringify(place));
  });
}

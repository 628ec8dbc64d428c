// When the reader's work is saved, and how the browser is asked to keep it.
import { BACK_UP } from "./downloads.js";
import { say } from "./notices.js";
import { need } from "./patching.js";
import { documentManager } from "./renaming.js";

/** @import { Jupyter } from "./patching.js" */
/** @import { Writer } from "./writer.js" */

const EVERY_MS = 5000;
const PATIENCE_MS = 5000; // for a question that the reader may never answer

/** @type {Map<Jupyter, string>} each open file, and what had been typed in it when a cell last ran */
const open = new Map();

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * The text and the choices, without the outputs.
 * @param {Jupyter} model
 */
function typed(model) {
  if (!model.cells) return model.toString();
  const own = (/** @type {Jupyter} */ cell) => [cell.source, cell.getMetadata("simcourse")];
  return JSON.stringify(model.sharedModel.cells.map(own));
}

/** Save each file that has been edited. Run All does not save again for each cell's outputs. */
export async function saveEdits() {
  const saves = [...open].map(async ([context, before]) => {
    const now = typed(context.model);
    if (now === before) return;
    open.set(context, now);
    if (context.model.dirty) await context.save();
  });
  await Promise.race([Promise.allSettled(saves), pause(PATIENCE_MS)]);
}

/**
 * @param {Jupyter} app
 * @param {Jupyter} context
 * @param {Writer} writer
 */
export async function saveOften(app, context, writer) {
  const documents = await documentManager(app);
  need(documents, "autosave");
  let busy = false;
  async function save() {
    if (busy || !context.model.dirty) return;
    busy = true;
    await context.save().catch(() => {}); // the reader has been told why
    busy = false;
  }
  // Jupyter's own timer waits ten times as long as the last save took.
  const timer = setInterval(() => documents.autosave && save(), EVERY_MS);
  open.set(context, typed(context.model));

  const closed = new AbortController();
  const { signal } = closed;
  const enter = () => writer.waiting && writer.tryToWrite(); // the other tab may have gone
  // A phone ends a hidden tab without warning, and a pointer that leaves may be going for Back.
  addEventListener("visibilitychange", () => (document.hidden ? save() : enter()), { signal });
  addEventListener("blur", save, { signal });
  addEventListener("beforeunload", save, { signal });
  document.documentElement.addEventListener("mouseleave", save, { signal });
  addEventListener("focus", enter, { signal });
  context.disposed.connect(() => {
    closed.abort();
    clearInterval(timer);
    open.delete(context);
  });
}

/**
 * Not before there is work to keep, since Firefox puts the question to the reader.
 * @param {Jupyter} app
 * @param {Jupyter} context
 */
export function askToKeepWork(app, context) {
  /**
   * @param {unknown} _
   * @param {string} state
   */
  async function ask(_, state) {
    if (state !== "completed") return;
    context.saveState.disconnect(ask);
    if (await navigator.storage?.persisted?.()) return;
    const answer = navigator.storage?.persist?.().catch(() => false);
    if (await Promise.race([answer, pause(PATIENCE_MS)])) return;
    const text =
      "Your work is saved in this browser, which may delete it: Safari does after a week " +
      "without a visit. Before you leave, keep a copy with File ▸ Download All My Work.";
    say("storage", text, { "Download all my work": () => app.commands.execute(BACK_UP) });
  }
  context.saveState.connect(ask);
}

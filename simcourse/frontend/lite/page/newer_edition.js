// A saved copy hides the site's own notebook, so its reader would never learn of a newer one.
import { freeName, published, store, stored } from "./drive.js";
import { say } from "./notices.js";

/** @import { Jupyter } from "./patching.js" */
/** @import { Writer } from "./writer.js" */
/** @typedef {{edition: number, text: string}} Original what the build wrote down about a notebook */

// The name of the copy that was set aside, for the page that opens the fresh one.
const SET_ASIDE = `${new URL("..", import.meta.url)}set aside`;

/** @param {Jupyter} cell */
const sourceOf = (cell) => [cell.source].flat().join("");

/**
 * @param {Jupyter} context
 * @param {Original} original
 */
async function isOutdated({ model, path }, original) {
  const edition = model.getMetadata("simcourse")?.edition ?? 1;
  if (edition !== original.edition) return edition < original.edition;
  const mark = model.getMetadata("simcourse_site");
  if (mark?.version === 1) return mark.text !== original.text;
  // Earlier sites left no digest. A reader edits the code, so the prose has to tell.
  const own = new Set(model.sharedModel.cells.map(sourceOf));
  const { cells } = await published(path).catch(() => ({ cells: [] }));
  return cells.some(
    (/** @type {Jupyter} */ cell) => cell.cell_type === "markdown" && !own.has(sourceOf(cell)),
  );
}

/** @param {Jupyter} question */
function optionsOf(question) {
  const folds = sourceOf(question).matchAll(
    /<summary>\s*([A-Z])\.\s(.*?)<\/summary>\s*(\*\*Yes)?/gs,
  );
  return [...folds].map(([, letter, text, yes]) => ({ letter, text, right: Boolean(yes) }));
}

/**
 * Give `fresh` the first choice in each question, by the rule of `update`: the option may have moved
 * or been reworded, but a right choice never becomes a wrong one, nor the reverse.
 * @param {Jupyter[]} old cells
 * @param {Jupyter[]} fresh cells
 * @returns {boolean} whether there was any
 */
function carryChoices(old, fresh) {
  let carried = false;
  for (const cell of old) {
    const chosen = optionsOf(cell).find(
      ({ letter }) => letter === cell.metadata.simcourse?.first_choice,
    );
    const question = fresh.find(({ id }) => id === cell.id);
    if (!chosen || !question) continue;
    const offered = optionsOf(question);
    const same =
      offered.find(({ text }) => text === chosen.text) ??
      offered.find(({ letter }) => letter === chosen.letter);
    if (same?.right !== chosen.right) continue;
    question.metadata.simcourse = { ...question.metadata.simcourse, first_choice: same.letter };
    carried = true;
  }
  return carried;
}

/**
 * @param {Jupyter} app
 * @param {Jupyter} context
 * @param {Writer} writer
 * @param {Original | undefined} original
 * @param {string | false} missing the id of a cell that a link named, if the open notebook lacks it
 */
export async function offerNewerEdition(app, context, writer, original, missing) {
  if (!original) return;
  const { path } = context;
  if (!(await stored(app, path))) {
    if (missing) say("edition", `The cell that this link names is no longer in ${path}.`);
    return;
  }
  if (!missing && !(await isOutdated(context, original))) return;

  async function openFresh() {
    const { contents } = app.serviceManager;
    const content = await published(path); // first, since it may fail
    await writer.takeOver();
    if (!context.isDisposed) await context.save();
    const mine = await stored(app, path); // unless it was renamed meanwhile
    if (mine) {
      const aside = await freeName(app, path, "mine");
      await contents.rename(path, aside);
      sessionStorage.setItem(SET_ASIDE, aside);
    }
    if (mine && carryChoices(mine.content.cells, content.cells)) {
      await store(app, path, { type: "notebook", format: "json", content });
    }
    location.replace(`?${new URLSearchParams({ path, cell: missing || "" })}`);
  }
  const news = missing
    ? `Your saved copy of ${path} lacks the cell that this link names.`
    : `${path} has a newer edition.`;
  const kept = await freeName(app, path, "mine");
  say("edition", `${news} If you open a fresh copy, yours is kept as ${kept}.`, {
    "Open a fresh copy": () => openFresh().catch((error) => say("fresh", error.message)),
  });
}

/** @param {Jupyter} app */
export function sayWhereTheAnswersAre(app) {
  const path = sessionStorage.getItem(SET_ASIDE);
  if (!path) return;
  sessionStorage.removeItem(SET_ASIDE);
  const text = `This is a fresh copy. Your answers are in ${path}, and your record stays.`;
  const open = () => app.commands.execute("docmanager:open", { path });
  say("aside", text, { "Open my answers": open });
}

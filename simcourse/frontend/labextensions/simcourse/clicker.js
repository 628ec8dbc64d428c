// The keys that a presenter's clicker sends, and what one step through the slides is.
import { turnFold } from "./presenting.js";

const STEPS = {
  PageDown: { direction: "down", alternate: "forward" },
  PageUp: { direction: "up", alternate: "back" },
};
// The slideshow's own keys.
const KEYS = {
  ArrowRight: { direction: "forward" },
  ArrowDown: { direction: "down" },
  ArrowLeft: { direction: "back" },
  ArrowUp: { direction: "up" },
  Space: STEPS.PageDown,
  "Shift Space": STEPS.PageUp,
};
const DARK = "simcourse-dark";

function presented(app) {
  const panel = app.shell.currentWidget;
  return panel?.hasClass("jp-Deck") && panel.hasClass("jp-NotebookPanel") ? panel : null;
}

function step(app, notebook, key) {
  document.activeElement.blur(); // a number box takes its value now
  notebook.mode = "command";
  if (notebook.activeCell.model.type === "markdown") notebook.activeCell.rendered = true;
  notebook.activeCell.node.focus();
  app.commands.execute("simcourse:go", STEPS[key]);
}

function actionFor(app, panel, { key, target, shiftKey }) {
  if (panel.hasClass(DARK)) return () => panel.removeClass(DARK);
  if (key in STEPS && !shiftKey) return () => step(app, panel.content, key);
  if (!panel.hasClass("simcourse-slides")) return null;
  // After a reload no cell may have the focus, which the slideshow's own keys need.
  if (target.contains(panel.content.node)) {
    const args = KEYS[key === " " ? `${shiftKey ? "Shift " : ""}Space` : key];
    if (args) return () => app.commands.execute("simcourse:go", args);
    if (key === "Escape") return () => app.commands.execute("deck:stop");
  }
  // Left to the browser and Jupyter, F5 would reload the page, and B would insert a cell.
  if (key === "F5") return () => document.documentElement.requestFullscreen?.();
  if ([".", "b"].includes(key) && !target.matches(":read-write")) return () => panel.addClass(DARK);
  return null;
}

// An explorer's "Things to try" show under it one at a time. Tell whether this step turned to another.
function turnThingToTry({ content: notebook }, forward) {
  const isList = (index) => notebook.widgets[index]?.hasClass("simcourse-things-to-try");
  const index = [notebook.activeCellIndex, notebook.activeCellIndex + 1].find(isList);
  if (index === undefined) return false;
  const things = [...notebook.widgets[index].node.querySelectorAll(".jp-RenderedHTMLCommon > ol > li")];
  const shown = things.findIndex((thing) => thing.matches(".simcourse-shown"));
  const next = things[Math.max(shown, 0) + (forward ? 1 : -1)];
  if (next) things.forEach((thing) => thing.classList.toggle("simcourse-shown", thing === next));
  // The explorer and its list take no step between them.
  else notebook.activeCellIndex = forward ? index : index - 1;
  return Boolean(next);
}

const stepsInPlace = (panel, forward) => turnFold(panel, forward) || turnThingToTry(panel, forward);

function stepThroughThingsToTry(app) {
  app.commands.addCommand("simcourse:go", {
    execute(args) {
      const forward = ["down", "forward"].includes(args.direction);
      if (!stepsInPlace(presented(app), forward)) return app.commands.execute("deck:go", args);
    },
  });
  const selector = ".jp-Deck.simcourse-slides .jp-Notebook.jp-mod-commandMode:not(.jp-mod-readWrite) :focus";
  for (const [key, args] of Object.entries(KEYS)) {
    app.commands.addKeyBinding({ command: "simcourse:go", keys: [key], args, selector });
  }
  function onRemote(event) {
    const arrow = event.target.closest?.(".jp-Deck-Remote [class*=jp-deck-mod-direction-]");
    const forward = /direction-(down|forward)/.test(arrow?.className);
    if (arrow && presented(app) && stepsInPlace(presented(app), forward)) event.stopPropagation();
  }
  addEventListener("click", onRemote, true);
}

export function listenToClicker(app) {
  stepThroughThingsToTry(app);
  function onKey(event) {
    const panel = presented(app);
    if (!panel || event.ctrlKey || event.altKey || event.metaKey) return;
    const action = !document.querySelector(".jp-Dialog") && actionFor(app, panel, event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
  // The window hears a key before a slider, an editor or Jupyter's shortcuts can take it.
  addEventListener("keydown", onKey, true);
  addEventListener("pointerdown", () => presented(app)?.removeClass(DARK), true);
}

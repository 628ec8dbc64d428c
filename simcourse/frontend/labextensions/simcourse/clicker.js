// The keys that a presenter's clicker sends, and what one step through the slides is.

const STEPS = {
  PageDown: { direction: "down", alternate: "forward" },
  PageUp: { direction: "up", alternate: "back" },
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
  app.commands.execute("deck:go", STEPS[key]);
}

function actionFor(app, panel, { key, target, shiftKey }) {
  if (panel.hasClass(DARK)) return () => panel.removeClass(DARK);
  if (key in STEPS && !shiftKey) return () => step(app, panel.content, key);
  if (!panel.hasClass("simcourse-slides")) return null;
  // Left to the browser and Jupyter, F5 would reload the page, and B would insert a cell.
  if (key === "F5") return () => document.documentElement.requestFullscreen?.();
  if ([".", "b"].includes(key) && !target.matches(":read-write")) return () => panel.addClass(DARK);
  return null;
}

// "Things to try" shows together with its explorer, so a step between the two would change nothing.
function passOverThingsToTry(app) {
  let start; // the active cell when the key or button went down
  const remember = () => (start = presented(app)?.content.activeCellIndex);
  function pass() {
    const notebook = presented(app)?.content;
    if (!notebook) return;
    const isList = (index) => notebook.widgets[index]?.hasClass("simcourse-things-to-try");
    const [from, to] = [start, notebook.activeCellIndex];
    start = undefined;
    if (to === from + 1 && isList(to)) app.commands.execute("deck:go", STEPS.PageDown);
    if (to === from - 1 && isList(from)) app.commands.execute("deck:go", STEPS.PageUp);
  }
  for (const type of ["keydown", "pointerdown"]) addEventListener(type, remember, true);
  app.commands.commandExecuted.connect((_, { id }) => id.startsWith("deck:") && pass());
  addEventListener("click", ({ target }) => target.closest?.(".jp-Deck-Remote") && pass());
}

export function listenToClicker(app) {
  passOverThingsToTry(app);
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

// Two changes to how a cell is run. Jupyter wipes a cell that is run before its kernel is there,
// and runs nothing: here it waits. And Jupyter unfolds whatever it runs: here Run All gives away
// no result that the reader has not reached.

const watched = new WeakSet();
const waits = new WeakMap();

// Until a session has looked for its kernel, a cell that is run would start a second one.
function promiseAKernel({ sessionContext: session }) {
  if (watched.has(session) || session.isReady) return;
  watched.add(session);
  Object.defineProperty(session, "hasNoKernel", { value: false, configurable: true });
  const initialize = session.initialize.bind(session);
  session.initialize = () => initialize().finally(() => delete session.hasNoKernel);
}

const starting = (session) => !(session.session?.kernel || session.hasNoKernel || session.isDisposed);

async function started(session) {
  // No one signal tells of every way in which a start can end.
  while (starting(session)) await new Promise((resolve) => setTimeout(resolve, 50));
  waits.delete(session);
}

async function waitForKernel({ model }, session) {
  model.executionState = "running";
  // All cells wait for one promise, and so keep their order.
  if (!waits.has(session)) waits.set(session, started(session));
  await waits.get(session);
  if (!model.isDisposed) model.executionState = "idle";
}

export async function amendRunning(app, require) {
  app.docRegistry.addWidgetExtension("Notebook", { createNew: promiseAKernel });
  const { CodeCell } = await require("@jupyterlab/cells");
  const { execute } = CodeCell;
  CodeCell.execute = async (cell, session, ...rest) => {
    // A cell that has not been drawn yet has no parent.
    const unreached = cell.hasClass("simcourse-result") && !cell.parent?.isSelectedOrActive(cell);
    if (starting(session)) {
      await waitForKernel(cell, session);
      if (cell.isDisposed || !session.session?.kernel) return; // Jupyter says why
    }
    const stayFolded = unreached && cell.outputHidden;
    const running = execute(cell, session, ...rest);
    if (stayFolded) cell.outputHidden = true;
    const reply = await running;
    if (stayFolded && reply?.content.status === "error") cell.outputHidden = false;
    return reply;
  };
}

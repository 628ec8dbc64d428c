// What runs unasked. It is only ever the site's own code, and it does not count as the reader's work.
import { say } from "./notices.js";

const prepared = new Set(); // a kernel outlives its notebook's tab, and keeps the reader's variables

// Give each new kernel the site's set-up, before any cell. Resolves to whether it first succeeded.
export function keepSetUp({ path, model, sessionContext }, notebooks) {
  const ids = new Set([...model.cells].map((cell) => cell.id));
  // A renamed copy is known by its set-up cell.
  const original = notebooks[path] ?? Object.values(notebooks).find((n) => ids.has(n.setup?.id));
  return new Promise((resolve) => {
    async function prepare(kernel, restarted) {
      if (!kernel || (prepared.has(kernel.id) && !restarted)) return;
      prepared.add(kernel.id);
      const code = original?.setup?.source ?? "";
      const request = kernel.requestExecute({ code, silent: true, store_history: false });
      const reply = await request.done.catch(() => null); // the kernel was restarted meanwhile
      if (!reply) return;
      const { status, ename, evalue } = reply.content;
      if (status !== "ok") say("set-up", `The set-up of ${path} failed. ${ename}: ${evalue}`);
      resolve(status === "ok");
    }
    sessionContext.kernelChanged.connect((_, { oldValue, newValue }) =>
      prepare(newValue, oldValue === newValue),
    );
    prepare(sessionContext.session?.kernel);
  });
}

// Run `cell` if it is one of the site's explorers, as the site wrote it, and has not been run.
export async function wakeExplorer(cell, { model: notebook, sessionContext }, original) {
  if (cell.isDisposed || cell.model.type !== "code" || cell.outputArea.future) return;
  const { model } = cell;
  const { source } = model.sharedModel;
  if (!Object.values(original?.explorers ?? {}).includes(source)) return;
  const still = model.outputs.toJSON();
  // A notebook that has changed is saved, and would then hide every later edition.
  model.contentChanged.disconnect(notebook.triggerContentChange, notebook);
  const reply = await cell.constructor.execute(cell, sessionContext).catch(() => null);
  if (model.isDisposed) return;
  if (reply?.content.status === "error") model.outputs.fromJSON(still); // it needs earlier cells
  model.contentChanged.connect(notebook.triggerContentChange, notebook);
  if (model.sharedModel.source !== source) notebook.triggerContentChange();
}

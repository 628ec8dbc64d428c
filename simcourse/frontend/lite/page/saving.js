// Keep the reader's work: from another tab, from a tab that is closed, and from the browser itself.
import { mergeCells } from "./merging.js";
import { say } from "./notices.js";

// The reader's own copy of a file, or null if there is only the site's.
export async function stored(app, path) {
  return (await app.serviceManager.contents.defaultDrive.storage).getItem(path);
}

export async function freeName(app, path, label) {
  for (let number = 1; ; number++) {
    const name = path.replace(/(\.[^./]*)?$/, ` (${label}${number > 1 ? ` ${number}` : ""})$1`);
    if (!(await stored(app, name))) return name;
  }
}

// Take in what other tabs have saved before each save, where Jupyter would offer to overwrite it.
export function saveSafely(app, context) {
  const { model } = context;
  const [save, revert] = [context.save.bind(context), context.revert.bind(context)];
  const content = () => (model.cells ? model.toJSON() : model.toString());
  const asLoaded = () => ({ ...context.contentsModel, content: content() });
  let base = asLoaded(); // the file as this tab last read or wrote it
  let changes = 0;
  model.contentChanged.connect(() => changes++);

  // Plain http has no locks.
  const alone = (job) => navigator.locks?.request(import.meta.url + context.path, job) ?? job();

  async function takeIn() {
    const theirs = await stored(app, context.path);
    if (!theirs || theirs.last_modified === base.last_modified || context.isDisposed) return;
    if (model.cells && theirs.content?.cells) {
      const { dirty } = model;
      if (mergeCells(model.sharedModel, base.content.cells, theirs.content.cells)) {
        say("tabs", `You changed a cell of ${context.path} in two tabs. Both versions are kept.`);
      } else model.dirty = dirty;
    } else if (theirs.content !== base.content) {
      const path = await freeName(app, context.path, "other tab");
      const name = path.split("/").pop();
      await app.serviceManager.contents.save(path, { ...theirs, path, name });
      say("tabs", `${context.path} was changed elsewhere. That version is kept as ${path}.`);
    }
    base = theirs;
  }

  context.save = () =>
    alone(async () => {
      await takeIn();
      context.lastModifiedCheckMargin = Infinity;
      const before = changes;
      await save();
      if (changes !== before) model.dirty = true; // Jupyter forgets what is typed during a save
      base = await stored(app, context.path);
    });
  context.revert = () => revert().then(() => (base = asLoaded()));

  // A phone ends a hidden tab without warning, so it must not wait for the next autosave.
  const leave = () => model.dirty && context.save();
  const enter = () => model.cells && alone(takeIn);
  const closed = new AbortController();
  context.disposed.connect(() => closed.abort());
  const listen = (event, act) => addEventListener(event, act, { signal: closed.signal });
  listen("visibilitychange", () => (document.hidden ? leave() : enter()));
  listen("blur", leave);
  listen("focus", enter);
}

// Not before there is work to keep, since Firefox puts the question to the reader.
export function askToKeepWork(app, context) {
  context.saveState.connect(async function ask(_, state) {
    if (state !== "completed") return;
    context.saveState.disconnect(ask);
    if (await navigator.storage?.persisted?.()) return;
    const unanswered = new Promise((resolve) => setTimeout(resolve, 5000));
    if (await Promise.race([navigator.storage?.persist?.().catch(() => false), unanswered])) return;
    const text =
      "Your work is saved in this browser, which may delete it: Safari does after a week " +
      "without a visit. Before you leave, keep a copy with File ▸ Download.";
    say("storage", text, { Download: () => app.commands.execute("docmanager:download") });
  });
}

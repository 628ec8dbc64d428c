// JupyterLite's page waits for this module before it starts the application.
import { askToKeepWork, saveOften } from "./autosave.js";
import { keepOneHistoryEntry, linkBack } from "./back_links.js";
import { coverWhileWaiting, disableWhileWaiting } from "./waiting_cover.js";
import { createStores } from "./database.js";
import { offerDownloads } from "./downloads.js";
import { mendTheDrive } from "./drive.js";
import { explainFullStorage } from "./full_storage.js";
import { explainFloods, serveKernels } from "./kernels.js";
import { distrustTheCache, loadAhead } from "./network.js";
import { offerNewerEdition, sayWhereTheAnswersAre } from "./newer_edition.js";
import { say, showProgress } from "./notices.js";
import { guardTheStorage } from "./write_lock.js";
import { goToCell, holdInView, keepThePlace, makeRoom } from "./place.js";
import { askBeforeRenaming, askBeforeRenamingFiles, spareFilesOfOtherTabs } from "./renaming.js";
import { restoreUploads } from "./restoring.js";
import { keepSetUp, wakeExplorer } from "./running.js";
import { convertUploads } from "./uploads.js";
import { Writer, writers } from "./writer.js";

distrustTheCache();
keepOneHistoryEntry();
// What jupyterlite.py wrote down about the site's own notebooks.
const site = await (await fetch(new URL("../site.json", import.meta.url))).json();
const wanted = keepThePlace(site.start);
showProgress();
await createStores();
if (!isSecureContext) {
  say("https", "This site needs https. Without it, Python cannot see the files that you upload.");
}

async function onOpen(app, panel) {
  const { context } = panel;
  await context.ready;
  if (writers.has(context)) return coverWhileWaiting(panel, writers.get(context)); // a second view
  const writer = new Writer(app, context);
  writer.tryToWrite();
  coverWhileWaiting(panel, writer);
  saveOften(app, context, writer);
  askToKeepWork(app, context);
  askBeforeRenaming(app, context);
  if (!context.model.cells) return; // not a notebook
  explainFloods(context);
  const setUp = keepSetUp(context, site.notebooks);
  await writer.started;
  const original = site.notebooks[context.path];
  const place = context.path === wanted.path ? { ...wanted } : {};
  if (place.cell) wanted.cell = null; // not again, if it is closed and opened
  const cell = await goToCell(panel, place.cell, original);
  offerNewerEdition(app, context, writer, original, place.linked && !cell && place.cell);
  if (!cell) return;
  const waking = setUp.then((succeeded) => succeeded && wakeExplorer(cell, context, original));
  holdInView(panel.content, cell, waking);
}

// JupyterLite assigns its application to this name, just before it starts it.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(app) {
    Object.defineProperty(window, "jupyterapp", { value: app });
    mendTheDrive(app, Object.keys(site.notebooks));
    guardTheStorage(app).then(() => explainFullStorage(app));
    offerDownloads(app);
    restoreUploads(app, Object.keys(site.notebooks));
    sayWhereTheAnswersAre(app);
    disableWhileWaiting(app);
    spareFilesOfOtherTabs(app);
    askBeforeRenamingFiles(app);
    serveKernels(app);
    linkBack(app, site.notebooks);
    makeRoom(app);
    convertUploads(app);
    app.restored.then(() => loadAhead(site.scripts));
    const seen = new WeakSet();
    app.shell.currentChanged.connect((_, { newValue: panel }) => {
      if (!panel?.context || seen.has(panel)) return;
      seen.add(panel);
      onOpen(app, panel);
    });
  },
});

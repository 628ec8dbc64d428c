// JupyterLite's page waits for this module before it starts the application.
import { offerNewerEdition } from "./editions.js";
import { distrustTheCache, loadAhead } from "./network.js";
import { say, showProgress } from "./notices.js";
import { goToCell, holdInView, keepThePlace, makeRoom } from "./place.js";
import { keepSetUp, wakeExplorer } from "./running.js";
import { askToKeepWork, saveSafely } from "./saving.js";
import { convertUploads } from "./uploads.js";

distrustTheCache();
// What jupyterlite.py wrote down about the site's own notebooks.
const site = await (await fetch(new URL("../site.json", import.meta.url))).json();
const wanted = keepThePlace(site.start);
showProgress();
if (!isSecureContext) {
  say("https", "This site needs https. Without it, Python cannot see the files that you upload.");
}

async function onOpen(app, panel) {
  const { context } = panel;
  await context.ready;
  saveSafely(app, context);
  askToKeepWork(app, context);
  if (!context.model.cells) return; // not a notebook
  const setUp = keepSetUp(context, site.notebooks);
  const original = site.notebooks[context.path];
  const place = context.path === wanted.path ? { ...wanted } : {};
  if (place.cell) wanted.cell = null; // not again, if it is closed and opened
  const cell = await goToCell(panel, place.cell, original);
  offerNewerEdition(app, context, original, place.linked && !cell && place.cell);
  if (!cell) return;
  const waking = setUp.then((succeeded) => succeeded && wakeExplorer(cell, context, original));
  holdInView(panel.content, cell, waking);
}

// JupyterLite assigns its application to this name, just before it starts it.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(app) {
    Object.defineProperty(window, "jupyterapp", { value: app });
    makeRoom(app);
    convertUploads(app);
    app.restored.then(() => loadAhead(site.scripts));
    const seen = new WeakSet();
    app.shell.currentChanged.connect((_, { newValue: panel }) => {
      if (!panel?.context || seen.has(panel.context)) return;
      seen.add(panel.context);
      onOpen(app, panel);
    });
  },
});

// Where the reader is: which notebook, and which cell of it.

const KEY = new URL("..", import.meta.url).href + "place";

// Return the place that the address names, or else the one before a reload, or else the start.
export function keepThePlace(start) {
  const address = new URL(location);
  const [path, cell] = ["path", "cell"].map((name) => address.searchParams.get(name));
  const place = path
    ? { path, cell, linked: true }
    : (JSON.parse(sessionStorage.getItem(KEY)) ?? { path: start });
  address.searchParams.set("path", encodeURIComponent(place.path)); // JupyterLite decodes it twice
  address.searchParams.delete("cell");
  history.replaceState(null, "", address);

  const remember = (place) => sessionStorage.setItem(KEY, JSON.stringify(place));
  remember(place);
  addEventListener("pagehide", () => {
    const { context, content } = window.jupyterapp?.shell.currentWidget ?? {};
    if (context?.isReady) remember({ path: context.path, cell: content.activeCell?.model.id });
  });
  return place;
}

// Select the cell with this id and return it. An earlier edition may have an explorer under another.
export async function goToCell(panel, id, original) {
  if (!id) return;
  await panel.revealed;
  const notebook = panel.content;
  const cell =
    notebook.widgets.find(({ model }) => model.id === id) ??
    notebook.widgets.find(({ model }) => model.sharedModel.source === original?.explorers[id]);
  if (!cell) return;
  notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  return cell;
}

// Jupyter guesses the heights of cells that it has not drawn, and draws them with long pauses. An
// explorer moves too as it wakes. So this goes on until all that is over and the cell has been at
// rest for five seconds, or the reader takes over.
export async function holdInView(notebook, cell, waking) {
  let [calm, last, free, awake] = [0, null, false, false];
  waking.finally(() => (awake = true));
  for (const event of ["pointerdown", "wheel", "keydown"]) {
    addEventListener(event, () => (free = true), { capture: true, once: true });
  }
  while (calm < 50 && !free && notebook.activeCell === cell) {
    if (cell.inViewport) cell.node.scrollIntoView();
    else notebook.scrollToItem(notebook.activeCellIndex, "start").catch(() => {});
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 100));
    const place = `${notebook.outerNode.scrollTop} ${cell.node.getBoundingClientRect().top}`;
    const settled = awake && !notebook.widgets.some((each) => each.isPlaceholder());
    [calm, last] = [settled && place === last ? calm + 1 : 0, place];
  }
}

// The list of files would fill a phone, and JupyterLite shows it after opening a notebook.
export function makeRoom({ shell, commands }) {
  const hideFiles = () => innerWidth < 1000 && shell.collapseLeft();
  shell.currentChanged.connect(hideFiles);
  commands.commandExecuted.connect((_, { id, result }) => {
    if (id === "docmanager:show-in-file-browser") result.finally(hideFiles);
  });
}

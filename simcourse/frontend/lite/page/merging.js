// Bring another tab's changes into an open notebook, cell by cell.

const sourceOf = (cell) => cell && [cell.source].flat().join("");

// `base` holds the cells that both tabs started from. Returns whether both changed the same one.
export function mergeCells(notebook, base, theirs) {
  const before = new Map(base.map((cell) => [cell.id, sourceOf(cell)]));
  const indexOf = (id) => notebook.cells.findIndex((cell) => cell.id === id);
  let [next, clash] = [0, false]; // `next` is where a cell that this tab lacks would go
  for (const cell of theirs) {
    const index = indexOf(cell.id);
    const [old, mine, other] = [before.get(cell.id), notebook.cells[index]?.source, sourceOf(cell)];
    if (index >= 0) next = index + 1;
    if (other === old || other === mine) continue;
    if (index < 0) {
      notebook.insertCell(next++, cell);
    } else if (mine === old) {
      notebook.deleteCell(index);
      notebook.insertCell(index, cell);
    } else {
      notebook.insertCell(next++, { ...cell, id: undefined });
      clash = true;
    }
  }
  const kept = new Set(theirs.map((cell) => cell.id));
  for (const [id, old] of before) {
    const index = kept.has(id) ? -1 : indexOf(id);
    if (index >= 0 && notebook.cells[index].source === old) notebook.deleteCell(index);
  }
  return clash;
}

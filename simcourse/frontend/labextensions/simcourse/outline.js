// What a notebook's cells say about its slides. Nothing here touches the page.

const NOT_PROSE = /^ {0,3}(```|~~~)[^]*?^ {0,3}\1|<!--[^]*?-->/gm;
const HEADING = /^ {0,3}(#{1,6})[ \t]+(.+?)(?:[ \t]+#+)?[ \t]*$/gm;
const UNDERLINED = /^([^\s#>*+-].*)\n(?:(=+)|-+)[ \t]*$/gm;

const slideType = (cell) => cell.getMetadata("slideshow")?.slide_type;
const isExercise = (cell) => cell.getMetadata("tags")?.includes("exercise");
const prose = (cell) => (cell.type === "markdown" ? cell.sharedModel.getSource() : "");
const startsSlide = (cell, index) =>
  ["slide", "subslide"].includes(slideType(cell)) || (index === 0 && slideType(cell) !== "skip");

export const isShown = (cell) => slideType(cell) !== "skip";

export function isLecture(model) {
  // The first edition has no mark, but carries its own styles.
  const styles = model.getMetadata("@deathbeds/jupyterlab-fonts")?.styles?.[":root"];
  return Boolean(model.getMetadata("simcourse_slides") ?? styles?.["body:has(&) .jp-Deck-Remote"]);
}

// The headings that a cell stands under, outermost first. An exercise's ends with its slide.
export function headingsAbove(cells, index) {
  const byLevel = [];
  const above = cells.slice(0, index + 1);
  const start = above.findLastIndex(startsSlide);
  for (const cell of above.filter((cell, k) => isShown(cell) && (k >= start || !isExercise(cell)))) {
    const source = prose(cell)
      .replace(NOT_PROSE, "")
      .replace(UNDERLINED, (_, text, double) => `${double ? "#" : "##"} ${text}`);
    for (const [, hashes, text] of source.matchAll(HEADING)) {
      byLevel.length = hashes.length;
      byLevel.push(text);
    }
  }
  return byLevel.filter(Boolean);
}

export function place(cells, index) {
  const count = (some) => some.filter(startsSlide).length;
  return `${count(cells.slice(0, index + 1))} / ${count(cells)}`;
}

// Is this the list that goes with the explorer in the cell before?
export const isThingsToTry = (cells, index) =>
  cells[index - 1]?.type === "code" &&
  prose(cells[index]).startsWith("**Things to try") &&
  (slideType(cells[index]) || "fragment") === "fragment";

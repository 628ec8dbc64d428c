// Give a lecture's slides their header and their size. Other notebooks are left as they are.
import { headingsAbove, isLecture, isShown, isThingsToTry, place } from "./outline.js";
import { patch } from "./patching.js";

const [WIDTH, HEIGHT] = [1280, 720]; // the screen that the slides are laid out for
const MARGIN = 12; // which figures leave free
const SMALLEST = 0.8; // a slide that is too tall shrinks this far, and then scrolls
// Figures grow into a slide's spare room. At the least, their smallest type (12.5 pt) is 20 px.
const [LEAST_ZOOM, MOST_ZOOM] = [1.16, 1.4];
const FIGURES = ".jp-deck-mod-onscreen .jp-OutputArea img[width]";
const FOLDS = ".jp-deck-mod-onscreen details, .jp-deck-mod-onscreen.simcourse-result";

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Headings are Markdown, and may hold formulas.
function headerWriter(header, rendermime) {
  const trail = add(header, "div", { className: "simcourse-trail" });
  const course = add(add(header, "div", { className: "simcourse-course" }), "span");
  const number = add(header, "div", { className: "simcourse-place" });
  let wanted;
  return async ([lecture = "", ...sections], position, title = "") => {
    number.textContent = position;
    course.textContent = title === lecture ? "" : title;
    const text = `<span>${lecture}</span> <span>${sections.slice(-2).join(" › ")}</span>`;
    if (text === wanted) return;
    wanted = text;
    const renderer = rendermime.createRenderer("text/markdown");
    await renderer.renderModel(rendermime.createModel({ data: { "text/markdown": text } }));
    if (text === wanted) {
      trail.replaceChildren(...renderer.node.querySelectorAll("p > span"));
      rendermime.latexTypesetter?.typeset(trail);
    }
    renderer.dispose();
  };
}

const clamp = (least, value, most) => Math.min(Math.max(least, value), most);
const sum = (values) => values.reduce((a, b) => a + b, 0);

// Enlarge the figures on a slide so that they take up this many more pixels of its height.
function growFigures(notebook, spare) {
  const figures = [...notebook.node.querySelectorAll(FIGURES)];
  const width = (image) => Number(image.getAttribute("width"));
  const room = spare + sum(figures.map((image) => image.offsetHeight));
  const own = sum(figures.map((image) => (width(image) * image.naturalHeight) / image.naturalWidth));
  // In steps, or rounding would keep it moving.
  const zoom = clamp(LEAST_ZOOM, Math.floor((50 * room) / own) / 50 || 0, MOST_ZOOM);
  // An explorer's image is replaced by each frame, so the widget around it keeps the width.
  const holder = (image) => image.closest(".widget-html") ?? image;
  for (const image of figures) holder(image).style.setProperty("--slide-width", `${zoom * width(image)}px`);
}

function dress(panel) {
  const notebook = panel.content;
  const header = add(panel.node, "div", { className: "simcourse-header" });
  const write = headerWriter(header, notebook.rendermime);
  const presenting = () => !panel.isDisposed && panel.hasClass("jp-Deck") && isLecture(panel.model);

  function update() {
    const starting = header.hidden;
    header.hidden = !presenting();
    // Not toggleClass, which rewrites an unchanged class, and would call this again without end.
    panel.node.classList.toggle("simcourse-slides", presenting());
    document.body.classList.toggle("simcourse-presenting", Boolean(document.querySelector(".simcourse-slides")));
    if (!presenting()) return;
    const [cells, index] = [[...panel.model.cells], notebook.activeCellIndex];
    // The slideshow would stay blank in the homework, where Run All ends.
    const last = cells.findLastIndex(isShown);
    if (index > last && last >= 0) {
      notebook.activeCellIndex = starting ? cells.findIndex(isShown) : last;
      return;
    }
    notebook.widgets.forEach((cell, k) => {
      cell.toggleClass("simcourse-things-to-try", isThingsToTry(cells, k));
      cell.toggleClass("simcourse-before-things", k + 1 < cells.length && isThingsToTry(cells, k + 1));
      cell.toggleClass("simcourse-introduction", k + 2 < cells.length && isThingsToTry(cells, k + 2));
    });
    write(headingsAbove(cells, index), place(cells, index), panel.model.getMetadata("simcourse")?.course);
    requestAnimationFrame(fit);
  }

  function fit() {
    if (!presenting()) return;
    panel.node.classList.toggle("simcourse-growing", Boolean(notebook.node.querySelector(FOLDS)));
    const needed = () => header.offsetHeight + notebook.viewportNode.offsetHeight;
    // Not a class, whose change would call this again.
    panel.node.toggleAttribute("data-crowded", false);
    growFigures(notebook, HEIGHT - MARGIN - needed());
    panel.node.toggleAttribute("data-crowded", needed() > HEIGHT);
    const height = clamp(HEIGHT, needed(), HEIGHT / SMALLEST);
    const scale = Math.min(innerWidth / WIDTH, innerHeight / height);
    // The slideshow wipes the panel's own style.
    document.body.style.setProperty("--simcourse-scale", scale);
    // A slide that has to scroll shows the end of the last output that was run on it.
    const outputs = notebook.widgets.filter((cell) => cell.hasClass("jp-deck-mod-onscreen") && cell.outputArea?.future);
    if (needed() > height) outputs.at(-1)?.outputArea.node.scrollIntoView({ block: "nearest" });
  }

  // At every step Jupyter resets the cursor of every other cell, which takes most of the step's time.
  patch(notebook, "_trimSelections", (trim) => presenting() || trim());

  // The slideshow tells that it has started or stopped only by the panel's class.
  new MutationObserver(update).observe(panel.node, { attributeFilter: ["class"] });
  notebook.activeCellChanged.connect(update, panel);
  notebook.modelContentChanged.connect(update, panel);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(notebook.viewportNode);
  addEventListener("resize", fit);
  panel.disposed.connect(() => removeEventListener("resize", fit));
  update();
}

export function dressSlides(app) {
  app.docRegistry.addWidgetExtension("Notebook", { createNew: dress });
}

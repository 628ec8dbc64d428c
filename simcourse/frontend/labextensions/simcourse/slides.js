// Give a lecture's slides their header and their size. Other notebooks are left as they are.
import { headingsAbove, isLecture, isThingsToTry, place } from "./outline.js";

const [WIDTH, HEIGHT] = [1280, 720]; // the screen that the slides are laid out for
const SMALLEST = 0.8; // a slide that is too tall shrinks this far, and then scrolls

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Headings are Markdown, and may hold formulas.
function headerWriter(header, rendermime) {
  const trail = add(header, "div", { className: "simcourse-trail" });
  const number = add(header, "div", { className: "simcourse-place" });
  let wanted;
  return async ([lecture = "", ...sections], position) => {
    number.textContent = position;
    const text = `<span>${lecture}</span> <span>${sections.join(" › ")}</span>`;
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

function dress(panel) {
  const notebook = panel.content;
  const header = add(panel.node, "div", { className: "simcourse-header" });
  const write = headerWriter(header, notebook.rendermime);
  const presenting = () => !panel.isDisposed && panel.hasClass("jp-Deck") && isLecture(panel.model);

  function update() {
    header.hidden = !presenting();
    // Not toggleClass, which rewrites an unchanged class, and would call this again without end.
    panel.node.classList.toggle("simcourse-slides", presenting());
    if (!presenting()) return;
    const [cells, index] = [[...panel.model.cells], notebook.activeCellIndex];
    notebook.widgets.forEach((cell, k) => {
      cell.toggleClass("simcourse-things-to-try", isThingsToTry(cells, k));
    });
    write(headingsAbove(cells, index), place(cells, index));
  }

  function fit() {
    if (!presenting()) return;
    const needed = header.offsetHeight + notebook.viewportNode.offsetHeight;
    const height = Math.min(Math.max(HEIGHT, needed), HEIGHT / SMALLEST);
    const scale = Math.min(innerWidth / WIDTH, innerHeight / height);
    // The slideshow wipes the panel's own style.
    document.body.style.setProperty("--simcourse-scale", scale);
  }

  // The slideshow tells that it has started or stopped only by the panel's class.
  new MutationObserver(update).observe(panel.node, { attributeFilter: ["class"] });
  notebook.activeCellChanged.connect(update, panel);
  notebook.modelContentChanged.connect(update, panel);
  new ResizeObserver(fit).observe(notebook.viewportNode);
  addEventListener("resize", fit);
  panel.disposed.connect(() => removeEventListener("resize", fit));
  update();
}

export function dressSlides(app) {
  add(document.head, "link", { rel: "stylesheet", href: new URL("slides.css", import.meta.url) });
  app.docRegistry.addWidgetExtension("Notebook", { createNew: dress });
}

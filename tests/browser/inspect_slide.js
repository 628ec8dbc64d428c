// What is wrong with the slide on the screen, with its hints and its longest option open.
async (smallestPoints) => {
  const cells = [...document.querySelectorAll(".jp-deck-mod-onscreen")];
  const within = (roots, selector) => roots.flatMap((root) => [...root.querySelectorAll(selector)]);
  const all = (selector) => within(cells, selector);
  const header = document.querySelector(".simcourse-header");

  all("details:not(.simcourse-question *)").forEach((fold) => (fold.open = true));
  for (const question of cells.filter((cell) => cell.matches(".simcourse-question"))) {
    const options = within([question], "details");
    const heights = options.map((option) => ((option.open = true), question.offsetHeight));
    options[heights.indexOf(Math.max(...heights))].open = true;
  }
  // The figures are fitted in the frame after a change of size has been seen.
  for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);

  // Offsets are sizes as laid out, before a slide that is too tall is shrunk.
  const over = cells[0].parentElement.offsetHeight + header.offsetHeight - 720;
  const scrolling = `.cm-scroller, .jp-OutputArea-output, .jp-RenderedHTMLCommon,
    .widget-label, .widget-button`;
  const cut = (element) => element.scrollWidth > element.clientWidth + 1;
  const folded = (element) => element.closest(".jp-Cell-inputWrapper")?.offsetHeight === 0;
  const words = (element) => element && (element.alt ?? element.textContent).trim().slice(0, 30);

  // Indices and the parts of a formula are smaller than their line, as in any book.
  const texts = within([header, ...cells], ":not(sub, sup, sub *, sup *, mjx-container *, style)");
  const hasText = (element) =>
    element.matches("input[type=number], select") ||
    [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
  const size = (element) => parseFloat(getComputedStyle(element).fontSize);
  const small = (element) => element.checkVisibility() && size(element) > 0 && size(element) < 20;
  // A figure's own width is at 100 px an inch, or 72 points.
  const figureType = (image) => ((smallestPoints / 0.72) * image.offsetWidth) / image.getAttribute("width");

  const list = cells.find((cell) => cell.textContent.includes("Things to try"));
  const covered = (element) => {
    const { left, top, height } = element.getBoundingClientRect();
    const onTop = document.elementFromPoint(left + 5, top + height / 2);
    return onTop?.closest(".jp-OutputArea-promptOverlay");
  };
  const faults = {
    "control covered": all(".widget-label, .widget-button").some(covered),
    "too tall": over > 0 && `by ${over} px`,
    "too wide": words(all(scrolling).find((element) => cut(element) && !folded(element))),
    "section cut off": cut(header.querySelector(".simcourse-trail > :last-child")),
    "broken formula": all("mjx-merror, [data-mjx-error], mjx-mtext[style*=red]").length,
    "no alt text": all("img:not(.cm-widgetBuffer)").some((image) => image.alt.length < 20),
    "small type": words(texts.filter(hasText).find(small)),
    "small figure": words(all("img[width]").find((image) => figureType(image) < 20)),
    "result folded": all(".jp-OutputPlaceholder").length,
    error: all("[data-mime-type='application/vnd.jupyter.stderr']").length,
    "Things to try without its explorer": list && !all(".simcourse-explorer").length,
    "Things to try hidden": list && getComputedStyle(list).opacity === "0",
  };
  return Object.entries(faults).filter(([, found]) => found);
}

// A figure opens at its full size on a tap, since a phone shows it at a third of that.
const enlarged = document.body.appendChild(document.createElement("dialog"));
enlarged.className = "simcourse-enlarged";
enlarged.ariaLabel = "The figure at full size";
enlarged.innerHTML = '<button type="button">Close</button><div tabindex="0"></div>';
enlarged.onclick = () => enlarged.close();
for (const image of document.querySelectorAll("article img:not(a img, .simcourse-player img)")) {
  const button = document.createElement("button");
  Object.assign(button, { type: "button", className: "simcourse-enlarge", title: "Enlarge" });
  const figure = image.closest("picture") ?? image;
  figure.replaceWith(button);
  button.append(figure);
  button.onclick = () => {
    const { src, alt } = image;
    enlarged.lastChild.replaceChildren(Object.assign(new Image(), { src, alt }));
    enlarged.showModal();
  };
}

// The words that give a result away open with it.
const folds = [...document.querySelectorAll(".tag_result > details, .simcourse-reveal")];
for (const [k, fold] of folds.entries()) {
  const reveal = folds[k + 1];
  if (fold.closest(".tag_result") && reveal?.matches(".simcourse-reveal")) {
    fold.ontoggle = () => (reveal.open ||= fold.open);
  }
}

for (const option of document.querySelectorAll(".simcourse-question")) {
  option.classList.toggle("right", option.querySelector("strong")?.textContent === "Yes.");
}

// On a phone the contents lie over the page, and the theme leaves them there after a tap.
addEventListener("click", ({ target }) => target.closest("dialog a")?.closest("dialog").close());

// Whatever scrolls sideways at this width must be within the keyboard's reach, and show it.
addEventListener("load", async () => {
  await window.typeset;
  const kinds = "div.math mjx-container, pre, .output, .pst-scrollable-table-container";
  await document.fonts.ready;
  const widths = new WeakMap();
  const watcher = new ResizeObserver((changed) => {
    // Only a new width counts. The notice changes the box too, which must not call this for ever.
    const boxes = changed.map(({ target }) => target).filter((b) => widths.get(b) !== b.offsetWidth);
    for (const box of boxes) box.classList.remove("simcourse-scrolls");
    const excesses = boxes.map((box) => (box.clientWidth ? box.scrollWidth - box.clientWidth : 0));
    boxes.forEach((box) => widths.set(box, box.offsetWidth));
    boxes.forEach((box, k) => {
      box.classList.toggle("simcourse-scrolls", excesses[k] > 1);
      if (excesses[k] > 0) box.tabIndex = 0;
    });
  });
  document.querySelectorAll(`article :is(${kinds})`).forEach((box) => watcher.observe(box));
});

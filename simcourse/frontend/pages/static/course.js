// Whatever scrolls sideways at this width must be within the keyboard's reach.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = document.querySelectorAll("article :is(mjx-container, .math, pre, .output)");
  const reach = () => {
    for (const box of boxes) {
      if (box.scrollWidth > box.clientWidth && box.clientWidth) box.tabIndex = 0;
    }
  };
  new ResizeObserver(reach).observe(document.querySelector("article"));
});

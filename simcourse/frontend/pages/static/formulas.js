// MathJax holds the page still while it starts. So if the page opens on a moving picture, it waits
// for the first move, and with no formula in view for the journey's end or a scroll.
window.typeset = (async () => {
  const src = new URL("mathjax/tex-chtml.js", document.currentScript.src);
  const inView = (selector) =>
    [...document.querySelectorAll(selector)].some((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return top < innerHeight && bottom > 0;
    });
  if (inView(".simcourse-player") && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    await new Promise((resolve) => {
      addEventListener("scroll", resolve, { once: true });
      setTimeout(resolve, inView(".math") ? 500 : 6000);
    });
  }
  await new Promise((onload) => {
    const script = Object.assign(document.createElement("script"), { src, onload, onerror: onload });
    document.head.append(script);
  });
  await MathJax.startup?.promise;
})();

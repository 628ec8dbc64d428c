// What the page fetches, and when.

// These files change under the same names, and few hosts tell a browser to ask again.
export function distrustTheCache() {
  const changing = /\/(files\/.*|(all|site|jupyter-lite)\.json)$/;
  const fetchAsAsked = fetch;
  window.fetch = (request, options) => {
    if (!changing.test(new URL(request.url ?? request, location).pathname)) {
      return fetchAsAsked(request, options);
    }
    const ask = (cache) => fetchAsAsked(request, { ...options, cache });
    // JupyterLite fetches the site's notebook even to read a saved one, and gives up if that throws.
    return ask("no-cache")
      .catch(() => ask("force-cache"))
      .catch(() => Response.error());
  };
}

// Jupyter fetches a widget's code and a formula's font on first use, when the network may be gone.
export function loadAhead(scripts) {
  for (const script of scripts) {
    const src = new URL(`../../${script}`, import.meta.url);
    document.head.append(Object.assign(document.createElement("script"), { src }));
  }
  document.fonts.addEventListener("loading", () =>
    document.fonts.forEach((font) => font.family.includes("MJX") && font.load().catch(() => {})),
  );
}

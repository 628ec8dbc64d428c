// Jupyter loads an extension through a container that a bundler usually writes. This one only
// imports plain modules, so there is nothing to build. They are not in the usual folder, static/,
// because browsers are told to keep its files for a year.
{
  const here = document.currentScript.src;
  (window._JUPYTERLAB ??= {}).simcourse = {
    init() {},
    async get(name) {
      const module = await import(new URL(name, here));
      return () => ({ __esModule: true, default: module.default });
    },
  };
}

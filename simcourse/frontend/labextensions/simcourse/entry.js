// Jupyter loads an extension through a container that a bundler usually writes. This one only
// imports plain modules, so there is nothing to build. They are not in the usual folder, static/,
// because browsers are told to keep its files for a year.
{
  const here = document.currentScript.src;
  let shared; // Jupyter's own packages, by name and version
  const require = async (name) => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {}).simcourse = {
    init: (scope) => void (shared = scope),
    async get(name) {
      const { plugins } = await import(new URL(name, here));
      return () => ({ __esModule: true, default: plugins(require) });
    },
  };
}

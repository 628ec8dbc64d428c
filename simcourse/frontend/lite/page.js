// Runs in JupyterLite's page, before the application.
(() => {
  const here = new URL(".", document.currentScript.src);

  // JupyterLite forgets what was open. After a reload, go back to it, or else to the start page.
  function keepThePlace() {
    const address = new URL(location);
    if (!address.searchParams.has("path")) {
      const path = sessionStorage.getItem(here) || "00_start_here.ipynb";
      address.searchParams.set("path", encodeURIComponent(path)); // which it decodes twice
      history.replaceState(null, "", address);
    }
    addEventListener("pagehide", () => {
      const path = window.jupyterapp?.shell.currentWidget?.context?.path;
      if (path) sessionStorage.setItem(here, path);
    });
  }

  // These files change under the same names, and few hosts tell a browser to ask again.
  function distrustTheCache() {
    const changing = /\/(files\/.*|(all|editions|jupyter-lite)\.json)$/;
    const fetchAsAsked = fetch;
    window.fetch = (request, options) => {
      const ask = changing.test(new URL(request.url ?? request, location).pathname);
      return fetchAsAsked(request, ask ? { ...options, cache: "no-cache" } : options);
    };
  }

  // Each kernel is a worker, in which python.js says how far its start has come.
  function showProgress() {
    const starting = new Map();
    const notice = Object.assign(document.createElement("div"), { id: "simcourse-notice" });
    notice.setAttribute("role", "status");
    addEventListener("DOMContentLoaded", () => document.body.append(notice));

    function show(worker, progress) {
      if (progress.done) starting.delete(worker);
      else starting.set(worker, progress);
      const { step, error } = [...starting.values()].at(-1) ?? {};
      notice.className = error ? "failed" : step ? "loading" : "";
      notice.textContent = error
        ? `Python did not start. ${error}. Check your connection, then reload this page.`
        : step && `${step}… You can read on. Cells that you run will wait their turn.`;
    }

    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener("message", ({ data }) => data?.simcourse && show(this, data.simcourse));
      }
      terminate() {
        show(this, { done: true });
        super.terminate();
      }
    };
  }

  // A saved copy hides the site's own notebook, so its reader would never learn of a newer one.
  async function nameNewerEditions(app) {
    const newest = await (await fetch(`${here}editions.json`)).json();
    async function look() {
      const context = app.shell.currentWidget?.context;
      await context?.ready;
      if (!context || !Object.hasOwn(newest, context.path)) return;
      if ((context.model.getMetadata("simcourse")?.edition ?? 1) < newest[context.path]) {
        delete newest[context.path]; // once is enough
        app.commands.execute("apputils:notify", {
          message: `${context.path} has a newer edition. To see it, rename your copy.`,
          type: "info",
          options: { autoClose: false },
        });
      }
    }
    app.shell.currentChanged.connect(look);
    look();
  }

  // The list of files would fill a phone, and JupyterLite shows it after opening a notebook.
  function makeRoom({ shell, commands }) {
    const hideFiles = () => innerWidth < 1000 && shell.collapseLeft();
    shell.currentChanged.connect(hideFiles);
    commands.commandExecuted.connect((_, { id, result }) => {
      if (id === "docmanager:show-in-file-browser") result.finally(hideFiles);
    });
  }

  keepThePlace();
  distrustTheCache();
  showProgress();
  // JupyterLite assigns its application to this name, just before it starts it.
  Object.defineProperty(window, "jupyterapp", {
    configurable: true,
    set(app) {
      Object.defineProperty(window, "jupyterapp", { value: app });
      makeRoom(app);
      nameNewerEditions(app);
    },
  });
})();

// Notices at the foot of the page. Jupyter's own are cut short, and need the network.

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const tray = make("div", { id: "simcourse-notices", role: "status", ariaAtomic: "false" });
if (document.body) document.body.append(tray);
else addEventListener("DOMContentLoaded", () => document.body.append(tray));
const shown = new Map();

// Say `text` in place of the topic's last notice. `actions` has a function for each button.
export function say(topic, text, actions = {}) {
  const notice = make("div", { className: `simcourse-${topic}` });
  notice.append(make("span", { textContent: text }));
  for (const [textContent, act] of Object.entries({ ...actions, Close() {} })) {
    const onclick = () => Promise.resolve(act()).then(() => notice.remove());
    notice.append(make("button", { textContent, onclick }));
  }
  shown.get(topic)?.remove();
  shown.set(topic, notice);
  tray.prepend(notice);
}

// Each kernel is a worker, in which python.js says how far its start has come.
export function showProgress() {
  const starting = new Map();
  const notice = tray.appendChild(make("div", { id: "simcourse-notice" }));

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
    constructor(address, options) {
      super(address, options);
      let heard = false;
      this.addEventListener("message", ({ data }) => {
        // The kernel's own report, of a failure before python.js could run.
        if (data?.name === "throw" && !heard) show(this, { error: data.value.value.message });
        if (!data?.simcourse) return;
        heard = true;
        show(this, data.simcourse);
      });
      // Only an error in a script that did load has a message.
      this.addEventListener("error", ({ message }) => {
        if (!message) show(this, { error: `Could not download ${address}` });
      });
    }
    terminate() {
      show(this, { done: true });
      super.terminate();
    }
  };
}

// One writer at a time. A tab shows that it is writing a file by a Web Lock, which the browser frees
// if the tab closes or crashes. What makes a save safe is the lock in the storage: write_lock.js.
import { freeName, listed, onScreen, refusal, store } from "./drive.js";
import { say } from "./notices.js";
import { need, patch } from "./patching.js";
import { LockTaken, saveHolding, takeLock } from "./write_lock.js";

/** @import { Jupyter } from "./patching.js" */

const SITE = new URL("../..", import.meta.url).href;
const RELOAD_MS = 1000; // for the page before a reload to let go
const HANDOVER_MS = 4000; // for another tab to save, before it is taken for frozen

/** @type {Map<Jupyter, Writer>} for each file that is open in this tab, by its context */
export const writers = new Map();

/**
 * The open file of this path, if this tab writes it. What a waiting tab shows may be out of date.
 * @param {string} path
 */
export const contextOf = (path) =>
  [...writers].find(([context, writer]) => context.path === path && !writer.waiting)?.[0];

/** @param {string} path of a file, or of a folder for any file in it */
export async function isWrittenElsewhere(path) {
  const { held = [] } = (await navigator.locks?.query().catch(() => null)) ?? {};
  const own = [...writers.values()].map((writer) => writer.lockName);
  return held.some(({ name }) => `${name}/`.startsWith(`${SITE}${path}/`) && !own.includes(name));
}

/** @param {string} path */
export async function refuseIfWrittenElsewhere(path) {
  if (!(await isWrittenElsewhere(path))) return;
  throw refusal(423, `${path} is in use in another tab. Close it there, or take over here first.`);
}

/** An open file, which this tab either writes or waits for. It fires "change" between the two. */
export class Writer extends EventTarget {
  waiting = false;
  /** @type {string | null} the name under which this tab holds the lock */
  #holder = null;
  #heldPath = "";
  #unlock = () => {};
  /** @type {string | undefined} of the Web Lock, while this tab holds one */
  lockName;
  /** Whether there are changes that the file can no longer take. */
  #stranded = false;
  #changes = 0;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #tabs = new BroadcastChannel(`simcourse ${SITE}`);
  #app;
  #context;
  #saveInJupyter;

  /**
   * @param {Jupyter} app
   * @param {Jupyter} context
   */
  constructor(app, context) {
    super();
    this.#app = app;
    this.#context = context;
    this.#saveInJupyter = need(context, "save").bind(context);
    /** Resolves when this tab first may write. */
    this.started = new Promise((resolve) => {
      this.addEventListener("change", () => this.waiting || resolve(undefined));
    });

    patch(context, "save", () => this.#inTurn(() => this.#save()));
    writers.set(context, this);
    context.model.contentChanged.connect(() => this.#changes++);
    context.pathChanged.connect(() => this.#inTurn(() => this.#followRename()));
    context.disposed.connect(() => {
      writers.delete(context);
      this.#unlock();
      this.#tabs.close();
    });
    this.#tabs.onmessage = ({ data }) => {
      if (data.wanted === context.path) this.#inTurn(() => this.#handOver());
    };
  }

  /** Write the file if no other tab does, or else wait. */
  tryToWrite() {
    return this.#inTurn(async () => {
      if (this.#holder) return;
      if (await this.#lock({ ifAvailable: true })) return this.#start();
      this.#wait();
      if (await this.#lock({ signal: AbortSignal.timeout(RELOAD_MS) })) return this.#start();
    });
  }

  /** Ask the tab that writes the file to save and stop, and go on without it if it does not. */
  takeOver() {
    return this.#inTurn(async () => {
      if (this.#holder) return;
      const granted = this.#lock({ signal: AbortSignal.timeout(HANDOVER_MS) });
      this.#tabs.postMessage({ wanted: this.#context.path });
      if (!(await granted)) await this.#lock({ steal: true });
      await this.#start();
    });
  }

  /** @param {() => Promise<unknown>} job */
  #inTurn(job) {
    const done = this.#queue.then(() => this.#context.isDisposed || job());
    this.#queue = done.catch(() => {});
    return done;
  }

  /**
   * @param {LockOptions} options
   * @returns {Promise<boolean>} whether this tab now has the lock
   */
  async #lock(options) {
    if (!navigator.locks) return true; // plain http: the last tab to open a file has the lock
    return new Promise((answer) => {
      const name = SITE + this.#context.path;
      let held = false;
      navigator.locks
        .request(name, options, async (lock) => {
          held = lock !== null && !this.#context.isDisposed;
          if (held) this.lockName = name;
          answer(held);
          if (held) await new Promise((resolve) => (this.#unlock = () => resolve(undefined)));
          held = false;
        })
        .catch((error) => {
          if (held)
            this.#inTurn(() => this.#stop()); // it was stolen
          else answer(error.name === "SecurityError"); // locks are forbidden here, or time ran out
        });
    });
  }

  async #start() {
    const context = this.#context;
    try {
      const holder = await takeLock(this.#app, context.path);
      const file = await listed(this.#app, context.path);
      if (!file) return await this.#close();
      if (file.last_modified !== context.contentsModel.last_modified) {
        await this.#keepStranded();
        await context.revert();
        context.model.sharedModel.clearUndoHistory(); // or Undo would bring the old text back
      }
      [this.#holder, this.#heldPath] = [holder, context.path];
    } catch (error) {
      this.lockName = undefined;
      this.#unlock();
      this.#wait();
      throw error;
    }
    context.model.dirty ||= this.#stranded;
    this.#stranded = this.waiting = false;
    this.dispatchEvent(new Event("change"));
  }

  /** To write on would bring back a file that the reader has renamed or deleted. */
  async #close() {
    const context = this.#context;
    await this.#keepStranded();
    say("gone", `${context.path} was renamed or deleted in another tab, so it is closed here.`);
    context.model.dirty = false;
    for (const panel of [...this.#app.shell.widgets("main")]) {
      if (panel.context === context) panel.close();
    }
  }

  #wait() {
    if (this.waiting) return;
    this.waiting = true;
    this.#stranded = this.#context.model.dirty;
    this.dispatchEvent(new Event("change"));
  }

  async #save() {
    await this.#followRename();
    const { model, path } = this.#context;
    if (!this.#holder) {
      model.dirty = this.#stranded; // the outputs of a cell that ran on are not kept
      return;
    }
    const before = this.#changes;
    try {
      await saveHolding(this.#app, path, this.#holder, this.#saveInJupyter);
    } catch (error) {
      if (error instanceof LockTaken) return this.#stop();
      throw error;
    }
    if (this.#changes !== before) model.dirty = true; // Jupyter forgets what is typed during a save
  }

  async #handOver() {
    if (!this.#holder) return;
    this.#wait(); // first, so that nothing is typed during the save
    if (this.#stranded) await this.#save();
    if (this.#holder) this.#stranded = false;
    await this.#stop();
  }

  async #stop() {
    this.#holder = null;
    this.lockName = undefined;
    this.#unlock();
    this.#wait();
    await this.#keepStranded();
  }

  async #keepStranded() {
    if (!this.#stranded) return;
    const { model, path } = this.#context;
    const copy = await freeName(this.#app, path, "other tab");
    await store(this.#app, copy, onScreen(this.#context));
    this.#stranded = model.dirty = false;
    say(
      "tabs",
      `Another tab took ${path} before this one had saved. This version is kept as ${copy}.`,
    );
  }

  async #followRename() {
    const { path } = this.#context;
    if (!this.#holder || path === this.#heldPath) return;
    this.#unlock();
    await this.#lock({ steal: true }); // the reader has agreed to replace any file of the new name
    [this.#holder, this.#heldPath] = [await takeLock(this.#app, path), path];
  }
}

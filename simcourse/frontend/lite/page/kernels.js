// What the page does for each kernel: it saves before a cell runs, serves the reader's files, and
// says what Stop cannot do.
import { pause, saveEdits } from "./autosave.js";
import { StorageFull } from "./full_storage.js";
import { say } from "./notices.js";
import { need, patch, service } from "./patching.js";

/** @import { Jupyter } from "./patching.js" */

const SERVICES = "@jupyterlite/services-extension";
const RELAY_MS = 10_000; // for the service worker, which some browsers never start
const CAPPED = "\nThis cell has shown too much"; // as capped_output.py begins its advice
const RESTART = "It keeps your notebook, and clears Python's variables.";

/** @param {Jupyter} error */
function errnoOf(error) {
  if (error instanceof StorageFull) return "ENOSPC";
  return error.response?.status === 404 ? "ENOENT" : "EIO";
}

/**
 * Python's file calls come through the service worker. JupyterLite would hand one kernel the answer
 * that was meant for another of the same tab, and leave a call that fails unanswered for ever. So
 * each kernel gets an address of its own, and its calls are answered here. See files.js.
 * @param {Jupyter} relay JupyterLite's manager of the service worker
 */
function answerFileCalls(relay) {
  const prefix = `${need(relay, "browsingContextId")} kernel `;
  let kernels = 0;
  Object.defineProperty(relay, "browsingContextId", { get: () => prefix + kernels++ });
  const [files, inputs] = [need(relay, "_driveContentsProcessor"), need(relay, "_stdinHandlers")];
  const channel = new BroadcastChannel(need(relay, "_broadcastChannel").name);
  channel.onmessage = async ({ data: { browsingContextId, pathname, data } }) => {
    if (!pathname || !browsingContextId?.startsWith(prefix)) return;
    const isInput = pathname.includes("/api/stdin/");
    const answer = isInput ? inputs.get("kernel")(data) : files.processDriveRequest(data);
    const response = await answer.catch((/** @type {Jupyter} */ error) => ({
      simcourseError: errnoOf(error),
    }));
    channel.postMessage({ browsingContextId, response });
  };
}

/**
 * A kernel that starts before the service worker never sees the reader's files.
 * @param {Jupyter} relay
 */
async function waitFor(relay) {
  if (!isSecureContext || crossOriginIsolated) return; // it cannot be had, or is not needed
  if (navigator.serviceWorker) await Promise.race([relay.ready.catch(() => {}), pause(RELAY_MS)]);
  if (relay.enabled) return;
  const text =
    "In this window Python cannot see your files, or keep your record. Your notebooks are " +
    "still saved. If it is a private window, try an ordinary one.";
  say("files", text);
}

/** @param {Jupyter} app */
async function explainStop(app) {
  patch(await service(app, `${SERVICES}:kernel-client`), "interrupt", async (_, id) => {
    const { sessionContext } = app.shell.currentWidget ?? {};
    const kernel = sessionContext?.session?.kernel;
    if (kernel?.id === id && kernel.status !== "busy") return;
    const text = `In a browser, only a restart stops a running cell. ${RESTART}`;
    say("stop", text, kernel?.id === id ? { Restart: () => sessionContext.restartKernel() } : {});
  });
}

/**
 * The cell's own advice stands under all that it has printed.
 * @param {Jupyter} context
 */
export function explainFloods({ sessionContext }) {
  /** @type {(sender: unknown, message: Jupyter) => void} */
  const watch = (_, { content }) => {
    if (content.name !== "stderr" || !content.text.startsWith(CAPPED)) return;
    const text =
      "A cell has shown too much, so the rest is left out. If it does not end, only a restart " +
      `stops it. ${RESTART}`;
    say("stop", text, { Restart: () => sessionContext.restartKernel() });
  };
  need(sessionContext, "iopubMessage").connect(watch);
}

/** @param {Jupyter} app */
export async function serveKernels(app) {
  const [relay, specs] = await Promise.all([
    service(app, "@jupyterlite/application-extension:service-worker-manager"),
    service(app, `${SERVICES}:kernel-specs`),
    explainStop(app),
  ]);
  answerFileCalls(relay);
  patch(need(specs, "factories"), "get", (get, name) => {
    const create = get(name);
    return (
      create &&
      (async (/** @type {unknown} */ options) => {
        await waitFor(relay);
        const kernel = await create(options);
        // The cell may take all the memory, and the tab with it.
        patch(kernel, "executeRequest", (run, request) => saveEdits().then(() => run(request)));
        return kernel;
      })
    );
  });
}

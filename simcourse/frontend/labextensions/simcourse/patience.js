// anywidget gives a widget's script two seconds to load, which a busy machine can miss. It then drops
// every update, and the explorer stays blank. It has no setting, so its wait is known by its length.
import { patch } from "./patching.js";

const THEIRS_MS = 2000;
const OURS_MS = 60_000; // not for ever: the kernel's messages may queue behind a broken widget

export function waitForWidgets() {
  patch(AbortSignal, "timeout", (timeout, ms) => timeout(ms === THEIRS_MS ? OURS_MS : ms));
}

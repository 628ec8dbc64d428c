// Leave to an explorer's controls the keys that they need. Jupyter would use them to move between cells.
const OWN_KEYS = {
  ".noUi-handle, select": /^(Arrow|Home$|End$)/,
  "[type=checkbox]": /^ $/,
  button: /^Enter$/,
};

/** @param {KeyboardEvent} event */
function guard({ target, key, shiftKey, ctrlKey, metaKey }) {
  if (!(target instanceof Element && target.closest(".simcourse-controls"))) return;
  const own = Object.entries(OWN_KEYS).some(([kind, keys]) => target.matches(kind) && keys.test(key));
  // Only for this key, so that the shortcuts to save, to run and to turn the slide still work.
  target.toggleAttribute("data-lm-suppress-shortcuts", own && !(shiftKey || ctrlKey || metaKey));
}

/**
 * A slider takes no focus from the mouse, so the arrow keys would go to its cell.
 * @param {PointerEvent} event
 */
function focusSlider({ target }) {
  const slider = target instanceof Element && target.closest(".simcourse-controls .noUi-target");
  const handle = slider && slider.querySelector(".noUi-handle");
  if (!(handle instanceof HTMLElement)) return;
  // By the release, Jupyter has given the focus to the cell.
  const focus = () => handle.focus({ preventScroll: true });
  addEventListener("pointerup", focus, { capture: true, once: true });
}

export function leaveKeysToControls() {
  addEventListener("pointerdown", focusSlider, true);
  addEventListener("keydown", guard, true); // the window hears a key before Jupyter does
}

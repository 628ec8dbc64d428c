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

export function leaveKeysToControls() {
  addEventListener("keydown", guard, true); // the window hears a key before Jupyter does
}

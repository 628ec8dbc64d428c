// The keys that each kind of control needs. Jupyter would use them to move between cells.
const OWN_KEYS = {
  ".noUi-handle, select": /^(Arrow|Home$|End$)/,
  "[type=checkbox]": /^ $/,
  button: /^Enter$/,
};

function guardKeys({ target, key, shiftKey, ctrlKey, metaKey }) {
  if (!target.closest?.(".simcourse-controls")) return;
  const own = Object.entries(OWN_KEYS).some(
    ([kind, keys]) => target.matches(kind) && keys.test(key),
  );
  // Only for this key, so that the shortcuts to save, to run and to turn the slide still work.
  target.toggleAttribute("data-lm-suppress-shortcuts", own && !(shiftKey || ctrlKey || metaKey));
}

// An image with alt text. The browser keeps the old frame until the new one is ready.
function render({ model, el }) {
  const image = el.appendChild(document.createElement("img"));
  image.width = model.get("width");
  const show = () => {
    const old = image.src;
    image.src = URL.createObjectURL(new Blob([model.get("frame")], { type: "image/jpeg" }));
    URL.revokeObjectURL(old);
  };
  const describe = () => (image.alt = model.get("alt"));
  model.on("change:frame", show);
  model.on("change:alt", describe);
  show();
  describe();
  // The window hears a key before Jupyter does. Each view adds, and removes, a listener of its own.
  const guard = (event) => guardKeys(event);
  addEventListener("keydown", guard, true);
  return () => {
    removeEventListener("keydown", guard, true);
    URL.revokeObjectURL(image.src);
  };
}

export default { render };

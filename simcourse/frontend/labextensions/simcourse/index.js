import { keepChoices } from "./choices.js";
import { listenToClicker } from "./clicker.js";
import { drawSlidesGradually } from "./gradual_rendering.js";
import { leaveKeysToControls } from "./explorer_keys.js";
import { dressFolds } from "./folds.js";
import { keepThePlace } from "./keeping_the_place.js";
import { amendRunning } from "./running.js";
import { dressSlides } from "./slides.js";
import { keepStills } from "./stills.js";

const plugin = (name, activate) => ({ id: `simcourse:${name}`, autoStart: true, activate });

function styled(name, activate) {
  const href = new URL(`${name}.css`, import.meta.url);
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
  return plugin(name, activate);
}

export const plugins = (require) => [
  plugin("clicker", listenToClicker),
  plugin("stills", keepStills),
  plugin("explorer-keys", leaveKeysToControls),
  plugin("running", (app) => amendRunning(app, require)),
  plugin("choices", (app) => keepChoices(app, require)),
  plugin("drawing", drawSlidesGradually),
  plugin("place", keepThePlace),
  styled("folds", dressFolds),
  styled("slides", dressSlides),
];

import { listenToClicker } from "./clicker.js";
import { dressSlides } from "./slides.js";
import { keepStills } from "./stills.js";

const plugin = (name, activate) => ({ id: `simcourse:${name}`, autoStart: true, activate });

export default [
  plugin("clicker", listenToClicker),
  plugin("slides", dressSlides),
  plugin("stills", keepStills),
];

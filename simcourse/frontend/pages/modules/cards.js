// Each card of the first page says how much of its page this reader has answered.

import { all, make } from "./elements.js";
import { recall } from "./memory.js";

/**
 * A question is answered once an option is chosen, and an exercise once its numbers are checked.
 * @param {string} name
 */
function isAnswered(name) {
  const { first, typed, checked } = recall(name);
  const begun = Array.isArray(typed) && typed.some((text) => `${text}`.trim());
  return Number.isInteger(first) || (begun && checked === true);
}

export function showProgress() {
  for (const card of all(".simcourse-card")) {
    /** @type {string[]} */
    const asked = JSON.parse(card.dataset.asked ?? "");
    if (!asked.length) continue;
    const value = asked.filter(isAnswered).length;
    const bar = make("progress", { max: asked.length, value, ariaHidden: "true" });
    card.querySelector("small")?.replaceChildren(bar, `${value} of ${asked.length} answered`);
  }
}

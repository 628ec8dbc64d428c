// Brings to life whatever a page asks of its reader.

import { showProgress } from "./cards.js";
import { keepAllChoices } from "./choices.js";
import { all } from "./elements.js";
import { pencilForm } from "./form.js";
import { explainLostLink } from "./lost_link.js";
import { memoryNotice, recall, remember } from "./memory.js";
import { servePractice } from "./practice.js";

for (const place of all(".simcourse-pencil")) {
  const name = `answer:${place.dataset.name}`;
  const table = JSON.parse(place.dataset.table ?? "");
  place.replaceChildren(pencilForm(table, recall(name), (answer) => remember(name, answer)));
}
all(".simcourse-practice").forEach(servePractice);
keepAllChoices();
showProgress();
addEventListener("pageshow", showProgress); // Back may restore the page as it was left
explainLostLink();
addEventListener("hashchange", explainLostLink);
document.querySelector("article")?.append(memoryNotice());

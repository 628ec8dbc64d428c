// Serves the pencil problems that were drawn when the site was built, one kind to a file.

import { all, make } from "./elements.js";
import { pencilForm } from "./form.js";
import { recall, remember } from "./memory.js";

/**
 * @typedef {{name: string, lecture: number | string | null, file: string}} Kind
 * @typedef {object} Problem
 * @property {string} id
 * @property {string} statement HTML, as the solution is.
 * @property {string} solution
 * @property {import("./compare.js").Table} table
 */

const OPEN = "practice"; // the name under which the open problem is kept
const MIXED = "";

/** @param {number} count */
const anyBelow = (count) => Math.floor(Math.random() * count);

/**
 * How many of a kind have been served, and from which version they began.
 * @param {Kind} kind
 */
function turnOf({ name }) {
  const { served, start } = recall(`kind:${name}`);
  /** @type {(value: unknown, otherwise: number) => number} */
  const count = (value, otherwise) =>
    typeof value === "number" && Number.isSafeInteger(value) && value >= 0 ? value : otherwise;
  return { served: count(served, 0), start: count(start, anyBelow(1e6)) };
}

/**
 * Take one of the kinds that have been served least, and not the same twice running.
 * @type {(kinds: Kind[], last: unknown) => Kind}
 */
function nextKind(kinds, last) {
  const others = kinds.length > 1 ? kinds.filter(({ name }) => name !== last) : kinds;
  const fewest = Math.min(...others.map((kind) => turnOf(kind).served));
  const due = others.filter((kind) => turnOf(kind).served === fewest);
  return due[anyBelow(due.length)];
}

/** @type {(kind: Kind) => Promise<Problem[]>} */
async function versionsOf({ file }) {
  const response = await fetch(file);
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

/** @type {(kinds: Kind[]) => HTMLSelectElement} */
function lectureMenu(kinds) {
  const lectures = [...new Set(kinds.map(({ lecture }) => lecture))].filter((n) => n !== null);
  // A lecture has a number and a lab a letter, and digits sort first.
  lectures.sort((a, b) => `${a}`.localeCompare(`${b}`, "en", { numeric: true }));
  const options = lectures.map(
    (n) => new Option(`${typeof n === "string" ? "Lab" : "Lecture"} ${n}`, `${n}`),
  );
  return make("select", {}, new Option("Everything, mixed", MIXED), ...options);
}

/**
 * A phone draws no scroll bar until a finger moves, so what is too wide says that it scrolls.
 * @param {HTMLElement} sheet
 */
function markWhatScrolls(sheet) {
  for (const box of all(".statement, .solution > div, mjx-container[display]", sheet)) {
    const scrolls = box.scrollWidth > box.clientWidth + 1;
    box.classList.toggle("simcourse-scrolls", scrolls);
    if (scrolls) box.tabIndex = 0;
  }
}

/** @param {HTMLElement} place */
export function servePractice(place) {
  /** @type {Kind[]} */
  const kinds = JSON.parse(place.dataset.kinds ?? "");
  const menu = lectureMenu(kinds);
  const sheet = make("div", { className: "problem" });
  const trouble = make("p", { className: "trouble" });
  trouble.setAttribute("role", "alert");
  const next = make("button", { type: "button", className: "next" }, "Next problem");
  place.replaceChildren(make("label", {}, "Problems from", menu), sheet, trouble, next);
  /** @type {string | undefined} */
  let shownKind;
  let asked = 0;

  /** @type {(kind: Kind, problem: Problem, earlier: Record<string, unknown>) => HTMLElement} */
  function show(kind, problem, earlier) {
    const open = { lecture: menu.value, kind: (shownKind = kind.name), id: problem.id };
    const statement = make("div", { className: "statement", innerHTML: problem.statement });
    statement.tabIndex = -1;
    sheet.dataset.kind = kind.name;
    sheet.replaceChildren(
      statement,
      pencilForm(problem.table, earlier, (answer) => remember(OPEN, { ...open, ...answer })),
      make(
        "details",
        { className: "solution", ontoggle: () => markWhatScrolls(sheet) },
        make("summary", {}, "Worked solution"),
        make("div", { innerHTML: problem.solution }),
      ),
    );
    remember(OPEN, { ...earlier, ...open });
    /** @type {any} */ (window).typesetWithin(sheet).then(() => markWhatScrolls(sheet));
    return statement;
  }

  /**
   * Show the problem that was left open, if the site still has it, or else the next.
   * @param {Record<string, unknown>} left
   */
  async function serve(left = {}) {
    const turn = ++asked;
    const chosen = kinds.filter(({ lecture }) => [MIXED, `${lecture}`].includes(menu.value));
    const kind = chosen.find(({ name }) => name === left.kind) ?? nextKind(chosen, shownKind);
    const versions = await versionsOf(kind).catch(() => null);
    if (turn !== asked) return null;
    trouble.textContent = versions ? "" : "No problem came. Check the connection, or reload.";
    if (!versions) return null;
    const { served, start } = turnOf(kind);
    // Rewording changes a problem's id, but it is still the last of its kind that was served.
    const place = (start + served - 1) % versions.length;
    const last = kind.name === left.kind && served > 0 ? versions[place] : undefined;
    const open = versions.find(({ id }) => id === left.id) ?? last;
    if (open) return show(kind, open, left);
    remember(`kind:${kind.name}`, { served: served + 1, start });
    return show(kind, versions[(start + served) % versions.length], {});
  }

  menu.addEventListener("change", () => serve());
  next.addEventListener("click", async () => {
    const statement = await serve();
    statement?.focus({ preventScroll: true });
    if (statement && place.getBoundingClientRect().top < 0) place.scrollIntoView();
  });
  const left = recall(OPEN);
  if ([...menu.options].some(({ value }) => value === left.lecture)) menu.value = `${left.lecture}`;
  serve(left);
}

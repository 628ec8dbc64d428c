// Reads a number as people type it: 0.25, 0,25, 1/4, −3, 2.5e-3, 25%, 3 1/2, π/4 or 1.9*10^7.
// Each reader of a part takes its tokens from the front of a list.

export class Unreadable extends Error {}

const FORMS = "Type one number, such as 0.25, 0,25, 1/4, 2e-3, pi/4 or sqrt(2).";
const TWO_WAYS = "It can be read in two ways. Add brackets.";
const DECIMAL = /^(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/;
// 1,500 is one and a half in Berlin, and fifteen hundred in London.
const EITHER_WAY = /^[1-9]\d{0,2},\d{3}$/;
const GROUPED = /^[1-9]\d{0,2}(?:(?: \d{3})+(?:[.,]\d+)?|(?:,\d{3})+(?:\.\d+)?)$/;
const MIXED = /^([+-]?) ?(\d+) (\d+) ?\/ ?(\d+)$/;
const TOKEN = /[\d.,]+(?: \d[\d.,]*)*(?:e[+-]?\d+)?|sqrt|exp|ln|log(?!\d)|pi|\S/g;

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, e: Math.E }));
const FUNCTIONS = new Map(
  Object.entries({ sqrt: Math.sqrt, exp: Math.exp, ln: Math.log, log: Math.log }),
);

/** @param {string} text With no sign. */
function decimal(text) {
  if (EITHER_WAY.test(text)) {
    const [point, none] = [".", ""].map((mark) => text.replace(",", mark));
    throw new Unreadable(`It could be ${point} or ${none}. Type the one that you mean.`);
  }
  const digits = GROUPED.test(text) ? text.replaceAll(text.includes(" ") ? " " : ",", "") : text;
  if (!DECIMAL.test(digits)) throw new Unreadable(FORMS);
  return Number(digits.replace(",", "."));
}

/** @type {(tokens: string[], wanted: string) => boolean} */
const take = (tokens, wanted) => tokens[0] === wanted && Boolean(tokens.shift());

/** @param {string[]} tokens */
const sign = (tokens) => (!take(tokens, "+") && take(tokens, "-") ? -1 : 1);

/**
 * Does a factor follow with no sign for times? In "2 e-3", the e is not one.
 * @param {string[]} tokens
 */
const factorFollows = ([next, after]) =>
  ["(", "pi", ...FUNCTIONS.keys()].includes(next) || (next === "e" && after === "^");

/**
 * A number, a constant, a sum in brackets, or a function of one of those.
 * @param {string[]} tokens
 * @returns {number}
 */
function atom(tokens) {
  const token = tokens.shift() ?? "";
  if (token === "(") {
    const value = sum(tokens);
    if (!take(tokens, ")")) throw new Unreadable(FORMS);
    return value;
  }
  const apply = FUNCTIONS.get(token);
  if (!apply) return CONSTANTS.get(token) ?? decimal(token);
  const bare = tokens[0] !== "(";
  const value = apply(atom(tokens));
  if (bare && (factorFollows(tokens) || tokens[0] === "^")) throw new Unreadable(TWO_WAYS); // √2π
  return value;
}

/** @param {string[]} tokens */
function power(tokens) {
  const base = atom(tokens);
  if (!take(tokens, "^")) return base;
  const exponent = sign(tokens) * atom(tokens);
  if (factorFollows(tokens) || tokens[0] === "^") throw new Unreadable(TWO_WAYS); // e^2π
  return base ** exponent;
}

/** @param {string[]} tokens */
function product(tokens) {
  let value = sign(tokens) * power(tokens);
  while (factorFollows(tokens) || take(tokens, "*")) value *= sign(tokens) * power(tokens);
  if (!take(tokens, "/")) return value;
  const divisor = sign(tokens) * power(tokens);
  if (factorFollows(tokens) || ["*", "/"].includes(tokens[0])) throw new Unreadable(TWO_WAYS); // 1/2π
  if (divisor === 0) throw new Unreadable("It divides by 0.");
  return value / divisor;
}

/** @param {string[]} tokens */
function sum(tokens) {
  let value = product(tokens);
  while (["+", "-"].includes(tokens[0])) value += product(tokens);
  return value;
}

/** Spell each sign in one way. @param {string} typed */
const respelt = (typed) =>
  typed
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, "^($&)") // normalising would turn 3² into 32
    .replace(/[₀-₉]/g, "_$&")
    .replace(/[¼-¾⅐-⅞]/g, " $&")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/\b(np|math)\./g, "")
    .replace(/[−–‐]/g, "-")
    .replace(/[⁄÷]/g, "/")
    .replaceAll("**", "^")
    .replace(/[×·⋅]|x(?= ?10 ?\^)/g, "*")
    .replaceAll("√", "sqrt")
    .replaceAll("π", "pi")
    .trim();

/**
 * Return the number, or throw `Unreadable` with the reason.
 * @param {string} typed
 */
export function readNumber(typed) {
  const percent = respelt(typed).endsWith("%");
  const text = respelt(typed)
    .replace(/ ?%$/, "")
    .replace(MIXED, (all, minus, whole, top, bottom) =>
      Number(top) < Number(bottom) ? `${minus}(${whole}+${top}/${bottom})` : all,
    );
  const tokens = [...(text.match(TOKEN) ?? [])];
  const workedOut = tokens.length > 2;
  const value = percent ? product(tokens) / 100 : sum(tokens);
  if (tokens.length || Number.isNaN(value)) throw new Unreadable(FORMS);
  if (!Number.isFinite(value)) throw new Unreadable("It is too large.");
  // Round-off would keep 1.1*10^2 from being a whole number.
  return workedOut ? Number(value.toPrecision(15)) : value;
}

// The one number and the name of each terminal, and finding a terminal by either.

import { data, home } from "./data.js";
import { pointText } from "./exact.js";

const NUMERAL = /^[-+]?\d+$/;

export function numberOf(t) {
  return data.numbers[t];
}

/** A text that would pass for the number of another terminal stands in quotes. */
function apartFromNumbers(text, t) {
  return NUMERAL.test(text) && text !== `${numberOf(t)}` ? `"${text}"` : text;
}

export function labelOf(t) {
  return apartFromNumbers(data.labels?.[t] ?? (data.names?.[t] || `${numberOf(t)}`), t);
}

export function terminalText(t) {
  const known = ["", `${numberOf(t)}`, pointText(home, home.points[t])];
  const texts = new Set([data.names?.[t] ?? "", data.labels?.[t] ?? ""]);
  const names = [...texts].filter((text) => !known.includes(text));
  const named = names.length
    ? `: ${names.map((text) => apartFromNumbers(text, t)).join(", ")}`
    : "";
  return `terminal ${numberOf(t)}${named}${t === data.root ? ", the root" : ""}`;
}

function withNumber(number) {
  const terminal = data.repeats[number] ?? data.numbers.indexOf(number);
  return terminal < 0 ? [] : [terminal];
}

function withName(name) {
  const named = [data.labels, data.names].flatMap(
    (texts) => texts?.map((text, t) => [text, t]) ?? [],
  );
  const found = [...named, ...data.otherNames].filter(([text]) => text === name);
  return [...new Set(found.map(([, t]) => t))];
}

/** For what a user typed: { terminal }, which is null for nothing; or else also a { complaint }. */
export function findTerminal(typed) {
  const text = typed.trim();
  if (!text) return { terminal: null };
  const isNumber = NUMERAL.test(text);
  const found = isNumber ? withNumber(Number(text)) : withName(text.replace(/^"(.+)"$/, "$1"));
  if (found.length === 1) return { terminal: found[0] };
  const last = data.numbers.length + Object.keys(data.repeats).length;
  const isName = !isNumber && (data.labels || data.names);
  const cause = found.length ? "Several terminals have that name. " : "No terminal has that name. ";
  return {
    terminal: null,
    complaint: `${isName ? cause : ""}Terminals are numbered 1 to ${last}.`,
  };
}

// The words beside the picture. Every text goes in as text, never as markup.

import { distanceText, pointText } from "./exact.js";
import { sideOf } from "./layers.js";

export const STEPS = {
  strips: [
    "Strips",
    "The boxes between terminals of a direction that are neighbours along one of its two axes.",
  ],
  staircases: [
    "Staircases",
    "The terminals that reach the rest of their direction through one crossing of strips.",
  ],
  side: ["Side network", "One side of every horizontal strip, or of every vertical one."],
  completion: [
    "Completion",
    "The shortest network that holds the side network and serves the direction.",
  ],
  union: [
    "Union",
    "The shortest completions of all directions together: within 2.5 times the optimum.",
  ],
  network: ["This network", "Hide a direction to see what the others use."],
};
const MOST_CORNERS = 500;

export function element(id) {
  return document.getElementById(id);
}

/** A new element; a string among its children becomes text. */
export function made(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function showRows(id, rows) {
  element(id).replaceChildren(
    ...rows.flatMap(([term, text]) => [made("dt", {}, term), made("dd", {}, text)]),
  );
}

export function terminalText({ labels, terminals }, t) {
  const label = labels?.[t];
  const isNew = label && label !== `${t + 1}` && label !== terminals[t];
  return `terminal ${t + 1}${isNew ? `: ${label}` : ""}`;
}

export function showStep({ unionLength }, { step, side, shown }) {
  for (const button of element("steps").children) {
    button.setAttribute("aria-pressed", button.value === step);
  }
  const missing = " The steps of the paper's algorithm are left out at this size.";
  element("about").textContent = STEPS[step][1] + (unionLength === null ? missing : "");
  const hasSide = step === "side" || step === "completion";
  element("side-choice").hidden = !hasSide;
  const row = (frame) => {
    const name = sideOf(frame, side);
    return [`${frame.direction}, ${name}`, `length ${frame.sides[name][`${step}Length`]}`];
  };
  showRows("lengths", hasSide ? shown.map(row) : step === "union" ? [["length", unionLength]] : []);
}

export function showLegend(layers) {
  const named = new Map();
  for (const layer of layers) {
    if (layer.name && layer.shapes.length && !named.has(layer.name)) named.set(layer.name, layer);
  }
  const entries = [...named].map(([name, { colour, width, opacity = 1 }]) => {
    const sample = made("span", {});
    const height = `${width ? Math.min(2 * width, 6) : 12}px`;
    Object.assign(sample.style, { background: colour, height, opacity });
    return made("li", {}, sample, name);
  });
  element("legend").replaceChildren(...entries);
}

function verdictText({ direction }, { step, chosen }, pair) {
  if (!pair)
    return chosen.some((t) => t !== null)
      ? "Choose another terminal."
      : "Click two terminals, or type their numbers.";
  if (!pair.reached) return "This step has no network yet.";
  if (pair.corners) return "A shortest path joins p and q.";
  const isOwed = step !== "network" || direction === null || pair.directions.includes(direction);
  return `No shortest path joins p and q${isOwed ? "" : `; direction ${direction} needs none`}.`;
}

export function showPair(data, state, pair) {
  element("verdict").textContent = verdictText(data, state, pair);
  element("verdict").classList.toggle("fault", Boolean(pair?.reached && !pair.corners));
  const rows = state.chosen.flatMap((t, i) =>
    t === null ? [] : [["pq"[i], `${data.terminals[t]}, ${terminalText(data, t)}`]],
  );
  if (pair) {
    rows.push(["direction", pair.directions.join(" and ")]);
    rows.push(["distance", distanceText(pair.frame, pair.low, pair.high)]);
  }
  showRows("pair", rows);
  const corners = pair?.corners ?? [];
  const details = element("corners");
  const cut = corners.length > MOST_CORNERS ? `, of which the first ${MOST_CORNERS}` : "";
  details.hidden = !corners.length;
  details.querySelector("summary").textContent = `The path's ${corners.length} corners${cut}`;
  const items = corners
    .slice(0, MOST_CORNERS)
    .map((at) => made("li", {}, pointText(pair.frame, at)));
  details.querySelector("ol").replaceChildren(...items);
}

export function showTip(text, pixel) {
  const tip = element("tip");
  tip.hidden = text === null;
  if (text === null) return;
  tip.textContent = text;
  const room = tip.parentElement;
  const beside = (at, size, most) =>
    `${Math.max(0, at + 14 + size > most ? at - 14 - size : at + 14)}px`;
  tip.style.left = beside(pixel[0], tip.offsetWidth, room.clientWidth);
  tip.style.top = beside(pixel[1], tip.offsetHeight, room.clientHeight);
}

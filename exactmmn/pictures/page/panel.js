// The words about the whole page, the present step and the colours.

import { data, hasChosenPairs, home } from "./data.js";
import { element, made, showRows, unbroken } from "./elements.js";
import { axesFigure, paintBall } from "./figures.js";
import { sideOf } from "./layers.js";
import { isPerDirection, shownFrames, state } from "./state.js";

export const STEPS = {
  strips: [
    "Strips",
    "A strip is the box between two terminals of a direction that are neighbours along one of its two axes.",
  ],
  staircases: [
    "Staircases",
    "A staircase is a group of terminals that reach the rest of their direction through one crossing of strips.",
  ],
  side: [
    "Side network",
    "The lower or the upper side of every horizontal strip, or the left or the right side of every vertical one.",
  ],
  completion: [
    "Completion",
    "The shortest network that holds the side network and serves every pair of the direction.",
  ],
  union: [
    "Union",
    "The shortest completions of all directions together: a Manhattan network within 2.5 times the optimum.",
  ],
  network: ["This network", "Untick a direction to see what the others use."],
};
const MOST_AXES = 4; // figures at once

export function showSubject() {
  document.title = `${data.heading.slice(0, 80)} - exactmmn`;
  for (const id of ["subject", "heading", "quality", "task"])
    element(id).replaceChildren(...unbroken(data[id]));
  element("heading").classList.toggle("fault", data.failed);
  showRows("facts", data.facts);
  document.body.classList.toggle("explanation", !home.network);
  for (const node of document.querySelectorAll(".of-steps")) node.hidden = hasChosenPairs;
  for (const node of document.querySelectorAll(".of-network")) node.hidden = !home.network;
}

/** Which network is in the picture, and whether the heading is about it. */
function captionText() {
  if (state.step === "network") return `Shown: ${data.network}`;
  const step = `Shown: the paper's ${STEPS[state.step][0].toLowerCase()}`;
  return home.network ? `${step}, not ${data.network}` : step;
}

/** What each shown direction has in this step. */
function stepRow(frame) {
  const { step, side } = state;
  const counted = (count, thing) => `${count || "no"} ${thing}${count > 1 ? "s" : ""}`;
  if (step === "strips") {
    const { horizontal, vertical } = frame.strips;
    return `has ${counted((horizontal.length + vertical.length) / 2, "strip")}`;
  }
  if (step === "staircases") {
    const { length } = frame.staircases;
    return `has ${counted(length, "staircase")}${length ? "" : ", so this step adds nothing"}`;
  }
  const name = sideOf(frame, side);
  return `${name} side, length ${frame.sides[name][`${step}Length`]}`;
}

export function showStep() {
  const { step } = state;
  const shown = shownFrames();
  for (const button of element("steps").children) {
    button.setAttribute("aria-pressed", button.value === step);
  }
  const missing = " The steps of the paper's algorithm are left out at this size.";
  element("about").textContent = STEPS[step][1] + (data.unionLength === null ? missing : "");
  element("caption").textContent = captionText();
  document.body.classList.toggle("other", Boolean(home.network) && step !== "network");
  element("side-choice").hidden = step !== "side" && step !== "completion";
  const own = isPerDirection() ? shown : [];
  const rows = own.map((frame) => [`direction ${frame.direction}`, stepRow(frame)]);
  showRows("lengths", step === "union" ? [["length", data.unionLength]] : rows);
  element("axes").replaceChildren(...own.slice(0, MOST_AXES).map(axesFigure));
  paintBall(element("ball"), hasChosenPairs ? [] : shown);
}

export function showLegend(layers) {
  const named = new Map();
  for (const layer of layers) {
    if (layer.name && layer.shapes.length && !named.has(layer.name)) named.set(layer.name, layer);
  }
  const entries = [...named].map(([name, { colour, width, dashes }]) => {
    const sample = made("span", {});
    const height = `${width ? Math.min(2 * width, 6) : 12}px`;
    const look = dashes ? { borderTop: `2px dashed ${colour}` } : { background: colour, height };
    Object.assign(sample.style, look);
    return made("li", {}, sample, name);
  });
  element("legend").replaceChildren(...entries);
}

// The words about p and q. They always say which network a path is in.

import { data, home, partnersOf } from "./data.js";
import { element, made, showRows } from "./elements.js";
import { distanceText, pointText } from "./exact.js";
import { sideOf } from "./layers.js";
import { faultyEnds, picture } from "./picture.js";
import { chosenEnds, state } from "./state.js";
import { labelOf, numberOf, terminalText } from "./terminals.js";

const MOST_CORNERS = 500;
const MOST_PARTNERS = 30;

function networkName(frame) {
  const { step, side } = state;
  if (step === "network") return data.network;
  const name = step === "side" ? "side network" : step;
  const which =
    step === "union"
      ? "the paper's union"
      : `the ${sideOf(frame, side)} ${name} of direction ${frame.direction}`;
  return home.network ? `${which}, shown in place of ${data.network}` : which;
}

function pairText({ outcome, frame, directions }) {
  if (outcome === "unwanted") {
    const only = data.root === null ? "the chosen pairs" : "pairs with the root";
    return `p and q are not a wanted pair. Only ${only} count.`;
  }
  if (outcome === "hidden") {
    return `p and q are a pair of direction ${directions.join(" or ")}, which is not shown. Tick it to see its step.`;
  }
  if (outcome === "no network") return "This step has no network yet.";
  const joins = `shortest path joins p and q in ${networkName(frame)}.`;
  if (outcome === "path") return `A ${joins}`;
  if (outcome === "stuck") return `No ${joins}`;
  const why = state.step === "side" ? "before the completion" : `for direction ${data.direction}`;
  return `No ${joins} None is needed ${why}.`;
}

function promptText(ends) {
  if (faultyEnds()) return "The segment from p to q is not legal.";
  if (ends.length === 2) return "p and q are the same terminal.";
  if (data.root !== null)
    return "Click a terminal, or type its number, for its path from the root.";
  if (!ends.length) return "Click two terminals, or type their numbers.";
  if (data.pairs === null) return "Choose another terminal.";
  return partnersOf(ends[0]).length ? "It makes a wanted pair with:" : "It is in no wanted pair.";
}

function answerRows(pair) {
  const rows = [];
  if (pair?.stuck) {
    const from = pair.isForward ? "p" : "q";
    const how =
      `${pair.stuck}` === `${pair.low}` ? `which is ${from} itself` : `coming from ${from}`;
    rows.push(["stuck at", `${pointText(pair.frame, pair.stuck, " ")}, ${how}`]);
  }
  if (pair) rows.push(["distance", distanceText(pair.frame, pair.low, pair.high)]);
  chosenEnds().forEach((t, i) => {
    const at = t === null ? faultyEnds()?.[i] : home.points[t];
    const name = t === null ? "" : `${terminalText(t)}, at `;
    if (at) rows.push(["pq"[i], name + pointText(home, at, " ")]);
  });
  if (pair) rows.push(["direction", pair.directions.join(" and ")]);
  return rows;
}

function showCorners(pair) {
  const corners = pair?.corners ?? [];
  const details = element("corners");
  const cut = corners.length > MOST_CORNERS ? `, of which the first ${MOST_CORNERS}` : "";
  details.hidden = !corners.length;
  details.querySelector("summary").textContent = `The path's ${corners.length} corners${cut}`;
  const items = corners
    .slice(0, MOST_CORNERS)
    .map((at) => made("li", {}, pointText(pair.frame, at, " ")));
  details.querySelector("ol").replaceChildren(...items);
}

/** A `complaint` is about what was typed. `choose` takes a pair that the user picks here. */
export function showAnswer(complaint, choose) {
  const { pair } = picture;
  const ends = chosenEnds().filter((t) => t !== null);
  element("verdict").textContent = complaint ?? (pair ? pairText(pair) : promptText(ends));
  element("verdict").classList.toggle("fault", Boolean(complaint || pair?.stuck || faultyEnds()));
  const partners = ends.length === 1 && !complaint ? partnersOf(ends[0]) : [];
  const buttons = partners
    .slice(0, MOST_PARTNERS)
    .map((t) =>
      made(
        "button",
        { type: "button", onclick: () => choose([ends[0], t]) },
        labelOf(t) || numberOf(t),
      ),
    );
  const more = partners.length - buttons.length;
  element("partners").replaceChildren(...buttons, more ? `and ${more} more` : "");
  showRows("pair", answerRows(pair));
  showCorners(pair);
}

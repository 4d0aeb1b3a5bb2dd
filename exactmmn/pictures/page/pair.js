// The chosen pair: its path in the network that is shown, or where such paths get stuck.

import { data, frames, isWanted, places } from "./data.js";
import { COLOURS, linesOf, networkAt, outline } from "./layers.js";
import { deadEnds, shortestPath } from "./paths.js";
import { chosenEnds, isPerDirection, shownFrames, state } from "./state.js";

const CROWD = 1000; // terminals, past which a path needs a white edge to be seen

/** The pair in each frame where it rises. A legal segment has two, and either may hold its path. */
function risings(p, q) {
  const rises = (low, high) => low[0] <= high[0] && low[1] <= high[1];
  return frames.flatMap((frame) => {
    const isForward = rises(frame.points[p], frame.points[q]);
    const [low, high] = (isForward ? [p, q] : [q, p]).map((t) => frame.points[t]);
    return rises(low, high) ? [{ frame, low, high, isForward }] : [];
  });
}

/** Whether the network of the step ought to hold a path for a pair of these directions. */
function isOwed(directions) {
  if (state.step !== "network") return state.step !== "side";
  return data.direction === null || directions.includes(data.direction);
}

function sought(rising, directions) {
  const { frame, low, high, isForward } = rising;
  const network = networkAt(frame, state);
  if (!network) return { ...rising, outcome: "no network" };
  const { corners, reached } = shortestPath(network, low, high);
  if (corners)
    return { ...rising, outcome: "path", corners: isForward ? corners : corners.reverse() };
  if (!isOwed(directions)) return { ...rising, outcome: "not owed" };
  // Every dead end is one exactly. Floats only choose among them the one that is marked.
  const progress = ([i, j]) => frame.x[i] + frame.y[j];
  const stuck = deadEnds(reached, low).reduce((a, b) => (progress(b) > progress(a) ? b : a));
  return { ...rising, outcome: "stuck", reached, stuck };
}

/** Null without two terminals. No path is sought for an unwanted pair, nor in a hidden network. */
export function findPair() {
  const [p, q] = chosenEnds();
  if (p === null || q === null || p === q) return null;
  const all = risings(p, q);
  const directions = all.map(({ frame }) => frame.direction);
  if (!isWanted(p, q)) return { ...all[0], directions, outcome: "unwanted" };
  const shown = isPerDirection() ? all.filter(({ frame }) => shownFrames().includes(frame)) : all;
  if (!shown.length) return { ...all[0], directions, outcome: "hidden" };
  const tried = shown.map((rising) => sought(rising, directions));
  return { ...(tried.find(({ corners }) => corners) ?? tried[0]), directions };
}

/** It lies beneath the network, so a segment on its edge stays whole. Filled, it is like a strip. */
function intervalLayers({ frame, low, high }) {
  const isLegal = low[0] === high[0] || low[1] === high[1];
  const shapes = [isLegal ? [low, high] : [...outline([low, high]), low]];
  const style = { name: "interval of p and q", frame, shapes };
  if (isPerDirection()) return [{ ...style, colour: COLOURS.guide, width: 1.2, dashes: [5, 5] }];
  const pale = { ...style, colour: COLOURS.horizontal, isBeneath: true };
  return isLegal ? [{ ...pale, width: 12 }] : [pale, { ...pale, width: 5 }];
}

export function pairLayers(pair) {
  const { frame, corners, reached, isForward } = pair;
  const path = corners
    ? { name: "shortest path", shapes: [corners] }
    : { name: `reached from ${isForward ? "p" : "q"}`, shapes: reached ? linesOf(reached) : [] };
  return [
    ...intervalLayers(pair),
    { colour: "white", frame, shapes: corners && places.length > CROWD ? [corners] : [], width: 7 },
    { ...path, colour: COLOURS.path, frame, width: 4 },
  ];
}

// What the file holds. Nothing here changes. A terminal is an index t; users see its number.

import { inPlane } from "./view.js";

export function inPairs(flat) {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

export const data = JSON.parse(document.getElementById("data").textContent);
export const frames = data.frames.map((frame, direction) => ({
  ...frame,
  direction,
  along: data.ball[direction],
  up: data.ball[direction + 1],
  points: inPairs(frame.terminals),
}));
export const [home] = frames;
export const places = home.points.map((point) => inPlane(home, point));
export const strays = inPairs(inPairs(home.stray));
export const served = data.direction === null ? frames : [frames[data.direction]];
export const listedPairs = inPairs(data.pairs ?? []);
export const hasChosenPairs = data.root !== null || data.pairs !== null;

/** The terminals with which a list of pairs joins this one. */
export function partnersOf(t) {
  return listedPairs.filter((ends) => ends.includes(t)).map(([p, q]) => (p === t ? q : p));
}

/** Whether a root or a list of pairs asks for this pair. Without either, every pair passes. */
export function isWanted(p, q) {
  if (data.root !== null) return p === data.root || q === data.root;
  return data.pairs === null || partnersOf(p).includes(q);
}

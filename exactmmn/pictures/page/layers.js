// What each step shows.
//
// A layer is { name, colour, frame, shapes, width }. A shape lists its corners, as ranks in the
// frame. Without a width it is filled, and opaquely: colours that blend would mislead.

import { data, frames, home, inPairs, listedPairs, served, strays } from "./data.js";
import { networkOf, pointOn, servingPart } from "./paths.js";
import { isPerDirection, shownFrames, state } from "./state.js";

// From the palette of Okabe and Ito, as in the still pictures.
export const COLOURS = {
  network: "#0072b2",
  added: "#000000",
  fault: "#d55e00",
  path: "#009e73",
  interval: "#e69f00",
  guide: "#777777",
  wanted: "#cc79a7",
  hidden: "#dddddd",
  horizontal: "#f8e2b3",
  vertical: "#c4e5f7",
  staircase: "#ebc9dc",
};

/** Each answer is kept for as long as its first argument is. */
function remembered(make) {
  const known = new WeakMap();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, make(key, ...rest));
    return known.get(key);
  };
}

const parsed = remembered(networkOf);
const serving = remembered((network, { points, x, y }) =>
  servingPart(network, points, [x.length - 1, y.length - 1]),
);
const piecesOf = remembered((pieces, axis) =>
  pieces.map(({ line, start, end }) => [pointOn(axis, line, start), pointOn(axis, line, end)]),
);

export function linesOf(network) {
  return piecesOf(network.horizontal, "horizontal").concat(piecesOf(network.vertical, "vertical"));
}

/** The closed outline that goes from each point to the next vertically, then horizontally. */
export function outline(points) {
  return points.flatMap((point, i) => [point, [point[0], points[(i + 1) % points.length][1]]]);
}

export function sideOf(frame, name) {
  return name === "shortest" ? frame.shortest : name;
}

/** The network of a step as one frame sees it, or null if the step has none. */
export function networkAt(frame, { step, side }) {
  if (step === "network" || step === "union") return parsed(frame[step]);
  if (step === "side" || step === "completion")
    return parsed(frame.sides[sideOf(frame, side)][step]);
  return null;
}

const stripLayers = remembered((frame) => {
  const [areas, lines] = [[], []];
  for (const [axis, across] of [
    ["horizontal", 1],
    ["vertical", 0],
  ]) {
    const all = inPairs(frame.strips[axis]).map((ends) => ends.map((t) => frame.points[t]));
    const strips = all.filter(([p, q]) => p[1 - across] < q[1 - across]);
    const style = { name: `${axis} strip`, colour: COLOURS[axis], frame };
    const isFlat = ([p, q]) => p[across] === q[across];
    areas.push({ ...style, shapes: strips.filter((ends) => !isFlat(ends)).map(outline) });
    lines.push({ ...style, shapes: strips.filter(isFlat), width: 4 });
  }
  const beneath = areas[0].shapes.map((shape) => [...shape, shape[0]]);
  return [...areas, { colour: COLOURS.interval, frame, shapes: beneath, width: 0.4 }, ...lines];
});

const staircaseLayer = remembered((frame) => {
  const shapes = frame.staircases.map((flat) => outline(inPairs(flat)));
  return { name: "staircase", colour: COLOURS.staircase, frame, shapes };
});

function directionLayers(frame, { step, side }) {
  if (step === "strips") return stripLayers(frame);
  const layers = [staircaseLayer(frame), ...stripLayers(frame)];
  if (step === "staircases") return layers;
  const chosen = frame.sides[sideOf(frame, side)];
  const lines = (key, name, colour, width) => ({
    name,
    colour,
    frame,
    width,
    shapes: linesOf(parsed(chosen[key])),
  });
  const held = lines("side", "side network", COLOURS.network, 2.6);
  if (step === "side") return [...layers, held];
  const added = lines("completion", "added", COLOURS.added, 0.8);
  return [...layers, added, held, lines("switches", "switch", COLOURS.fault, 1.4)];
}

function wholeLayers(step, shown) {
  const isWhole = (step === "network" ? served : frames).every((frame) => shown.includes(frame));
  const style = isWhole
    ? { name: step, colour: COLOURS.network }
    : { name: "the rest", colour: COLOURS.hidden };
  // Each segment is a horizontal of exactly one frame.
  const layers = frames.map((frame) => {
    const shapes = piecesOf(parsed(frame[step]).horizontal, "horizontal");
    return { ...style, frame, shapes, width: 1 };
  });
  for (const frame of isWhole ? [] : shown) {
    const [name, part] =
      step === "union"
        ? ["shortest completion", parsed(frame.sides[frame.shortest].completion)]
        : ["on a path of these directions", serving(parsed(frame.network), frame)];
    layers.push({ name, colour: COLOURS.network, frame, shapes: linesOf(part), width: 1 });
  }
  return layers;
}

/** Straight lines, dashed so that they pass for no part of the network. */
export function chordLayer(pairs, width) {
  const shapes = pairs.map((ends) => ends.map((t) => home.points[t]));
  const style = { name: "wanted pair", colour: COLOURS.wanted, dashes: [2, 6], isStray: true };
  return { ...style, frame: home, shapes, width };
}

function strayLayer(shapes, width) {
  const style = { name: "illegal segment", colour: COLOURS.fault, frame: home, isStray: true };
  return { ...style, shapes: state.step === "network" ? shapes : [], width };
}

/** The illegal segment that the verdict names. */
export function faultLayer() {
  return strayLayer(data.segmentAtFault ? strays.slice(-1) : [], 4);
}

export function stepLayers() {
  const shown = shownFrames();
  if (!isPerDirection()) {
    const chords = chordLayer(state.hasChords ? listedPairs : [], 1);
    return [chords, ...wholeLayers(state.step, shown), strayLayer(strays, 1)];
  }
  // Like layers go together, so that no direction's areas cover the lines of another.
  const stacks = shown.map((frame) => directionLayers(frame, state));
  return (stacks[0] ?? []).flatMap((_, level) => stacks.map((stack) => stack[level]));
}

// What each step shows, and how it is drawn.
//
// A layer is { name, colour, frame, shapes, width }. A shape lists its corners, as ranks in the
// frame. Without a width it is filled, and opaquely: colours that blend would mislead.

import { networkOf, pointOn, servingPart } from "./paths.js";
import { inPlane } from "./view.js";

// From the palette of Okabe and Ito, as in the still pictures.
export const COLOURS = {
  network: "#0072b2",
  added: "#000000",
  fault: "#d55e00",
  path: "#009e73",
  interval: "#e69f00",
  hidden: "#dddddd",
  horizontal: "#f8e2b3",
  vertical: "#c4e5f7",
  staircase: "#ebc9dc",
};
const BATCH = 100; // shapes between two pauses

export function inPairs(flat) {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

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

function wholeLayers(frames, { step, shown }, isWhole) {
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

/** `isWhole` says that no direction which the network is meant for is hidden. */
export function layersOf(frames, state, isWhole) {
  const { step, shown } = state;
  if (step === "network" || step === "union") {
    return wholeLayers(frames, state, isWhole);
  }
  // Like layers go together, so that no direction's areas cover the lines of another.
  const stacks = shown.map((frame) => directionLayers(frame, state));
  return (stacks[0] ?? []).flatMap((_, level) => stacks.map((stack) => stack[level]));
}

function isSeen(shape, { meets }) {
  const [low, high] = [[...shape[0]], [...shape[0]]];
  for (const [x, y] of shape) {
    [low[0], low[1]] = [Math.min(low[0], x), Math.min(low[1], y)];
    [high[0], high[1]] = [Math.max(high[0], x), Math.max(high[1], y)];
  }
  return meets(low, high);
}

/** Draws a layer, with lines `pen` times their width, and pauses after each batch of shapes. */
export function* paintLayer(context, view, layer, pen) {
  const { frame, shapes, colour, width, opacity = 1, dashes = [] } = layer;
  const projection = view.projection(frame);
  for (let start = 0; start < shapes.length; start += BATCH) {
    context.beginPath();
    for (const shape of shapes.slice(start, start + BATCH)) {
      const pixels = layer.isStray
        ? view.cut(...shape.map((end) => inPlane(frame, end)))
        : isSeen(shape, projection) && shape.map(projection.place);
      if (!pixels) continue;
      context.moveTo(...pixels[0]);
      for (const pixel of pixels.slice(1)) context.lineTo(...pixel);
    }
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, globalAlpha: opacity });
    if (width) {
      context.lineWidth = width * pen;
      context.setLineDash(dashes);
      context.stroke();
      context.setLineDash([]);
    } else context.fill();
    context.globalAlpha = 1;
    yield;
  }
}

export function* paintDots(context, pixels, radius, colour) {
  context.fillStyle = colour;
  for (const [i, [x, y]] of pixels.entries()) {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    if (i % (4 * BATCH) === 0) yield;
  }
}

export function paintText(context, text, [x, y], colour, font) {
  Object.assign(context, { font, fillStyle: colour, strokeStyle: "white", lineWidth: 3 });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** The unit ball, with the cones of the shown directions shaded. */
export function paintBall(canvas, vertices, shown) {
  const context = canvas.getContext("2d");
  const half = canvas.width / 2;
  const corners = vertices.map(([x, y]) => [half * (1 + 0.95 * x), half * (1 - 0.95 * y)]);
  context.clearRect(0, 0, canvas.width, canvas.height);
  Object.assign(context, { strokeStyle: "#777777", lineWidth: corners.length > 32 ? 0.2 : 1.5 });
  corners.forEach((corner, k) => {
    const isShown = shown.some(({ direction }) => direction === k % (corners.length / 2));
    context.fillStyle = isShown ? COLOURS.interval : "white";
    context.beginPath();
    for (const point of [[half, half], corner, corners[(k + 1) % corners.length]])
      context.lineTo(...point);
    context.closePath();
    context.fill();
    context.stroke();
  });
}

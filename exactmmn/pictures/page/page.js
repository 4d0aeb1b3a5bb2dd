// The state of the page, and what each control does to it.

import { pointText, withDecimals } from "./exact.js";
import { listen, ZOOM_STEP } from "./gestures.js";
import {
  COLOURS,
  inPairs,
  layersOf,
  linesOf,
  networkAt,
  outline,
  paintBall,
  paintDots,
  paintLayer,
  paintText,
} from "./layers.js";
import { Painter } from "./painter.js";
import {
  element,
  made,
  STEPS,
  showLegend,
  showPair,
  showRows,
  showStep,
  showTip,
  terminalText,
} from "./panel.js";
import { isOn, shortestPath } from "./paths.js";
import { inPlane, View } from "./view.js";

const NEAR = 10; // pixels from the pointer, within which a point is meant
const CROWD = 1000; // terminals, past which a path needs a white edge to be seen
const MOST_LABELS = 300; // in view; they appear on zooming in

const data = JSON.parse(element("data").textContent);
const frames = data.frames.map((frame, direction) => ({
  ...frame,
  direction,
  along: data.ball[direction],
  up: data.ball[direction + 1],
  points: inPairs(frame.terminals),
}));
const [home] = frames;
const places = home.points.map((point) => inPlane(home, point));
const strays = inPairs(inPairs(home.stray));
const served = data.direction === null ? frames : [frames[data.direction]];
const canvas = element("picture");
const painter = new Painter(canvas, paintPicture, paintOverlay);

// A whole network is first shown whole, and the steps before it one direction at a time.
const choices = { network: new Set(served), union: new Set(frames), steps: new Set([served[0]]) };
const state = { step: data.step, side: data.side, shown: [], chosen: data.pair ?? [null, null] };
let layers = [];
let marks = []; // the layers of the chosen pair and of the fault
let covered = []; // the terminals beneath the chosen pair's path
let hovered = null;

function choice() {
  return choices[state.step] ?? choices.steps;
}

/** The pair in a frame where it rises. A legal segment has two, and either may hold its path. */
function findPair() {
  const [p, q] = state.chosen;
  if (p === null || q === null || p === q) return null;
  const rises = (low, high) => low[0] <= high[0] && low[1] <= high[1];
  const found = frames.flatMap((frame) => {
    const isForward = rises(frame.points[p], frame.points[q]);
    const [low, high] = (isForward ? [p, q] : [q, p]).map((t) => frame.points[t]);
    if (!rises(low, high)) return [];
    const network = networkAt(frame, state);
    const { corners, reached } = network ? shortestPath(network, low, high) : {};
    return [
      { frame, low, high, reached, isForward, corners: isForward ? corners : corners?.reverse() },
    ];
  });
  const shown = found.filter(({ frame }) => state.shown.includes(frame));
  const tried = shown.length ? shown : found;
  const directions = found.map(({ frame }) => frame.direction);
  return { ...(tried.find(({ corners }) => corners) ?? tried[0]), directions };
}

function pairLayers({ frame, low, high, corners, reached, isForward }) {
  const box = outline([low, high]);
  const interval = { name: "interval of p and q", colour: COLOURS.interval, frame };
  const path = corners
    ? { name: "shortest path", shapes: [corners] }
    : { name: `reached from ${isForward ? "p" : "q"}`, shapes: reached ? linesOf(reached) : [] };
  const isLegal = low[0] === high[0] || low[1] === high[1];
  const hasRegions = choice() === choices.steps; // with whose colours a fill would blend
  return [
    ...(isLegal || hasRegions ? [] : [{ ...interval, shapes: [box], opacity: 0.2 }]),
    isLegal
      ? { ...interval, shapes: [[low, high]], width: 12, opacity: 0.35 }
      : { ...interval, shapes: [[...box, low]], width: 1.5, dashes: [6, 5] },
    { colour: "white", frame, shapes: corners && places.length > CROWD ? [corners] : [], width: 7 },
    { ...path, colour: COLOURS.path, frame, width: corners ? 4 : 2.5 },
  ];
}

function strayLayers(shapes, width) {
  const style = { name: "illegal segment", colour: COLOURS.fault, frame: home, isStray: true };
  return state.step === "network" ? [{ ...style, shapes, width }] : [];
}

function* paintPicture(context, view) {
  const seen = places.map((place, t) => [view.toScreen(place), t]).filter(([at]) => view.holds(at));
  // Lines thin out as they crowd, and many that cross the view belong to terminals outside it.
  const crowd = Math.sqrt(Math.max(seen.length, 1) * places.length);
  const pen = Math.min(2, Math.max(0.12, 9 * crowd ** -0.42));
  for (const layer of layers) yield* paintLayer(context, view, layer, pen);
  const radius = Math.min(4, Math.max(0.9, 16 * seen.length ** -0.3));
  yield* paintDots(
    context,
    seen.map(([at]) => at),
    radius,
    "black",
  );
  if (!element("labels").checked || seen.length > MOST_LABELS) return;
  for (const [[x, y], t] of seen) {
    const text = (data.labels?.[t] ?? `${t + 1}`).slice(0, 60);
    paintText(context, text, [x + 6, y - 6], "#333333", "12px sans-serif");
  }
}

function paintOverlay(context, view) {
  const finish = (pauses) => Array.from(pauses);
  for (const layer of marks) finish(paintLayer(context, view, layer, 1));
  const dots = covered.map((place) => view.toScreen(place)).filter((at) => view.holds(at));
  finish(paintDots(context, dots, 3.5, "black"));
  namedPoints().forEach((place, i) => {
    const [x, y] = place ? view.toScreen(place) : [];
    if (!view.holds([x, y])) return;
    finish(paintDots(context, [[x, y]], 5.5, COLOURS.fault));
    paintText(context, "pq"[i], [x - 18, y - 9], "black", "italic bold 16px serif");
  });
  if (hovered) finish(paintDots(context, [hovered], 4, COLOURS.interval));
}

/** Where p and q are: the chosen terminals, or else the ends of the segment at fault. */
function namedPoints() {
  if (data.segmentAtFault && state.step === "network" && state.chosen.every((t) => t === null)) {
    return strays.at(-1).map((end) => inPlane(home, end));
  }
  return state.chosen.map((t) => places[t]);
}

function updatePair() {
  const pair = findPair();
  const fault = data.segmentAtFault ? strayLayers(strays.slice(-1), 4) : [];
  marks = [...fault, ...(pair ? pairLayers(pair) : [])];
  covered = pair?.corners ? places.filter((_, t) => isOn(pair.corners, pair.frame.points[t])) : [];
  showPair(data, state, pair);
  showLegend([...layers, ...marks]);
  element("to-pair").disabled = !namedPoints().every(Boolean);
  painter.refresh();
}

function update() {
  state.shown = frames.filter((frame) => choice().has(frame));
  const wanted = state.step === "network" ? served : frames;
  const isWhole = wanted.every((frame) => choice().has(frame));
  layers = [...layersOf(frames, state, isWhole), ...strayLayers(strays, 1)];
  element("directions")
    .querySelectorAll("input")
    .forEach((box, k) => {
      box.checked = choice().has(frames[k]);
    });
  showStep(data, state);
  paintBall(element("ball"), data.ball, state.shown);
  painter.change();
  updatePair();
}

function choose(chosen) {
  state.chosen = chosen;
  chosen.forEach((t, i) => {
    element("pq"[i]).value = t === null ? "" : t + 1;
  });
  updatePair();
}

/** The index of the nearest of the places, if it is near the pixel, or -1. */
function nearest(count, placeOf, pixel) {
  const [x, y] = painter.view.toPlane(pixel);
  let [best, least] = [-1, NEAR ** 2];
  for (let i = 0; i < count; i++) {
    const [u, v] = placeOf(i);
    const square = ((u - x) * painter.view.scale) ** 2 + ((v - y) * painter.view.scale) ** 2;
    if (square < least) [best, least] = [i, square];
  }
  return best;
}

function terminalAt(pixel) {
  return nearest(places.length, (t) => places[t], pixel);
}

/** A terminal, or else a corner of something that is drawn. */
function pointAt(pixel) {
  const t = terminalAt(pixel);
  if (t >= 0)
    return {
      place: places[t],
      text: `${terminalText(data, t)}\n${withDecimals(data.terminals[t])}`,
    };
  const corners = [...marks, ...layers].flatMap((layer) => {
    layer.corners ??= layer.shapes.flat();
    const { frame, corners } = layer;
    const at = corners[nearest(corners.length, (i) => inPlane(frame, corners[i]), pixel)];
    return at ? [{ place: inPlane(frame, at), text: withDecimals(pointText(frame, at)) }] : [];
  });
  return corners[nearest(corners.length, (i) => corners[i].place, pixel)];
}

function hover(pixel) {
  const point = pixel && pointAt(pixel);
  if (point || hovered) painter.refresh();
  hovered = point ? painter.view.toScreen(point.place) : null;
  showTip(point ? point.text : null, pixel);
}

function click(pixel) {
  const t = terminalAt(pixel);
  const [p, q] = state.chosen;
  if (t >= 0) choose(p !== null && q === null && t !== p ? [p, t] : [t, null]);
}

function move(next) {
  hover(null);
  painter.move(next(painter.view));
}

function cornersOf(someLayers) {
  return someLayers.flatMap(({ frame, shapes }) => shapes.flat().map((at) => inPlane(frame, at)));
}

function showAll() {
  move((view) => view.around([...places, ...cornersOf(layers)], 0.84));
}

function showNamed() {
  const interval = state.chosen.includes(null) ? [] : marks.filter((layer) => !layer.isStray);
  move((view) => view.around([...namedPoints(), ...cornersOf(interval)], 0.6));
}

function buildControls() {
  for (const [value, [title]] of Object.entries(STEPS)) {
    if (value === "network" ? !home.network : !home.sides) continue;
    const onclick = () => {
      state.step = value;
      update();
    };
    element("steps").append(made("button", { type: "button", value, onclick }, title));
  }
  for (const frame of frames) {
    const onchange = ({ target }) => {
      choice()[target.checked ? "add" : "delete"](frame);
      update();
    };
    const title = `horizontal is along ${frame.vertices[0]}, vertical along ${frame.vertices[1]}`;
    const box = made("input", { type: "checkbox", onchange });
    element("directions").append(made("label", { title }, box, ` direction ${frame.direction}`));
  }
  ["p", "q"].forEach((id, i) => {
    element(id).max = places.length;
    element(id).oninput = ({ target }) => {
      state.chosen[i] = target.value && target.validity.valid ? target.valueAsNumber - 1 : null;
      updatePair();
    };
  });
  element("side").value = state.side;
  element("side").onchange = ({ target }) => {
    state.side = target.value;
    update();
  };
  element("labels").checked = data.labels !== null;
  element("labels").onchange = () => painter.change();
  element("clear").onclick = () => choose([null, null]);
  element("fit").onclick = showAll;
  element("to-pair").onclick = showNamed;
  element("zoom-in").onclick = () => move((view) => view.zoomed(ZOOM_STEP));
  element("zoom-out").onclick = () => move((view) => view.zoomed(1 / ZOOM_STEP));
  listen(canvas, { move, click, hover, keys: { 0: showAll, Escape: () => choose([null, null]) } });
}

document.title = `${data.heading.slice(0, 80)} - exactmmn`;
element("heading").textContent = data.heading;
element("heading").classList.toggle("fault", data.failed);
showRows("facts", data.facts);
buildControls();
painter.move(new View(canvas.clientWidth, canvas.clientHeight));
update();
choose(state.chosen);
(namedPoints().every(Boolean) ? showNamed : showAll)();
new ResizeObserver(() => {
  const { clientWidth: width, clientHeight: height } = canvas;
  const { view } = painter;
  if (width === view.width && height === view.height) return;
  painter.move(view.resized(width, height));
  if (!view.width || !view.height) showAll(); // the page was opened out of sight
}).observe(canvas);

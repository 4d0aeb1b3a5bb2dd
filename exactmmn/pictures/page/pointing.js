// Reading coordinates off the picture: at a mouse or a finger, or point after point by key.

import { home, places } from "./data.js";
import { element } from "./elements.js";
import { pointText } from "./exact.js";
import { painter, picture, pointOut } from "./picture.js";
import { terminalText } from "./terminals.js";
import { inPlane } from "./view.js";

let pointed = null; // { frame, at } and, for a terminal, its index as `terminal`

const placeOf = ({ frame, at }) => inPlane(frame, at);
const terminalPoint = (t) => ({ frame: home, at: home.points[t], terminal: t });

function drawnCorners() {
  return [...picture.marks, ...picture.layers].map((layer) => {
    layer.corners ??= layer.shapes.flat();
    return layer;
  });
}

/** The index of the item that lies nearest to the pixel, if it is that near, or -1. */
function nearest(items, locate, pixel, near) {
  const { view } = painter;
  const [x, y] = view.toPlane(pixel);
  let [best, least] = [-1, near ** 2];
  items.forEach((item, i) => {
    const [u, v] = locate(item);
    const square = ((u - x) * view.scale) ** 2 + ((v - y) * view.scale) ** 2;
    if (square < least) [best, least] = [i, square];
  });
  return best;
}

/** A terminal, or else a corner of something that is drawn, unless that is much nearer. */
function pointAt(pixel, near) {
  const t = nearest(places, (place) => place, pixel, near);
  const [x, y] = t < 0 ? [Infinity, 0] : painter.view.toScreen(places[t]);
  const within = Math.min(near, Math.max(0, Math.hypot(x - pixel[0], y - pixel[1]) - 10));
  const found = (within ? drawnCorners() : []).flatMap(({ frame, corners }) => {
    const at = corners[nearest(corners, (corner) => inPlane(frame, corner), pixel, within)];
    return at ? [{ frame, at }] : [];
  });
  return found[nearest(found, placeOf, pixel, within)] ?? (t < 0 ? null : terminalPoint(t));
}

function showPoint(point) {
  const tip = element("tip");
  pointed = point;
  pointOut(point && placeOf(point));
  tip.hidden = !point;
  if (!point) return;
  const name = point.terminal === undefined ? "" : `${terminalText(point.terminal)}\n`;
  tip.textContent = name + pointText(point.frame, point.at, "\n");
  const { view } = painter;
  const [x, y] = view.toScreen(placeOf(point));
  const beside = (at, size, most) =>
    `${Math.max(0, at + 14 + size > most ? at - 14 - size : at + 14)}px`;
  tip.style.left = beside(x, tip.offsetWidth, view.width);
  tip.style.top = beside(y, tip.offsetHeight, view.height);
}

/** With no pixel, nothing is pointed at. */
export function pointTo(pixel, near) {
  showPoint(pixel && pointAt(pixel, near));
}

export function pointedTerminal() {
  return pointed?.terminal ?? null;
}

/** On to the next terminal or corner in view, from left to right; or back, with a step of -1. */
export function pointToNext(step) {
  const { view } = painter;
  const keyOf = (point) => {
    const [x, y] = view.toScreen(placeOf(point));
    // The odd offset keeps one point, as two frames round it, from falling into two pixels.
    const [column, row] = [x, y].map((at) => Math.floor(at + 0.137));
    return view.holds([x, y], 0) ? column * (view.height + 1) + row : null;
  };
  const byPixel = new Map();
  for (const { frame, corners } of drawnCorners()) {
    for (const at of corners) byPixel.set(keyOf({ frame, at }), { frame, at });
  }
  for (const point of places.map((_, t) => terminalPoint(t))) byPixel.set(keyOf(point), point);
  byPixel.delete(null);
  const keys = [...byPixel.keys()].sort((a, b) => step * (a - b));
  const next = pointed ? keys.indexOf(keyOf(pointed)) + 1 : 0;
  showPoint(byPixel.get(keys[next % keys.length]) ?? null);
}

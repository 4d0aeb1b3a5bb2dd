// Where the view goes, and how it follows the size of the window.

import { places } from "./data.js";
import { MOST_LABELS } from "./labels.js";
import { canvas, namedPlaces, painter, picture } from "./picture.js";
import { pointTo } from "./pointing.js";
import { inPlane, View } from "./view.js";

const NEIGHBOURS = 20; // that are shown around a single terminal
const ROOM = 30; // pixels on each side of all that is shown, for its labels

let framing = null; // makes the wanted view from an empty one of the canvas's size

function frameWith(next) {
  framing = next;
  pointTo(null);
  painter.move(framing(new View(canvas.clientWidth || 1, canvas.clientHeight || 1)));
}

export function showView({ width, height, centre, scale }) {
  const view = new View(width, height, centre, scale);
  frameWith((empty) => view.resized(empty.width, empty.height));
}

export function move(next) {
  showView(next(painter.view));
}

function showAround(points, share) {
  frameWith((empty) => {
    const least = Math.min(empty.width, empty.height);
    return empty.around(points, Math.min(share, Math.max(0.5, 1 - (2 * ROOM) / least)));
  });
}

function cornersOf(layers) {
  return layers.flatMap(({ frame, shapes }) => shapes.flat().map((at) => inPlane(frame, at)));
}

export function showAll() {
  showAround([...places, ...cornersOf(picture.layers)], 0.84);
}

/** Goes to p and q, or to the one that is chosen. */
export function showNamed() {
  const named = namedPlaces().filter(Boolean);
  const interval = cornersOf(picture.marks.filter((layer) => !layer.isStray));
  const [[x, y]] = named;
  if (named.some(([u, v]) => u !== x || v !== y) || picture.pair) {
    showAround([...named, ...interval], 0.6);
    return;
  }
  const distances = Float64Array.from(places, ([u, v]) =>
    Math.max(Math.abs(u - x), Math.abs(v - y)),
  );
  const radius = distances.sort()[Math.min(NEIGHBOURS, places.length - 1)];
  showAround(
    [-radius, radius].map((step) => [x + step, y + step]),
    0.84,
  );
}

/** As `showNamed`, but a view in which they are easily seen already stays as it is. */
export function bringNamedIntoView() {
  const isSeen = (place) => painter.view.holds(painter.view.toScreen(place), -10);
  const named = namedPlaces().filter(Boolean);
  if (!named.length) return;
  if (!named.every(isSeen) || places.filter(isSeen).length > MOST_LABELS) showNamed();
}

export function followSize() {
  new ResizeObserver(() => {
    const { width, height } = painter.view;
    if (canvas.clientWidth !== width || canvas.clientHeight !== height) frameWith(framing);
  }).observe(canvas);
}

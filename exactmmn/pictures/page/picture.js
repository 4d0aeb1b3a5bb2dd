// What is in the picture now: the layers of the step, the terminals, and the marks on top.

import { paintDots, paintLayer, paintRing, paintText } from "./brush.js";
import { data, home, partnersOf, places, strays } from "./data.js";
import { paintLabels } from "./labels.js";
import { COLOURS, chordLayer, faultLayer, stepLayers } from "./layers.js";
import { Painter } from "./painter.js";
import { findPair, pairLayers } from "./pair.js";
import { isOn } from "./paths.js";
import { chosenEnds, state } from "./state.js";
import { inPlane } from "./view.js";

const NOTE_FONT = "bold 13px sans-serif";

export const canvas = document.getElementById("picture");
export const painter = new Painter(canvas, paintPicture, paintOverlay);
export const picture = {
  layers: [],
  marks: [], // the layers of the chosen pair and of the fault
  pair: null,
  covered: [], // the terminals beneath the chosen pair's path
  pointed: null, // the place whose coordinates are shown
};

export function updateLayers() {
  picture.layers = stepLayers();
  painter.change();
}

export function updateMarks() {
  const pair = findPair();
  const ends = state.chosen.filter((t) => t !== null);
  const chords = ends.length === 1 ? partnersOf(ends[0]).map((t) => [ends[0], t]) : [];
  picture.pair = pair;
  picture.marks = [faultLayer(), ...(pair ? pairLayers(pair) : [chordLayer(chords, 3)])];
  picture.covered = places.filter(
    (_, t) => pair?.corners && isOn(pair.corners, pair.frame.points[t]),
  );
  painter.refresh();
}

export function pointOut(place) {
  if (place || picture.pointed) painter.refresh();
  picture.pointed = place;
}

/** The ranks of the ends of the segment at fault, while no terminal takes the name p or q. */
export function faultyEnds() {
  const isShown = data.segmentAtFault && state.step === "network";
  return isShown && state.chosen.every((t) => t === null) ? strays.at(-1) : null;
}

/** Where p and q are. Either may be missing. */
export function namedPlaces() {
  return faultyEnds()?.map((end) => inPlane(home, end)) ?? chosenEnds().map((t) => places[t]);
}

function* paintPicture(context, view) {
  const seen = places.map((place, t) => [view.toScreen(place), t]).filter(([at]) => view.holds(at));
  // Lines thin out as they crowd, and many that cross the view belong to terminals outside it.
  const crowd = Math.sqrt(Math.max(seen.length, 1) * places.length);
  const pen = Math.min(2, Math.max(0.12, 9 * crowd ** -0.42));
  for (const layer of picture.layers) yield* paintLayer(context, view, layer, pen);
  const radius = Math.min(4, Math.max(0.9, 16 * seen.length ** -0.3));
  const dots = seen.map(([at]) => at);
  yield* paintDots(context, dots, radius, "black");
  paintLabels(context, view, seen);
}

function paintOverlay(context, view) {
  const finish = (pauses) => Array.from(pauses);
  const seen = (place) => (place && view.holds(view.toScreen(place)) ? [view.toScreen(place)] : []);
  const { marks, covered, pair, pointed } = picture;
  for (const layer of marks) finish(paintLayer(context, view, layer, 1));
  finish(paintDots(context, covered.flatMap(seen), 3.5, "black"));
  for (const at of seen(places[data.root])) paintRing(context, at, 8, COLOURS.wanted);
  for (const [x, y] of seen(pair?.stuck && inPlane(pair.frame, pair.stuck))) {
    paintRing(context, [x, y], 11, COLOURS.fault);
    paintText(context, "stuck", [x - 18, y + 26], "#333333", NOTE_FONT);
  }
  namedPlaces().forEach((place, i) => {
    for (const [x, y] of seen(place)) {
      finish(paintDots(context, [[x, y]], 5.5, COLOURS.fault));
      paintText(context, "pq"[i], [x - 20, y - 11], "black", "italic bold 16px serif");
    }
  });
  finish(paintDots(context, seen(pointed), 4, COLOURS.interval));
}

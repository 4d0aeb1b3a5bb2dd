// The texts beside the terminals. Each goes where it covers least of what is painted already.

import { paintText } from "./brush.js";
import { data } from "./data.js";
import { state } from "./state.js";
import { labelOf } from "./terminals.js";

export const MOST_LABELS = 300; // in view; they appear on zooming in
const LABEL_FONT = "12px sans-serif";
const LABEL_HEIGHT = 12;
const PALEST_INK = 170; // no channel of an area's colour is lower

function textOf(t, hasLabels) {
  const label = hasLabels ? labelOf(t).slice(0, 60) : "";
  if (t !== data.root) return label;
  return label ? `${label} (root)` : "root";
}

/** The boxes at the four corners of a point. The upper left is last, as p and q stand there. */
function boxesAround([x, y], width, gap) {
  const [right, left] = [x + gap, x - gap - width];
  const [above, below] = [y - gap - LABEL_HEIGHT + 1, y + gap - 1];
  return [
    [right, above],
    [right, below],
    [left, below],
    [left, above],
  ].map(([left, top]) => ({ left, top, right: left + width, bottom: top + LABEL_HEIGHT }));
}

function inkIn(context, { left, top, right, bottom }) {
  const sizes = [left, top, right - left, bottom - top].map((one) => one * devicePixelRatio);
  const bytes = context.getImageData(...sizes.map(Math.ceil)).data;
  let count = 0;
  for (let i = 0; i < bytes.length; i += 4) {
    if (Math.min(bytes[i], bytes[i + 1], bytes[i + 2]) < PALEST_INK) count += 1;
  }
  return count;
}

/** `seen` has the pixel and the index of each terminal. A text that fits nowhere waits for a zoom. */
export function paintLabels(context, view, seen) {
  const hasLabels = state.hasLabels && seen.length <= MOST_LABELS;
  const root = seen.filter(([, t]) => t === data.root);
  const others = hasLabels ? seen.filter(([, t]) => t !== data.root) : [];
  const taken = [];
  const areApart = (a, b) =>
    a.right + 3 < b.left || b.right + 3 < a.left || a.bottom <= b.top || b.bottom <= a.top;
  const isInside = (box) =>
    view.holds([box.left, box.top], 0) && view.holds([box.right, box.bottom], 0);
  context.font = LABEL_FONT;
  for (const [at, t] of [...root, ...others]) {
    const text = textOf(t, hasLabels);
    const { width } = context.measureText(text);
    if (!width) continue;
    const free = boxesAround(at, width, t === data.root ? 8 : 5).filter((box) =>
      taken.every((one) => areApart(one, box)),
    );
    const costs = free.map((box) => (isInside(box) ? inkIn(context, box) : Infinity));
    const box = free[costs.indexOf(Math.min(...costs))];
    if (!box) continue;
    taken.push(box);
    paintText(context, text, [box.left, box.bottom - 2], "#333333", LABEL_FONT);
  }
}

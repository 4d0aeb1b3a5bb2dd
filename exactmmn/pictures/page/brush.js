// Drawing layers, dots and texts on a canvas.

import { inPlane } from "./view.js";

const BATCH = 100; // shapes between two pauses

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
  const { frame, shapes, colour, width, isBeneath, dashes = [] } = layer;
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
    Object.assign(context, { strokeStyle: colour, fillStyle: colour });
    if (isBeneath) context.globalCompositeOperation = "darken"; // all that is darker stays as it is
    if (width) {
      context.lineWidth = width * pen;
      context.setLineDash(dashes);
      context.stroke();
      context.setLineDash([]);
    } else context.fill();
    context.globalCompositeOperation = "source-over";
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

/** Lines show through the text's pale edge. An opaque one would feign gaps in the network. */
export function paintText(context, text, [x, y], colour, font) {
  Object.assign(context, { font, fillStyle: colour, strokeStyle: "#ffffff90", lineWidth: 3 });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

export function paintRing(context, [x, y], radius, colour) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colour, lineWidth: 3 });
  context.stroke();
}

// The small figures of the panel: the ball, and the two axes of a direction.

import { paintText } from "./brush.js";
import { data } from "./data.js";
import { made, unbroken } from "./elements.js";
import { COLOURS } from "./layers.js";

const MOST_NUMBERED = 16; // cones, past which their numbers would collide
const FIGURE_FONT = "12px sans-serif";

/** A cleared context that measures from the middle, at twice the resolution of its pixels. */
function centred(canvas, width, height) {
  Object.assign(canvas, { width: 2 * width, height: 2 * height });
  const context = canvas.getContext("2d");
  context.setTransform(2, 0, 0, 2, width, height);
  return Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
}

function traced(context, points) {
  context.beginPath();
  for (const point of points) context.lineTo(...point);
}

/** The unit ball, with the cones of the shown directions shaded. */
export function paintBall(canvas, shown) {
  const context = centred(canvas, 110, 110);
  const corners = data.ball.map(([x, y]) => [52 * x, -52 * y]);
  const cones = corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]);
  const directionOf = (k) => k % (cones.length / 2);
  Object.assign(context, { strokeStyle: "#777777", lineWidth: cones.length > 32 ? 0.1 : 0.8 });
  cones.forEach((ends, k) => {
    const isShown = shown.some(({ direction }) => direction === directionOf(k));
    context.fillStyle = isShown ? COLOURS.interval : "white";
    traced(context, [[0, 0], ...ends, [0, 0]]);
    context.fill();
    context.stroke();
  });
  if (cones.length > MOST_NUMBERED) return;
  Object.assign(context, { font: FIGURE_FONT, fillStyle: "black" });
  cones.forEach(([u, v], k) => {
    context.fillText(directionOf(k), 0.34 * (u[0] + v[0]), 0.34 * (u[1] + v[1]));
  });
}

/** The axes as they lie in the picture, each with its name and those of its two ends. */
export function axesFigure({ direction, along, up, vertices }) {
  const caption = `Direction ${direction}: horizontal is along ${vertices[0]}, vertical along ${vertices[1]}.`;
  const canvas = made("canvas", { role: "img", ariaLabel: caption });
  const context = centred(canvas, 210, 130);
  for (const [[x, y], turn, colour, ahead, behind] of [
    [along, 1, "#9a6700", ["horizontal", "right"], ["left"]],
    [up, -1, COLOURS.network, ["vertical", "upper"], ["lower"]],
  ]) {
    const [u, v] = [x, -y].map((part) => part / Math.hypot(x, y));
    const at = (forward, aside) => [forward * u - turn * aside * v, forward * v + turn * aside * u];
    Object.assign(context, { strokeStyle: colour, lineWidth: 2 });
    traced(context, [at(-32, 0), at(32, 0), at(25, 4), at(32, 0), at(25, -4)]);
    context.stroke();
    // Each name leans away from the other axis, so that two close axes keep theirs apart.
    for (const [sign, lines] of [
      [1, ahead],
      [-1, behind],
    ]) {
      const [lean, middle] = [at(sign * 0.8, sign * 0.6), (lines.length - 1) / 2];
      const [left, top] = at(sign * 34, 0);
      lines.forEach((line, i) => {
        const place = [left + lean[0] * (20 + 44 * middle), top + lean[1] * (10 + 16 * middle)];
        paintText(context, line, [place[0], place[1] + 13 * (i - middle)], colour, FIGURE_FONT);
      });
    }
  }
  return made(
    "figure",
    { className: "beside" },
    canvas,
    made("figcaption", {}, ...unbroken(caption)),
  );
}

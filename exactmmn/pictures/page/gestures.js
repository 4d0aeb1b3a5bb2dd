// Mouse, touch and keys on the picture, turned into moves of the view, clicks and hovering.

const CLICK = 4; // pixels that a pointer may slip and still click
const KEY_STEP = 60;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const ZOOM_STEP = 1.6;

/** `move` takes a function from a view to the next. `hover` gets a pixel, or null. */
export function listen(canvas, { move, click, hover, keys }) {
  const pointers = new Map();
  const pixel = (event) => [event.offsetX, event.offsetY];
  const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
  let isDragging = false;

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    isDragging = pointers.size > 1;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixel(event)];
    if (!from) {
      hover(to);
      return;
    }
    isDragging ||= apart(from, to) > CLICK;
    if (!isDragging) return;
    const other = [...pointers.values()].find((at) => at !== from);
    pointers.set(event.pointerId, to);
    if (!other) move((view) => view.panned(to[0] - from[0], to[1] - from[1]));
    else if (apart(from, other) && apart(to, other)) {
      move((view) => view.zoomed(apart(to, other) / apart(from, other), other));
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !isDragging) click(pixel(event));
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => hover(null));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      const rate = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.003; // a touchpad's pinch
      move((view) => view.zoomed(Math.exp(-rate * pixels), pixel(event)));
    },
    { passive: false },
  );
  canvas.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) move((view) => view.panned(...ARROWS[key].map((sign) => sign * KEY_STEP)));
    else if (key === "+" || key === "=") move((view) => view.zoomed(ZOOM_STEP));
    else if (key === "-") move((view) => view.zoomed(1 / ZOOM_STEP));
    else if (key in keys) keys[key]();
    else return;
    event.preventDefault();
  });
}

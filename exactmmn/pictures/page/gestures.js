// Mouse and touch on the picture, and keys anywhere, turned into moves of the view, clicks and hovering.

// In pixels: how far a pointer may slip and still click, and how near it must be to mean a point.
const MOUSE = { slip: 4, near: 10 };
const FINGER = { slip: 10, near: 24 };
const KEY_STEP = 60;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const ZOOM_STEP = 1.6;

/**
 * `move` takes a function from a view to the next. `hover` gets a pixel, or null.
 * `click` and `hover` are told how near a point must be.
 */
export function listen(canvas, { move, click, hover, keys }) {
  const pointers = new Map();
  const pixel = (event) => [event.offsetX, event.offsetY];
  const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
  const aim = (event) => (event.pointerType === "touch" ? FINGER : MOUSE);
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
      hover(to, aim(event).near);
      return;
    }
    isDragging ||= apart(from, to) > aim(event).slip;
    if (!isDragging) return;
    const other = [...pointers.values()].find((at) => at !== from);
    pointers.set(event.pointerId, to);
    if (!other) move((view) => view.panned(to[0] - from[0], to[1] - from[1]));
    else if (apart(from, other) && apart(to, other)) {
      move((view) => view.zoomed(apart(to, other) / apart(from, other), other));
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !isDragging) click(pixel(event), aim(event).near);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "mouse") hover(null); // a finger leaves after every tap
  });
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
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.matches("input[type=text], select") && key !== "Escape") return;
    if (target !== canvas && key === "Enter") return;
    if (key in ARROWS) move((view) => view.panned(...ARROWS[key].map((sign) => sign * KEY_STEP)));
    else if (key === "+" || key === "=") move((view) => view.zoomed(ZOOM_STEP));
    else if (key === "-") move((view) => view.zoomed(1 / ZOOM_STEP));
    else if (key in keys) keys[key]();
    else return;
    event.preventDefault();
  });
}

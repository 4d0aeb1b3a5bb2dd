// Keeps the page smooth. A large picture is painted out of sight, a slice in each frame of the
// screen, while the last finished one is stretched to follow the pointer.

const SLICE = 10; // milliseconds of painting in one frame
const REST = 120; // milliseconds without a move, after which a slow picture is painted again

/** Reading a pixel from such a canvas finishes its drawing, so a slice's time can be measured. */
function hiddenContext() {
  return document.createElement("canvas").getContext("2d", { willReadFrequently: true });
}

function cleared(context, { width, height }) {
  const size = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  const { canvas } = context;
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  Object.assign(context, {
    fillStyle: "white",
    lineCap: "round",
    lineJoin: "round",
  });
  context.fillRect(0, 0, width, height);
  return context;
}

export class Painter {
  /** `picture(context, view)` is a generator that pauses often; `overlay` must be quick. */
  constructor(canvas, picture, overlay) {
    Object.assign(this, { canvas, picture, overlay });
    this.finished = { context: hiddenContext(), view: null };
    this.draft = { context: hiddenContext(), view: null };
    this.work = null;
    this.isSlow = false;
    this.isWaiting = false;
    this.movedAt = 0;
  }

  /** The same picture in another view. */
  move(view) {
    this.view = view;
    this.work = null;
    this.movedAt = performance.now();
    this.refresh();
  }

  /** Another picture: the finished one is no longer true, and the draft shows in its place. */
  change() {
    this.finished.view = null;
    this.work = null;
    this.refresh();
  }

  refresh() {
    this.canvas.setAttribute("aria-busy", "true");
    if (!this.isWaiting) requestAnimationFrame(() => this.frame());
    this.isWaiting = true;
  }

  frame() {
    this.isWaiting = false;
    const isMoving = this.isSlow && this.finished.view && performance.now() < this.movedAt + REST;
    if (this.finished.view !== this.view && !isMoving) this.paintSlice();
    const { view } = this;
    const shown = this.finished.view ? this.finished : this.draft;
    const context = cleared(this.canvas.getContext("2d"), view);
    const factor = view.scale / shown.view.scale;
    const [left, top] = view.toScreen(shown.view.toPlane([0, 0]));
    context.imageSmoothingEnabled = false;
    context.drawImage(
      shown.context.canvas,
      left,
      top,
      factor * shown.view.width,
      factor * shown.view.height,
    );
    this.overlay(context, view);
    if (this.finished.view === view) this.canvas.setAttribute("aria-busy", "false");
    else this.refresh();
  }

  paintSlice() {
    const deadline = performance.now() + SLICE;
    const { context } = this.draft;
    this.isSlow = this.work !== null;
    if (!this.work) {
      this.draft.view = this.view;
      this.work = this.picture(cleared(context, this.view), this.view);
    }
    while (!this.work.next().done) {
      context.getImageData(0, 0, 1, 1);
      if (performance.now() > deadline) {
        this.isSlow = true;
        return;
      }
    }
    [this.finished, this.draft, this.work] = [this.draft, this.finished, null];
  }
}

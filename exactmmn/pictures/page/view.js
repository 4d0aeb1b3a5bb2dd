// Which part of the plane is on the screen. These floats only draw.

const MARGIN = 20; // pixels past the edge of the screen, at which shapes are cut off
const FINEST = 1e-14; // of a pixel, over its distance from the origin; past that, floats jitter
const EXTREME = 1e145;

function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The point with these ranks, as floats in the plane. */
export function inPlane({ x, y, along, up }, [i, j]) {
  return [x[i] * along[0] + y[j] * up[0], x[i] * along[1] + y[j] * up[1]];
}

/** A view never changes; each move gives a new one. `scale` is in pixels for a unit. */
export class View {
  constructor(width, height, centre = [0, 0], scale = 1) {
    Object.assign(this, { width, height, centre, scale });
  }

  /** All that this view shows, on a screen of another size. */
  resized(width, height) {
    const factor = Math.min(width / this.width, height / this.height);
    return new View(width, height, this.centre, this.allowed(this.scale * factor));
  }

  /** The view in which the points fill this share of the screen. */
  around(points, share) {
    const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
      points.reduce(
        ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
        [Infinity, -Infinity],
      ),
    );
    const centre = [(left + right) / 2, (bottom + top) / 2];
    const scale = share * Math.min(this.width / (right - left), this.height / (top - bottom));
    const view = new View(this.width, this.height, centre, this.scale);
    return Number.isFinite(scale)
      ? new View(this.width, this.height, centre, view.allowed(scale))
      : view;
  }

  allowed(scale) {
    const finest = 1 / (FINEST * Math.hypot(...this.centre));
    return clamp(scale, 1 / EXTREME, Math.min(finest, EXTREME));
  }

  panned(right, down) {
    const [x, y] = this.centre;
    const centre = [x - right / this.scale, y + down / this.scale];
    return new View(this.width, this.height, centre, this.scale);
  }

  /** The point under the pixel stays there. */
  zoomed(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const scale = this.allowed(this.scale * factor);
    const view = new View(this.width, this.height, this.toPlane([x, y]), scale);
    return view.panned(x - this.width / 2, y - this.height / 2);
  }

  toScreen([x, y]) {
    const { width, height, centre, scale } = this;
    return [width / 2 + scale * (x - centre[0]), height / 2 - scale * (y - centre[1])];
  }

  toPlane([x, y]) {
    const { width, height, centre, scale } = this;
    return [centre[0] + (x - width / 2) / scale, centre[1] - (y - height / 2) / scale];
  }

  /** A negative margin asks for a pixel that is well inside. */
  holds([x, y], margin = MARGIN) {
    return -margin < x && x < this.width + margin && -margin < y && y < this.height + margin;
  }

  corners() {
    const [right, bottom] = [this.width + MARGIN, this.height + MARGIN];
    return [-MARGIN, right].flatMap((x) => [-MARGIN, bottom].map((y) => this.toPlane([x, y])));
  }

  /**
   * From ranks to pixels, for shapes whose sides follow the frame's axes. Holding each coordinate
   * to a box around the screen cuts such a shape off without moving what is seen of it.
   */
  projection({ x, y, along, up }) {
    const area = along[0] * up[1] - along[1] * up[0];
    const corners = this.corners();
    const xs = corners.map(([u, v]) => (u * up[1] - v * up[0]) / area);
    const ys = corners.map(([u, v]) => (v * along[0] - u * along[1]) / area);
    const [left, right, bottom, top] = [xs, ys].flatMap((all) => [
      Math.min(...all),
      Math.max(...all),
    ]);
    return {
      meets: ([i, j], [k, l]) => x[i] <= right && left <= x[k] && y[j] <= top && bottom <= y[l],
      place: ([i, j]) => {
        const [u, v] = [clamp(x[i], left, right), clamp(y[j], bottom, top)];
        return this.toScreen([u * along[0] + v * up[0], u * along[1] + v * up[1]]);
      },
    };
  }

  /** The pixels at the ends of what is seen of any segment, or null. */
  cut(start, end) {
    const corners = this.corners();
    let ends = [start, end];
    for (const axis of [0, 1]) {
      const all = corners.map((corner) => corner[axis]);
      const [low, high] = [Math.min(...all), Math.max(...all)];
      if (ends.every((p) => p[axis] < low) || ends.every((p) => p[axis] > high)) return null;
      const [p, q] = ends;
      const slope = (q[1 - axis] - p[1 - axis]) / (q[axis] - p[axis]);
      const near = Math.abs(p[axis] - low) < Math.abs(q[axis] - low) ? p : q;
      ends = ends.map((point) => {
        const at = clamp(point[axis], low, high);
        if (at === point[axis]) return point;
        const other = near[1 - axis] + slope * (at - near[axis]);
        return axis ? [other, at] : [at, other];
      });
    }
    return ends.map((point) => this.toScreen(point));
  }
}

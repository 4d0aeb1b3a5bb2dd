// Shortest paths, decided on ranks alone: in a frame they are the paths that go right and up.
//
// A point is [x, y]. A network is { horizontal, vertical }: two lists of pieces { line, start, end }.

const AXES = ["horizontal", "vertical"];
const [EMPTY, WAITING, REACHED] = [0, 1, 2];
const [OPENS, SOURCE, COLUMN, CLOSES] = [0, 1, 2, 3];

function eachAxis(make) {
  return { horizontal: make("horizontal"), vertical: make("vertical") };
}

/** The network of the flat lists that the page holds, in which no two pieces of a line touch. */
export function networkOf(lists) {
  return eachAxis((axis) => {
    const flat = lists[axis];
    const pieces = [];
    for (let i = 0; i < flat.length; i += 3) {
      const [line, one, other] = flat.slice(i, i + 3);
      pieces.push({ line, start: Math.min(one, other), end: Math.max(one, other) });
    }
    const merged = [];
    for (const piece of pieces.sort((a, b) => a.line - b.line || a.start - b.start)) {
      const last = merged.at(-1);
      if (last?.line !== piece.line || last.end < piece.start) merged.push(piece);
      else last.end = Math.max(last.end, piece.end);
    }
    return merged;
  });
}

export function pointOn(axis, line, at) {
  return axis === "horizontal" ? [at, line] : [line, at];
}

function within(network, low, high) {
  return eachAxis((axis) => {
    const [along, across] = axis === "horizontal" ? [0, 1] : [1, 0];
    return network[axis]
      .filter(({ line }) => low[across] <= line && line <= high[across])
      .filter(({ start, end }) => start <= high[along] && low[along] <= end)
      .map(({ line, start, end }) => ({
        axis,
        line,
        start: Math.max(start, low[along]),
        end: Math.min(end, high[along]),
        entry: null,
        from: null,
      }));
  });
}

/**
 * The pieces in the box from low to high. Each that a path from a source reaches has the first
 * such place as its `entry`, and the piece that leads there as `from`. One sweep from left to right.
 */
function reach(network, sources, low, high) {
  const pieces = within(network, low, high);
  const events = [
    ...pieces.horizontal.map((piece) => [piece.start, OPENS, piece.line, piece]),
    ...pieces.horizontal.map((piece) => [piece.end, CLOSES, piece.line, piece]),
    ...pieces.vertical.map((piece) => [piece.line, COLUMN, piece.start, piece]),
    ...sources.map(([x, y]) => [x, SOURCE, y]),
  ].sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const bottom = low[1];
  const states = new Uint8Array(high[1] - bottom + 1);
  const held = new Array(states.length);
  const first = (state, from, to) => {
    const index = states.subarray(from - bottom, to - bottom + 1).indexOf(state);
    return index < 0 ? Infinity : from + index;
  };
  const enter = (y, x, from) => {
    states[y - bottom] = REACHED;
    Object.assign(held[y - bottom], { entry: x, from });
  };
  let here = { x: null, sources: [] };
  for (const [x, kind, y, piece] of events) {
    if (x !== here.x) here = { x, sources: [] };
    if (kind === OPENS) {
      states[y - bottom] = WAITING;
      held[y - bottom] = piece;
    } else if (kind === CLOSES) {
      states[y - bottom] = EMPTY;
    } else if (kind === SOURCE) {
      here.sources.push(y);
      if (states[y - bottom] === WAITING) enter(y, x, null);
    } else {
      const source = here.sources.find((at) => y <= at && at <= piece.end) ?? Infinity;
      const entry = Math.min(source, first(REACHED, y, piece.end));
      if (entry === Infinity) continue;
      Object.assign(piece, { entry, from: entry === source ? null : held[entry - bottom] });
      for (
        let row = first(WAITING, entry, piece.end);
        row < Infinity;
        row = first(WAITING, row, piece.end)
      ) {
        enter(row, x, piece);
      }
    }
  }
  return pieces;
}

/** The corners of a shortest path from low to high, or null; and all that such paths can reach. */
export function shortestPath(network, low, high) {
  const pieces = reach(network, [low], low, high);
  const entered = eachAxis((axis) => pieces[axis].filter(({ entry }) => entry !== null));
  const reached = eachAxis((axis) => entered[axis].map((one) => ({ ...one, start: one.entry })));
  const same = (p, q) => p[0] === q[0] && p[1] === q[1];
  let piece = AXES.flatMap((axis) => entered[axis]).find(({ axis, line, end }) =>
    same(pointOn(axis, line, end), high),
  );
  if (!piece) return { corners: null, reached };
  const corners = [high];
  for (; piece; piece = piece.from) {
    const corner = pointOn(piece.axis, piece.line, piece.entry);
    if (!same(corner, corners.at(-1))) corners.push(corner);
  }
  return { corners: corners.reverse(), reached };
}

/** The reached points beyond which nothing is reached. If no path leaves `low`, that is one. */
export function deadEnds(reached, low) {
  const ends = AXES.flatMap((axis) =>
    reached[axis].map(({ line, end }) => pointOn(axis, line, end)),
  );
  const found = [];
  for (const end of [low, ...ends].sort((a, b) => b[0] - a[0] || b[1] - a[1])) {
    if (!found.length || end[1] > found.at(-1)[1]) found.push(end);
  }
  return found;
}

/** The part of the network that lies on a shortest path between two terminals of this frame. */
export function servingPart(network, terminals, [right, top]) {
  const turned = eachAxis((axis) =>
    network[axis].map(({ line, start, end }) => ({ line: -line, start: -end, end: -start })),
  );
  const opposite = terminals.map(([x, y]) => [-x, -y]);
  const forward = reach(network, terminals, [0, 0], [right, top]);
  const backward = reach(turned, opposite, [-right, -top], [0, 0]);
  return eachAxis((axis) =>
    forward[axis].flatMap(({ line, entry }, i) => {
      const exit = backward[axis][i].entry;
      return entry !== null && exit !== null && entry < -exit
        ? [{ line, start: entry, end: -exit }]
        : [];
    }),
  );
}

/** Whether the point lies on the path with these corners. */
export function isOn(corners, [x, y]) {
  const isBetween = (p, q) => (p[0] - x) * (q[0] - x) <= 0 && (p[1] - y) * (q[1] - y) <= 0;
  return corners.some((corner, i) => i > 0 && isBetween(corners[i - 1], corner));
}

"""The grid of the terminals' lines in frame 0, and the paths that a network on it must hold.

A position is a *level*: the number of a column (axis 0) or of a row (axis 1). Arrays with two rows
hold one for each axis. A segment *along* axis 0 is horizontal, so its line is a level of axis 1.
"""

from dataclasses import dataclass

import numpy as np

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.staircases import Staircases
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.solvers.routes import boxes_of, strip_ends
from exactmmn.solvers.setbacks import Stopped

PAIR = 3  # the kind of a chosen pair, which pays on all its edges
BOX = 2  # the kind of a staircase terminal; that of a strip is the axis along which it runs
MOST_EDGES = 2_000_000  # in the model, and in the leaves of one tree; each takes about 1.5 kB


class Stuck(Stopped):
    def __init__(self) -> None:
        super().__init__(
            "the model grew too large for the search, or floating point failed it; "
            "more time would not help, but fewer terminals might"
        )


@dataclass(frozen=True, eq=False)
class Demands:
    """Demand d is a monotone path from `source[:, d]` to `corner[:, d]`.

    In a box, the two *walls* through the corner cost nothing, and the path may end on them. With
    the stretches, these paths serve all pairs (`proofs/generating-pairs.md`).
    """

    coordinates: tuple[Array, Array]  # of each level, as encoded integers
    first: tuple[Array, Array]  # along each axis: where the stretch of each line starts
    last: tuple[Array, Array]  # and where it ends
    kind: Array
    source: Array
    corner: Array
    target_row: Array  # of a terminal in the corner's column, at or beyond the corner

    @staticmethod
    def of(frame: Frame) -> "Demands":
        """Nothing here depends on the order of the terminals."""
        at, (x, y) = _grid(frame)
        first, last = zip(_stretches(at[0], at[1]), _stretches(at[1], at[0]), strict=True)
        rising, falling = Frame.of(at[0], at[1]), Frame.of(at[0], -at[1])
        tables = [_strips(at, axis, rising, falling) for axis in (0, 1)]
        table = np.concatenate([*tables, _boxes(at, rising), _boxes(at, falling)], axis=1)
        if 4 * table.shape[1] > MOST_EDGES:  # each has a cell at least
            raise Stuck
        return Demands((x, y), first, last, table[0], table[1:3], table[3:5], table[5])

    @staticmethod
    def of_pairs(frame: Frame, pairs: Array) -> "Demands":
        """There are no stretches. A legal pair is a demand like any other."""
        at, (x, y) = _grid(frame)
        none, (p, q) = (np.zeros(len(y), np.int64), np.zeros(len(x), np.int64)), pairs.T
        return Demands((x, y), none, none, np.full(len(p), PAIR), at[:, p], at[:, q], at[1, q])

    def __len__(self) -> int:
        return len(self.kind)

    def stretches(self, axis: int) -> tuple[Array, Array, Array]:
        """Line, start and end of each segment between the outer terminals of one line."""
        line = np.flatnonzero(self.first[axis] < self.last[axis])
        return line, self.first[axis][line], self.last[axis][line]


def _grid(frame: Frame) -> tuple[Array, list[Array]]:
    """The levels of the terminals, and the coordinate of each level."""
    at = np.stack([levels(frame.x.at), levels(frame.y.at)])
    firsts = (np.unique(level, return_index=True)[1] for level in at)
    return at, [axis.at[first] for axis, first in zip((frame.x, frame.y), firsts, strict=True)]


def _stretches(along: Array, line: Array) -> tuple[Array, Array]:
    first, last = np.full(line.max() + 1, along.max()), np.zeros(line.max() + 1, np.int64)
    np.minimum.at(first, line, along)
    np.maximum.at(last, line, along)
    return first, last


def _strips(at: Array, axis: int, *frames: Frame) -> Array:
    """Line after line, each from its lower line to the next."""
    found = [strip_ends(frame.transposed() if axis else frame) for frame in frames]
    p, q = map(np.concatenate, zip(*found, strict=True))
    p, q = np.where(at[1 - axis, p] < at[1 - axis, q], (p, q), (q, p))
    table = np.stack([np.full(len(p), axis), *at[:, p], *at[:, q], at[1, q]])
    return table[:, np.argsort(at[1 - axis, p])]


def _boxes(at: Array, frame: Frame) -> Array:
    staircases = Staircases.of(frame)
    if staircases.largest**2 > MOST_EDGES:
        raise Stuck
    t, a, _, b, *_ = boxes_of(staircases)
    return np.stack([np.full(len(t), BOX), *at[:, t], at[0, a], at[1, b], at[1, a]])

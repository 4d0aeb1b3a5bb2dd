"""The long staircases of a problem, each in the frame in which its paths go left and down."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactmmn import limits
from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.table import DiscountedTable
from exactmmn.geometry.ball import change_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem

LONG = 20  # members; with fewer, a flow for each is quick, and can prove more
WHOLE = 44  # with more, a flow for each is beyond the usual effort


class Chain(NamedTuple):
    """Terminals that fall from left to right. The first and the last only give the near walls."""

    frame: int  # below 2m
    terminals: Array
    target: int  # below and left of them all. Its x is that of a far wall,
    beyond: int  # and this terminal's y that of the other.

    @property
    def members(self) -> Array:
        return self.terminals[1:-1]

    def placed(self, problem: Problem) -> Points:
        return change_frame(problem.ball, problem.terminals.take(self.terminals), None, self.frame)

    def splits(self, problem: Problem, discounts: list[Number] | None) -> Array:
        """Those of a best solution of its table. Discounts are listed as the checker does."""
        placed = self.placed(problem)
        amounts = Column.of(discounts or [mpq(0)] * (2 * len(placed)))
        x, y, off = map(np.asarray, encode([placed.x, placed.y, amounts], 8 * len(placed))[1])
        return DiscountedTable(x, y, *off.reshape(2, -1)).splits()

    def entry(self) -> dict[str, Any]:
        """As a table of the certificate."""
        return {
            "frame": self.frame,
            "members": self.members.tolist(),
            "walls": self.terminals[[0, -1]].tolist(),
            "target": self.target,
            "group": None,
        }


def long_staircases(staircases: dict[int, Staircases]) -> list[Chain]:
    """For all pairs, given the staircases of every direction."""
    chains = []
    for k, each in staircases.items():
        x, y = each.frame.x.order, each.frame.y.order
        for i in np.flatnonzero(_is_long(each.size)).tolist():
            near, column, row = int(each.sign[i] > 0), each.column[i], each.row[i]
            members = each.members[each.first[i] : each.first[i] + each.size[i]]
            terminals = np.r_[x[column + near], members, y[row + near]]
            far = int(x[column + 1 - near]), int(y[row + 1 - near])
            chains.append(Chain(k + len(staircases) * (1 - near), terminals, *far))
    return chains


def long_fronts(problem: Problem) -> list[Chain]:
    """For a root: sinks that fall along one slope, with no other sink in the zone below them."""
    chains, root, m = [], problem.root, problem.ball.directions
    assert root is not None
    for k in range(m if len(problem.terminals) > LONG else 0):
        placed = change_frame(problem.ball, problem.terminals, None, k)
        ranks = [levels(*encode([axis])[1]) for axis in (placed.x, placed.y)]
        for frame, sign in (k, 1), (k + m, -1):
            x, y = (sign * (rank - rank[root]) for rank in ranks)
            cone = np.flatnonzero((x >= 0) & (y >= 0) & (x + y > 0))
            cone = cone[np.lexsort((y[cone], x[cone]))]
            chains += [Chain(frame, cone[run], root, root) for run in _runs(x[cone], y[cone])]
    return chains


def _runs(x: Array, y: Array) -> Iterator[Array]:
    """Of points in the order by (x, y): long stretches of the layers, whose zones lie apart.

    Layer 0 has the points with none below and left of them, layer 1 those of the rest, and so on.
    No point of an earlier layer may lie right of a stretch's first point and above its last.
    """
    lowest: list[int] = []
    layer = np.zeros(len(y), np.int64)
    for i, height in enumerate(y.tolist()):
        layer[i] = depth = bisect_right(lowest, height)
        lowest[depth : depth + 1] = [height]
    for depth in np.flatnonzero(np.bincount(layer) - 2 > LONG).tolist():
        own, earlier = np.flatnonzero(layer == depth), np.flatnonzero(layer < depth)
        highest = np.maximum.accumulate(np.append(y[earlier], 0)[::-1])[::-1]
        floor = highest[np.searchsorted(x[earlier], x[own], "right")]
        first, last = np.arange(len(own)), np.searchsorted(-y[own], -floor, "right") - 1
        while last[a := int((last - first).argmax())] - a - 1 > LONG:
            if _is_long((b := last[a]) - a - 1):
                yield own[a : b + 1]
            last[:a], last[a:b] = np.minimum(last[:a], a), first[a:b]


def _is_long(size: Any) -> Any:
    return (size > LONG) & (size <= limits.STAIRCASE)

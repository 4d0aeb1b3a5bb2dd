"""The dynamic programme of one staircase, cell by cell (`proofs/staircase-table.md`)."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Literal

import numpy as np

from exactmmn.decomposition.table import Problems, _Table
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Staircase, Strip
from exactmmn.geometry.ball import Ball, change_frame, from_frame, in_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.scale import Scale, encode
from exactmmn.numbers.fields.field import Number, Point, Segment

Wall = Literal["near", "far"]
_TERMS_PER_TERMINAL = 64  # as in the solvers, which fill the same table


@dataclass(frozen=True)
class Split:
    """In the part between i and j, terminal k runs to the wall i, and k + 1 to the wall j.

    The cases are those of section 4 of the paper. In (a), k is i, so only the first terminal runs.
    In (b), k + 1 is j, so only the last one does. In (c), two neighbours run.
    """

    i: int
    j: int
    k: int
    case: Literal["a", "b", "c"]
    segments: tuple[Segment, ...]  # each from its terminal to the wall; it may have no length
    length: Number  # of these segments


@dataclass(frozen=True, kw_only=True, repr=False)
class Table:
    """Terminals 1 to s, each of which needs a shortest path to wall 0 or to wall s + 1.

    Once terminal t has run to a wall, its run is the wall t of the terminals beside it.
    """

    ball: Ball
    direction: int
    terminals: tuple[Point, ...]
    corner: Point  # where the two walls meet
    upper: bool
    mirrored: bool = False  # wall 0 is horizontal, as for the left and right sides

    def __repr__(self) -> str:
        return f"<Table of a staircase of {len(self.terminals)} terminals>"

    def cost(self, i: int, j: int) -> Number:
        """The least length that leads each terminal between i and j to the wall i or j."""
        scale, cells = self._filled
        return scale.number(cells.cost[self._cell(i, j, 0)])

    def split(self, i: int, j: int) -> Split:
        """The first choice that attains `cost(i, j)`. There must be a terminal between i and j."""
        k = int(self._filled[1].split[self._cell(i, j, 2)])
        at = self._placed
        runs = [(at[k], (at[i][0], at[k][1]))] * (k > i)
        runs += [(at[k + 1], (at[k + 1][0], at[j][1]))] * (k + 1 < j)
        return Split(
            i,
            j,
            k,
            "a" if k == i else "b" if k + 1 == j else "c",
            tuple((self._in_plane(p), self._in_plane(q)) for p, q in runs),
            sum(sum(p) - sum(q) for p, q in runs),
        )

    @property
    def length(self) -> Number:
        """The cost of the whole staircase."""
        return self.cost(0, len(self.terminals) + 1)

    @cached_property
    def splits(self) -> tuple[Split, ...]:
        """The choices that make up `length`, each before those that it leaves to be made."""
        chosen, parts = [], [(0, len(self.terminals) + 1)]
        while parts:
            i, j = parts.pop()
            if j - i > 1:
                chosen.append(split := self.split(i, j))
                parts += [(split.k + 1, j), (i, split.k)]
        return tuple(chosen)

    @property
    def walls(self) -> tuple[Segment, Segment]:
        """Wall 0 and wall s + 1, from the corner as far as a run can meet them."""
        (left, bottom), (_, top), (right, _) = (self._placed[t] for t in (0, 1, -2))
        ends = self._in_plane((left, top)), self._in_plane((right, bottom))
        return (self.corner, ends[0]), (self.corner, ends[1])

    @property
    def _frame(self) -> int:
        return self.direction + (0 if self.upper else self.ball.directions)

    @cached_property
    def _points(self) -> Points:
        """Positions 0 to s + 1, moved so that they fall, with the walls to the left and below."""
        given = Points.of([self.corner, *self.terminals, self.corner])
        placed = change_frame(self.ball, given, None, self._frame)
        return Points(placed.y, placed.x) if self.mirrored else placed

    @cached_property
    def _placed(self) -> list[Point]:
        return self._points.pairs()

    @cached_property
    def _filled(self) -> tuple[Scale, _Table]:
        points, size = self._points, len(self.terminals)
        scale, (x, y) = encode([points.x, points.y], _TERMS_PER_TERMINAL * len(points))
        problem = Problems(x, y, np.array([1]), np.array([size]), x[:1], y[:1])
        return scale, _Table(problem, slice(0, 1))

    def _in_plane(self, point: Point) -> Point:
        return from_frame(self.ball, self._frame, point[::-1] if self.mirrored else point)

    def _cell(self, i: int, j: int, least_gap: int) -> int:
        last = len(self.terminals) + 1
        are_integers = isinstance(i, Integral) and isinstance(j, Integral)
        if not (are_integers and 0 <= i <= j - least_gap and j <= last):
            order = f"0 <= i <= j{f' - {least_gap}' * (least_gap > 0)} and j <= {last}"
            raise InputError(f"the cell {quote((i, j))} does not exist: it needs {order}")
        return int(self._filled[1].row[i]) + j


def table_of(ball: Ball, k: int, staircase: Staircase, vertical: Wall, horizontal: Wall) -> Table:
    """A wall is a side of the strip: the near one faces the staircase."""

    def through(strip: Strip, wall: Wall) -> Point:
        if wall not in ("near", "far"):
            raise InputError(f'a wall is "near" or "far", not {quote(wall)}')
        return in_frame(ball, k, strip.end if staircase.upper == (wall == "near") else strip.start)

    x, _ = through(staircase.crossing.vertical, vertical)
    _, y = through(staircase.crossing.horizontal, horizontal)
    return Table(
        ball=ball,
        direction=k,
        terminals=staircase.terminals[:: 1 if staircase.upper else -1],
        corner=from_frame(ball, k, (x, y)),
        upper=staircase.upper,
    )

"""The tables of a certificate, and where they lie: conditions 7 to 9 of its specification."""

from dataclasses import dataclass

import numpy as np

from exactmmn import limits
from exactmmn.checker.bounds.certificate import Refuted, indices, members
from exactmmn.checker.bounds.tiles.data import Data
from exactmmn.checker.bounds.tiles.loads import Loads
from exactmmn.checker.bounds.tiles.overlaps import hulls, overlap, sweep_rows
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.geometry.ball import change_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, combine
from exactmmn.numbers.arrays.ranks import levels, paired
from exactmmn.numbers.arrays.scale import encode
from exactmmn.problem import Problem


@dataclass(frozen=True, eq=False)
class Table:
    frame: int
    chain: Array  # the first wall's terminal, the members, and the second wall's
    target: int
    group: int | None

    def __len__(self) -> int:
        return len(self.chain) - 2


def read_table(entry: object, plane: Plane, groups: int) -> Table:
    """Condition 7, but for the wanted pairs."""
    n = len(plane.problem.terminals)
    k, listed, walls, q, group = members(entry, "frame", "members", "walls", "target", "group")
    own, walls = indices(listed, "members", n), indices(walls, "walls", n)
    indices([k], "frame", 2 * plane.m)
    indices([q], "target", n)
    if group is not None and not (type(group) is int and 0 <= group < groups):
        raise Refuted("group must be null or the index of a group")
    if len(walls) != 2 or not 0 < len(own) <= limits.STAIRCASE:
        raise Refuted(f"it needs two walls, and from 1 to {limits.STAIRCASE} members")
    chain = np.r_[walls[0], own, walls[1]]
    (x, y), (target_x, target_y) = plane.place(k, chain), plane.place(k, q)
    if (np.diff(x[:-1]) <= 0).any() or (np.diff(y[1:]) >= 0).any():
        raise Refuted("its members must fall strictly from left to right, between its walls")
    if target_x > x[0] or target_y > y[-1]:
        raise Refuted("its target must be at or beyond both walls")
    return Table(k, chain, q, group)


def require_wanted(tables: list[Table], problem: Problem) -> None:
    if problem.kind != "all" and tables:
        pairs = np.concatenate([np.c_[t.chain[1:-1], np.full(len(t), t.target)] for t in tables])
        own, wanted = (paired(*np.sort(each, axis=1).T) for each in (pairs, problem.chosen))
        if not (is_wanted := np.isin(own, wanted)).all():
            found = pairs[is_wanted.argmin()].tolist()
            raise Refuted(f"the member and the target {found} are not a wanted pair")


class Zones:
    """Each zone is cut, across each of its two families, into a rectangle for each member.

    One side of that *slab* is the member's edge. Edges are numbered table after table: first the
    left edges of its members, and then their down edges.
    """

    def __init__(self, plane: Plane, data: Data, tables: list[Table]) -> None:
        ball, self._m, self._data = plane.problem.ball, plane.m, data
        points, count, slabs, families = [data.points], len(data.points), [], []
        for table in tables:
            placed = change_frame(ball, data.points.take(table.chain), None, table.frame)
            t, last = np.arange(1, len(table) + 1), np.full(len(table), len(table) + 1)
            first = np.zeros_like(t)
            for axis, (xs, ys) in enumerate(
                [([t - 1, t, t - 1], [t, last, last]), ([t, first, first], [t + 1, t, t + 1])]
            ):
                corners = Points(placed.x.take(np.ravel(xs)), placed.y.take(np.ravel(ys)))
                new, count = count + np.arange(len(corners)).reshape(3, -1), count + len(corners)
                points.append(change_frame(ball, corners, table.frame, None))
                slabs.append(np.r_[table.chain[None, t], new])
                families.append(np.full(len(t), (table.frame + axis) % self._m))
        every, axes = Points.concatenate(points), ball.vertices[: self._m]
        columns = (combine((x, every.y), (-y, every.x)) for x, y in axes)
        rank = np.array([levels(*encode([column])[1]) for column in columns])
        self._rank = np.r_[rank, -rank]  # as `Plane.rank`
        self._slabs = np.concatenate(slabs, axis=1)  # four corners; the edge joins the first two
        self._family = np.concatenate(families)

    def require_clear(self, loads: Loads, j: int, stretches: tuple[Array, Array]) -> None:
        """Condition 8, and what condition 9 says of stretches and other edges."""
        slabs, rows = self._slabs[:, self._family == j], sweep_rows(self._m, j)
        _, least, most = hulls(self._rank, self._data, loads, j, stretches)
        corners = self._rank[rows[:, None], slabs]
        least, most = np.c_[corners.min(axis=1), least], np.c_[corners.max(axis=1), most]
        if slabs.size and overlap(least, most) is not None:
            raise Refuted(f"along b_{j}, a zone meets a loaded tile, a stretch or another zone")
        start, end = self._along(j, *np.c_[slabs[:2], np.array(stretches)])
        order = np.argsort(start)
        if (end[order[:-1]] > start[order[1:]]).any():
            raise Refuted(f"along b_{j}, an edge overlaps a stretch or another edge")

    def edges_under(self, j: int, sides: tuple[Array, Array]) -> Array:
        """For each side of family j, the edge that it lies within, or -1. The edges are apart."""
        edges = np.flatnonzero(self._family == j)
        start, end = self._along(j, *self._slabs[:2, edges])
        order, (low, high) = np.argsort(start), self._along(j, *sides)
        edges, start, end = (np.append(-1, c[order]) for c in (edges, start, end))
        last = np.searchsorted(start, high) - 1
        meets = end[last] > low
        if (meets & ((low < start[last]) | (high > end[last]))).any():
            raise Refuted(f"along b_{j}, a loaded side reaches past the end of an edge")
        return np.where(meets, edges[last], -1)

    def _along(self, j: int, p: Array, q: Array) -> tuple[Array, Array]:
        """Keys for the ends of segments of family j, which order them line after line."""
        line, at = self._rank[j, p], self._rank[(j + 1) % self._m]
        return paired(line, np.minimum(at[p], at[q])), paired(line, np.maximum(at[p], at[q]))

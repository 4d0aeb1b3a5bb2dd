"""Each route's triangles fill its box (condition 2)."""

from dataclasses import dataclass

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles.data import Data
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import ranges


@dataclass(frozen=True, eq=False)
class Boxes:
    """A *use* is one triangle of one copy. A *node* is a point of a copy, and numbers its value."""

    copy: Array  # of each use; sorted
    triangle: Array
    nodes: Array  # three for each use
    node_copy: Array
    node_point: Array
    start: Array  # the node of each copy's p
    goals: Array  # the nodes that are goals; each copy has one at least

    @staticmethod
    def of(plane: Plane, data: Data) -> "Boxes":
        count, (frame, p, q, c) = len(data.points), data.routes.T
        (px, py), (qx, qy), (cx, cy) = (plane.place(frame, points) for points in (p, q, c))
        _require(
            data, (px < cx) & (cx <= qx) & (py < cy) & (cy <= qy), "needs p < c <= q in x and y"
        )

        if plane.problem.kind != "all":
            wanted, own = (
                np.sort(a, axis=1) @ [count, 1] for a in (plane.problem.chosen, np.c_[p, q])
            )
            _require(data, np.isin(own, wanted), "joins two terminals that are not a wanted pair")

        owner, tile = data.listed.T
        entry, triangle = ranges(
            (np.cumsum(data.tile_size) - data.tile_size)[tile], data.tile_size[tile]
        )
        copy = owner[entry]
        keys = data.corners[triangle] + count * copy[:, None]
        known, nodes = np.unique(keys.ravel(), return_inverse=True)
        node_copy, node_point = np.divmod(known, count)
        has_values = np.bincount(node_copy, minlength=len(p)) == data.value_count
        _require(data, has_values, "needs one value for each corner of its triangles")

        tail, head = nodes, nodes.reshape(-1, 3)[:, [1, 2, 0]].ravel()
        sides, times = np.unique(tail * len(known) + head, return_counts=True)
        _require(
            data, times == 1, "has a directed side twice", node_copy[sides // max(len(known), 1)]
        )
        is_rim = ~np.isin(head * len(known) + tail, sides, assume_unique=True)
        tail, head = tail[is_rim], head[is_rim]
        x, y = plane.place(frame[node_copy], node_point)
        is_inside = (px[node_copy] <= x) & (x <= cx[node_copy])
        is_inside &= (py[node_copy] <= y) & (y <= cy[node_copy])
        _require(data, is_inside, "has a corner outside its box", node_copy)
        walls = [at == wall[node_copy] for at, wall in ((x, px), (y, py), (x, cx), (y, cy))]
        on_border = np.any([wall[tail] & wall[head] for wall in walls], axis=0)
        _require(data, on_border, "has a gap between its triangles", node_copy[tail])
        start = tail[node_point[tail] == p[node_copy[tail]]]
        is_once = np.bincount(node_copy[start], minlength=len(p)) == 1
        _require(data, is_once, "has triangles that do not cover its box once")

        right, top = walls[2:]
        if plane.problem.kind != "all":  # a side on the target's line lets no path out
            right, top = right & (cx < qx)[node_copy], top & (cy < qy)[node_copy]
        is_goal = np.where((c == q)[node_copy], walls[2] & walls[3], right | top)
        goals = np.flatnonzero(is_goal)
        return Boxes(copy, triangle, nodes.reshape(-1, 3), node_copy, node_point, start, goals)


def _require(data: Data, holds: Array, fault: str, copy: Array | None = None) -> None:
    """`copy` tells whose each entry is, if there is not one for each copy."""
    if not holds.all():
        index = holds.argmin() if copy is None else copy[holds.argmin()]
        raise Refuted(f"the route {data.routes[index].tolist()} {fault}")

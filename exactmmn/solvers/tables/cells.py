"""The cells between two staircases that face each other under l1, as a group of the certificate.

A *cell* is the rectangle between two neighbours p and q of a chain. Their path helps the lower
staircase if it goes round the lower left corner, and the upper one if it goes round the other. Each
cell is cut in four, so that a split at its centre can bar one of these corners:

    p --0-- . --1-- .        Its *steps* are numbered as shown. Those on the border are halves of
    6       8       10       the edges of the two tables, or lie on a wall.
    . --2-- . --3-- .
    7       9       11
    . --4-- . --5-- q
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from exactmmn import limits
from exactmmn.geometry.ball import from_frame
from exactmmn.geometry.points import to_points
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.solvers.tables.chains import Chain

LOWER, UPPER = 0, -1  # the paths round a corner; a leaf that keeps one bars the other
PATHS = np.array(
    [[6, 7, 4, 5], [6, 2, 9, 5], [6, 2, 3, 11], [0, 8, 9, 5], [0, 8, 3, 11], [0, 1, 10, 11]]
)
# The tail and the head of each step, where the point in row v and column u is 3v + u.
_ENDS = [(3 * v + u, 3 * v + u + 1) for v in range(3) for u in range(2)]
_ENDS += [(3 * v + u, 3 * v + u + 3) for u in range(3) for v in range(2)]
_TRIANGLES = [at + corner for at in (0, 1, 3, 4) for corner in (0, 3, 4, 0, 4, 1)]


class Cell(NamedTuple):
    """It starts at this place of one chain, and at `other_place` of the one that faces it."""

    chain: int
    place: int
    other: int
    other_place: int

    def edges(self) -> list[tuple[int, int, int, tuple[int, int]]]:
        """For each side: the chain, the axis and the place of its edge, and its two steps."""
        return [
            (self.chain, 1, self.place, (6, 7)),
            (self.chain, 0, self.place + 1, (4, 5)),
            (self.other, 1, self.other_place, (10, 11)),
            (self.other, 0, self.other_place + 1, (0, 1)),
        ]


class Leaf(NamedTuple):
    kept: dict[int, int]  # for some cells, LOWER or UPPER
    room: Sequence[Number]  # for each step of each cell, what its path may be charged there


Tree: TypeAlias = list[int | Leaf]  # in preorder; a split is a cell, and LOWER comes first


def facing_cells(chains: list[Chain]) -> list[Cell]:
    seen, cells = dict[tuple[int, int], tuple[int, int]](), []
    for index, chain in enumerate(chains):
        for place, (p, q) in enumerate(pairwise(chain.terminals.tolist())):
            seen[p, q] = index, place
            if (q, p) in seen:
                cells.append(Cell(index, place, *seen[q, p]))
    return cells


def with_cells(
    problem: Problem, evidence: dict[str, Any], chains: list[Chain], cells: list[Cell], tree: Tree
) -> dict[str, Any]:
    """The evidence with one more group, of the cells' routes and the tables beside them."""
    known = [*problem.terminals, *to_points(evidence["points"], "point", limits.RESULT_DIGITS)]
    names = dict(zip(known, range(len(known)), strict=True))
    placed = [chain.placed(problem).pairs() for chain in chains]
    tiles, routes, grids = list(evidence["tiles"]), [], []
    for cell in cells:
        frame = chains[cell.chain].frame
        (x, y), (right, bottom) = placed[cell.chain][cell.place : cell.place + 2]
        xs, ys = (x, (x + right) / 2, right), (y, (y + bottom) / 2, bottom)
        points = (from_frame(problem.ball, frame, (u, v)) for v in ys for u in xs)
        grids.append(grid := [names.setdefault(point, len(names)) for point in points])
        routes.append([(frame + 3) % 4, grid[0], grid[8], grid[8], [len(tiles)]])
        tiles.append([grid[corner] for corner in _TRIANGLES])

    nodes = [
        [_values(node, index, np.argsort(grid)) for index, grid in enumerate(grids)]
        if isinstance(node, Leaf)
        else {"route": node, "point": grids[node][4]}
        for node in tree
    ]
    beside = {index for cell in cells for index in (cell.chain, cell.other)}
    group = {"group": len(evidence["groups"])}
    return {
        "points": [list(map(str, point)) for point in list(names)[len(problem.terminals) :]],
        "tiles": tiles,
        "groups": [*evidence["groups"], {"routes": routes, "tree": nodes}],
        "tables": [t | group if i in beside else t for i, t in enumerate(evidence["tables"])],
    }


def _values(leaf: Leaf, cell: int, order: Array) -> list[str]:
    """The potential is the least charge from p, on a way that avoids the barred corner."""
    barred, charge = {LOWER: 2, UPPER: 6, None: None}[leaf.kept.get(cell)], {0: 0}
    for step, (tail, head) in sorted(enumerate(_ENDS), key=lambda each: each[1]):
        if tail != barred:
            total = charge[tail] + leaf.room[len(_ENDS) * cell + step]
            charge[head] = min(total, charge.get(head, total))
    return [str(charge[point]) for point in order.tolist()]

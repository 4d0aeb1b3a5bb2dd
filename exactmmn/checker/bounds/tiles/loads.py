"""The slopes on each piece add up to at most 1 (conditions 3 and 4), and the climbs (7)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles.boxes import Boxes
from exactmmn.checker.bounds.tiles.data import Data
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.arrays.ranks import batches, paired, ranges, run_starts
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import status

_NEXT = [1, 2, 0]  # side i of a triangle goes from corner i to this one
_BATCH = 1 << 16


class Sides(NamedTuple):
    """An entry for each side and each copy that loads it. Its ends are in the order of b_j."""

    start: Array
    end: Array
    leaf: Array
    rise: Elements  # the load times the length


@dataclass(frozen=True, eq=False)
class Loads:
    """For each family: the triangles that make their tile loaded, and the sides with a load."""

    triangles: list[Array]
    sides: list[tuple[Array, Array]]  # their ends, in the order of b_j
    rises: list[Sides]

    @staticmethod
    def of(plane: Plane, data: Data, boxes: Boxes) -> "Loads":
        is_open = _open_pieces(plane, data, boxes)
        found = []
        for j in range(plane.m):
            status(f"checking the certificate: tiles, family {j}")
            found.append(_family(plane, data, boxes, is_open, j))
        return Loads(*map(list, zip(*found, strict=True)))


def climbs(data: Data, boxes: Boxes) -> Number:
    """The sum, over the groups, of the least sum of climbs in a leaf."""
    total = falls(data, boxes).maxima(data.group)
    return -sum(total.sums(np.zeros(len(total))).numbers(), mpq(0))


def falls(data: Data, boxes: Boxes) -> Elements:
    """For each leaf, the negated sum of its climbs."""
    owner = boxes.node_copy[boxes.goals]
    steps = data.values[boxes.start[owner]] - data.values[boxes.goals]
    return steps.maxima(owner).sums(data.leaf)


def _open_pieces(plane: Plane, data: Data, boxes: Boxes) -> Array:
    """For each use: whether each of its three sides, and then its interior, is not barred.

    A piece is inside an open half-plane if all its corners are in the closed one, and not all on
    the border.
    """
    is_open = np.ones((len(boxes.copy), 4), bool)
    first, stop = (np.searchsorted(boxes.copy, data.bars[:, 0], end) for end in ("left", "right"))
    for some in batches(stop - first, _BATCH):
        bar, use = ranges(first[some], stop[some] - first[some])
        copy, point, side = data.bars[some][bar].T[:, :, None]
        frame = data.routes[copy, 0]
        x, y = plane.place(frame, data.corners[boxes.triangle[use]])
        centre_x, centre_y = plane.place(frame, point)
        is_barred = np.ones((len(use), 4), bool)
        for depth in side * (centre_x - x), side * (y - centre_y):
            ends = depth, depth[:, _NEXT]
            is_barred[:, :3] &= (np.minimum(*ends) >= 0) & (np.maximum(*ends) > 0)
            is_barred[:, 3] &= depth.min(axis=1) >= 0
        row, piece = np.nonzero(is_barred)
        is_open[use[row], piece] = False
    return is_open


def _family(
    plane: Plane, data: Data, boxes: Boxes, is_open: Array, j: int
) -> tuple[Array, tuple[Array, Array], Sides]:
    frame, m, value = data.routes[boxes.copy, 0], plane.m, data.values
    axis = np.where(frame % m == j, frame, frame + 1) % (2 * m)
    text = data.text[boxes.nodes]
    uses = np.flatnonzero((axis % m == j) & (text != text[:, :1]).any(axis=1))  # not all level
    is_backward, triangle, nodes = axis[uses] >= m, boxes.triangle[uses], boxes.nodes[uses]
    leaf, corners, level = data.leaf[boxes.copy[uses]], data.corners[triangle], plane.level[j]

    # The slope along b_j, times twice the triangle's area.
    each, which = np.unique(triangle, return_inverse=True)
    (a, b, c), (at_a, at_b, at_c) = data.corners[each].T, (value[column] for column in nodes.T)
    to_b, to_c = ((level[end] - level[a])[which] for end in (b, c))
    slope = (at_b - at_a) * to_c - (at_c - at_a) * to_b
    rises = slope.signs() * np.where(is_backward, -1, 1) > 0
    inside = np.flatnonzero(rises & is_open[uses, 3])
    pieces, total = _totals(
        triangle[inside], leaf[inside], slope[inside].negated(is_backward[inside]), data
    )
    if (is_over := (total - plane.area[pieces]).signs() > 0).any():
        found = data.corners[pieces[is_over.argmax()]].tolist()
        raise Refuted(f"the slopes along b_{j} add up to more than 1 in the triangle {found}")

    # A side along b_j has its triangle's slope. The rise along it is that times its length.
    x, y = plane.place(j, corners)
    use, i = np.nonzero(rises[:, None] & is_open[uses, :3] & (y == y[:, _NEXT]))
    k = (i + 1) % 3
    i, k = np.where(x[use, i] < x[use, k], (i, k), (k, i))
    loaded = np.concatenate([triangle[inside], triangle[use]])
    _, once = np.unique(paired(nodes[use, i], nodes[use, k]), return_index=True)
    use, i, k = use[once], i[once], k[once]
    rise = (value[nodes[use, k]] - value[nodes[use, i]]).negated(is_backward[use])
    count = len(data.points)
    sides = Sides(corners[use, i], corners[use, k], leaf[use], rise)
    pieces, total = _totals(sides.start * count + sides.end, sides.leaf, rise, data)
    start, end = np.divmod(pieces, count)
    if (is_over := (total - plane.lengths(j, start, end)).signs() > 0).any():
        found = [int(ends[is_over.argmax()]) for ends in (start, end)]
        raise Refuted(f"the slopes along b_{j} add up to more than 1 on the side {found}")
    return loaded, (start, end), sides


def _totals(piece: Array, leaf: Array, load: Elements, data: Data) -> tuple[Array, Elements]:
    """The pieces, and for each the sum over the groups of the greatest total in a leaf."""
    order = np.lexsort((leaf, piece))
    piece, leaf, load = piece[order], leaf[order], load[order]
    opens = run_starts(piece) | run_starts(leaf)
    piece, group, load = piece[opens], data.group[leaf[opens]], load.sums(np.cumsum(opens))
    opens = run_starts(piece) | run_starts(group)
    piece, load = piece[opens], load.maxima(np.cumsum(opens))
    return piece[run_starts(piece)], load.sums(piece)

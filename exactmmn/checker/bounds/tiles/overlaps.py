"""No two loaded pieces of one family overlap (conditions 5 and 6). Only ranks are compared."""

from bisect import bisect_left
from functools import partial
from operator import le

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tiles.data import Data
from exactmmn.checker.bounds.tiles.loads import Loads
from exactmmn.checker.bounds.tiles.plane import Plane
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import ranges

_LEAVES, _LIES, _ENTERS = range(3)  # the events on one line, in their order


def require_apart(
    plane: Plane, data: Data, loads: Loads, j: int, stretches: tuple[Array, Array]
) -> None:
    start, end = map(np.concatenate, zip(loads.sides[j], stretches, strict=True))
    (low, line), (high, _) = plane.place(j, start), plane.place(j, end)
    order = np.lexsort((low, line))
    first, second = order[:-1], order[1:]
    if (clash := (line[first] == line[second]) & (high[first] > low[second])).any():
        point = start[second[clash.argmax()]]
        raise Refuted(f"loaded sides or a stretch overlap along b_{j}, at point {point}")

    tiles, least, most = hulls(plane.rank, data, loads, j, stretches)
    if len(tiles) and (hull := overlap(least, most)) is not None:
        raise Refuted(f"tile {tiles[hull]} is loaded along b_{j}, and meets another or a stretch")


def hulls(
    rank: Array, data: Data, loads: Loads, j: int, stretches: tuple[Array, Array]
) -> tuple[Array, Array, Array]:
    """The tiles loaded in family j, and for `overlap` their hulls and then the stretches."""
    rows, ends = sweep_rows(len(rank) // 2, j), np.cumsum(data.tile_size)
    tiles = np.unique(np.searchsorted(ends, loads.triangles[j], "right"))
    sizes = data.tile_size[tiles]
    _, triangles = ranges(ends[tiles] - sizes, sizes)
    corners, cuts = rank[rows, data.corners[triangles].ravel()], np.cumsum(sizes) - sizes
    least, most = (
        np.c_[outer.reduceat(corners, 3 * cuts, axis=1), rank[rows, points]]
        for outer, points in zip((np.minimum, np.maximum), stretches, strict=True)
    )
    return tiles, least, most


def sweep_rows(m: int, j: int) -> Array:
    """Of the ranks: first that of family j, and then those whose levels rise along b_j."""
    return (j - np.arange(m))[:, None] % (2 * m)


def overlap(least: Array, most: Array) -> int | None:
    """A hull with area whose interior meets another, or None. Each hull is a column of levels.

    Two hulls are apart exactly if a legal line separates them. A line along b_j sweeps the plane,
    and keeps the hulls that it crosses in a list, each wholly before the next.
    """
    lows, highs = least[1:].T.tolist(), most[1:].T.tolist()
    events = []
    for hull, (bottom, top) in enumerate(zip(least[0].tolist(), most[0].tolist(), strict=True)):
        events += (
            [(bottom, _ENTERS, hull), (top, _LEAVES, hull)]
            if bottom < top
            else [(top, _LIES, hull)]
        )

    def is_before(first: int, second: int) -> bool:
        return any(map(le, highs[first], lows[second]))

    def is_not_before(low: list[int], first: int) -> bool:
        return not any(map(le, highs[first], low))

    crossed: list[int] = []
    for _, event, hull in sorted(events):
        # Even in a list out of order, this is just after a hull that is before this one, or is 0.
        place = bisect_left(crossed, True, key=partial(is_not_before, lows[hull]))
        if event == _LEAVES:
            del crossed[crossed.index(hull, place)]
            if 0 < place < len(crossed) and not is_before(crossed[place - 1], crossed[place]):
                return crossed[place]
        elif place < len(crossed) and not is_before(hull, crossed[place]):
            return crossed[place]
        elif event == _ENTERS:
            crossed.insert(place, hull)
    return None

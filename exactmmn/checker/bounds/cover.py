"""The cover bound, computed afresh as a matching (`proofs/cover.md`).

Between neighbouring lines parallel to b_k there is at most one strip. Strips that use no reach in
common need disjoint stretches of k-segments, each as long as its extent.
"""

from itertools import islice

import numpy as np

from exactmmn.checker.bounds.certificate import confirm, members
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.integers import Array
from exactmmn.numbers.arrays.ranks import order, paired, ranges, run_starts, small_keys
from exactmmn.numbers.arrays.scale import encode, total
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem

THEOREM = "the cover bound (proofs/cover.md)"
KINDS = ("all", "direction")


def verify(data: object, problem: Problem) -> Number:
    (stated,) = members(data, "bound")
    return confirm(stated, cover_bound(problem))


def cover_bound(problem: Problem) -> Number:
    if (k := problem.direction) is not None:
        return _family(problem, k, True, False) + _family(problem, k + 1, False, True)
    return sum(_family(problem, k, True, True) for k in range(problem.ball.directions))


def _family(problem: Problem, k: int, forward: bool, backward: bool) -> Number:
    """The least length of k-segments that direction k (forward) and k - 1 (backward) need."""
    here = change_frame(problem.ball, problem.terminals, None, k)
    earlier = change_frame(problem.ball, problem.terminals, None, k - 1)
    scale, (along, along_earlier) = encode([here.x, earlier.y], 4 * len(here))
    (line,) = small_keys(*encode([here.y])[1])
    by_line = order(paired(line, *small_keys(along)))
    opens = run_starts(line[by_line])
    first, last = by_line[opens], by_line[np.append(opens[1:], True)]
    forced = total(along[last] - along[first])

    ahead = along[first[1:]] - along[last[:-1]]
    behind = along_earlier[first[:-1]] - along_earlier[last[1:]]
    is_ahead, is_behind = (ahead > 0) & forward, (behind > 0) & backward
    extents = np.where(is_ahead, ahead, np.where(is_behind, behind, 0))
    clashes = np.zeros(len(extents) + 1, bool)
    clashes[1:-1] = (is_ahead[1:] & is_behind[:-1]) | (is_behind[1:] & is_ahead[:-1])
    return scale.number(forced + _heaviest(extents, clashes))


def _heaviest(extents: Array, clashes: Array) -> int:
    """The greatest sum of extents that does not take both i - 1 and i where `clashes[i]` is true.

    Clashes form chains, which are solved apart: side by side while there are many, then in turn.
    """
    starts = np.flatnonzero(~clashes)
    place, stop, result = starts[:-1], starts[1:], 0
    best = without_last = np.zeros_like(extents, shape=len(place))
    while len(place) > integers.MANY // 4:
        without_last, best = best, np.maximum(best, without_last + extents[place])
        goes_on = place + 1 < stop
        result += total(best[np.flatnonzero(~goes_on)])
        kept = np.flatnonzero(goes_on)
        place, stop, best, without_last = (
            place[kept] + 1,
            stop[kept],
            best[kept],
            without_last[kept],
        )
    rest = iter(extents[ranges(place, stop - place)[1]].tolist())
    for count, high, low in zip(
        *(a.tolist() for a in (stop - place, best, without_last)), strict=True
    ):
        for extent in islice(rest, count):
            low, high = high, low + extent if low + extent > high else high
        result += high
    return result

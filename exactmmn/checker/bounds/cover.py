"""The cover bound, computed afresh as a matching (`proofs/cover.md`).

Between neighbouring lines parallel to b_k there is at most one strip. Strips that use no reach in
common need disjoint stretches of k-segments, each as long as its extent.
"""

import numpy as np

from exactmmn.checker.bounds.certificate import Problem, confirm, members
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.ranks import paired, run_starts, small_keys
from exactmmn.numbers.arrays.scale import encode, total
from exactmmn.numbers.fields.field import Number

THEOREM = "the cover bound (proofs/cover.md)"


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
    order = np.argsort(paired(line, *small_keys(along)))
    opens = run_starts(line[order])
    first, last = order[opens], order[np.append(opens[1:], True)]
    forced = total(along[last] - along[first])

    ahead = along[first[1:]] - along[last[:-1]]
    behind = along_earlier[first[:-1]] - along_earlier[last[1:]]
    is_ahead, is_behind = (ahead > 0) & forward, (behind > 0) & backward
    extents = np.where(is_ahead, ahead, np.where(is_behind, behind, 0))
    clashes = np.zeros(len(extents), bool)
    clashes[1:] = (is_ahead[1:] & is_behind[:-1]) | (is_behind[1:] & is_ahead[:-1])
    best = without_last = 0
    for extent, clash in zip(extents.tolist(), clashes.tolist(), strict=True):
        taken = extent + (without_last if clash else best)
        without_last, best = best, taken if taken > best else best
    return scale.number(forced + best)

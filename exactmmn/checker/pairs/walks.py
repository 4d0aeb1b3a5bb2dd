"""A quick proof, on whole arrays, that pairs p <= q are served (`proofs/chosen-pairs.md`).

A path from p to the top of their box must meet any path from its left side to q. Such paths are
easy to find greedily, as they need not hit a point. "No" means only "not found".
"""

import numpy as np

from exactmmn.geometry.view import Lines, View
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import first_minimum, ranges

_FIRST_LOOK = 16  # segments that a walk tries at once; it doubles while none of them crosses
_LOOKS_PER_PAIR = 512
_TURNS = 24


def joined(view: View, p: Array, q: Array) -> Array:
    """For each pair, whether a path from p to q was found."""
    found = np.zeros(len(p), bool)
    sides = view, view.transposed()
    for turns in 1, _TURNS:  # paths with one bend need no search, on one of the two sides
        for side in sides:
            left = np.flatnonzero(~found)
            left = left[_reach_top(side, p[left], q[left], turns)]
            found[left] = _reach_top(side.turned().transposed(), q[left], p[left], turns)
    return found


def _reach_top(view: View, p: Array, q: Array, turns: int) -> Array:
    """For each pair, whether a path was found from p to the height of q, and not right of q."""
    across, up = view.horizontal, view.vertical
    reached = view.y[p] == view.y[q]
    walk = np.flatnonzero(~reached)
    x, y = view.x[p[walk]], view.y[p[walk]]
    for turn in range(turns):
        # Each walk stands at (x, y). It looks along its horizontal for a vertical that goes higher.
        right = view.x[q[walk]] if turns > 1 else x
        holder = across.holding(y, x)
        end = np.where(holder < 0, x, np.minimum(np.append(across.end, 0)[holder], right))
        vertical = _crossing(up, y, x + (turn > 0), end, downwards=False)
        walk, y, vertical = (array[vertical >= 0] for array in (walk, y, vertical))
        x, top = up.line[vertical], up.end[vertical]
        reached[walk[top >= view.y[q[walk]]]] = True
        walk, x, y, top = (array[~reached[walk]] for array in (walk, x, y, top))
        if not len(walk) or turn + 1 == turns:
            break
        horizontal = _crossing(across, x, y + 1, top, downwards=True)
        walk, x, y = (
            walk[horizontal >= 0],
            x[horizontal >= 0],
            across.line[horizontal[horizontal >= 0]],
        )
    return reached


def _crossing(lines: Lines, at: Array, low: Array, high: Array, downwards: bool) -> Array:
    """For each entry, a segment on a line from low to high that holds `at` and goes on, or -1.

    Of the first few from low, or from high if `downwards`, it is the one that goes on farthest.
    """
    found = np.full(len(at), -1)
    first, stop = lines.between(low, high)
    waiting, width, budget = np.flatnonzero(first < stop), _FIRST_LOOK, _LOOKS_PER_PAIR * len(at)
    while len(waiting):
        counts = np.minimum(stop[waiting] - first[waiting], width)
        if (budget := budget - int(counts.sum())) < 0:
            break
        owner, index = ranges(stop[waiting] - counts if downwards else first[waiting], counts)
        owner = waiting[owner]
        meets = np.flatnonzero((lines.start[index] <= at[owner]) & (at[owner] < lines.end[index]))
        best = meets[first_minimum(-lines.end[index[meets]], owner[meets])]
        found[owner[best]] = index[best]
        if downwards:
            stop[waiting] -= counts
        else:
            first[waiting] += counts
        waiting = waiting[(found[waiting] < 0) & (first[waiting] < stop[waiting])]
        width *= 2
    return found

"""A quick proof, on whole arrays, that all pairs (b(q), q) of a frame are served.

It is enough that every strip has a path, and that every staircase terminal escapes from its box
(`proofs/generating-pairs.md`). This looks for those paths with a budget linear in the network.
"No" means only "not found": the sweep then decides.
"""

from collections.abc import Iterator

import numpy as np

from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import batches, inverse, ranges

_STEPS_PER_ITEM = 200
_STEPS_PER_ROUND = 200
_BATCH = 1 << 18


def strips_served(view: View) -> bool:
    """Whether each horizontal strip (p, q) has a path right, up and right again."""
    p, q = view.by_y[:-1], view.by_y[1:]
    rises = view.x[p] <= view.x[q]
    (px, py), (qx, qy) = ((view.x[t[rises]], view.y[t[rises]]) for t in (p, q))
    across, up = view.horizontal, view.vertical
    ahead, behind = across.holding(py, px), across.holding(qy, qx)
    right = np.where(ahead < 0, px, np.minimum(np.append(across.end, 0)[ahead], qx))
    left = np.where(behind < 0, qx, np.maximum(np.append(across.start, 0)[behind], px))
    flat = py == qy
    if (right < qx)[flat].any():
        return False

    # A vertical from the height of p to that of q must stand where both of them reach.
    low, high = py[~flat], qy[~flat]
    first, stop = up.between(left[~flat], right[~flat])
    budget, width = _budget(view), 1
    while len(first):
        counts = np.minimum(stop - first, width)
        budget -= int(counts.sum())
        if budget < 0 or (counts <= 0).any():
            return False
        waiting = np.ones(len(first), bool)
        for strip, index in _scan(first, counts):
            waiting[strip[(up.start[index] <= low[strip]) & (up.end[index] >= high[strip])]] = False
        first, stop, low, high = (array[waiting] for array in (first + counts, stop, low, high))
        width *= 2
    return True


def staircases_escape(view: View) -> bool:
    """Whether each staircase terminal t has a path, left and down, to x(a(t)) or to y(b(t))."""
    sides = view, view.transposed()
    a, b = sides[1].highest_before(), view.highest_before()
    rank_x, rank_y = inverse(view.by_x), inverse(view.by_y)
    t = np.flatnonzero((a >= 0) & (rank_x > rank_x[a] + 1) & (rank_y > rank_y[b] + 1))
    walls = view.x[a[t]], view.y[b[t]]
    escaped = (view.x[t] == walls[0]) | (view.y[t] == walls[1])

    # A walker of axis 0 stands at x = `at` on a horizontal, and one of axis 1 on a vertical.
    walkers = []
    for side in sides:
        index = side.horizontal.holding(side.y[t], side.x[t])
        owner = np.flatnonzero(index >= 0)
        walkers.append((owner, index[owner], side.x[t[owner]]))
    budget = _budget(view)
    while any(len(owner) for owner, _, _ in walkers):
        for side, wall, (owner, index, _) in zip(sides, walls, walkers, strict=True):
            escaped[owner[side.horizontal.start[index] <= wall[owner]]] = True
        turned = []
        for side, (owner, index, at) in zip(sides, walkers, strict=True):
            owner, index, at = (array[~escaped[owner]] for array in (owner, index, at))
            row, down = side.horizontal.line[index], side.vertical
            first, stop = down.between(side.horizontal.start[index], at - 1)
            budget -= int((stop - first).sum()) + _STEPS_PER_ROUND
            if budget < 0:
                return False
            found = [np.zeros((3, 0), np.int64)]
            for walker, turn in _scan(first, stop - first):
                meets = (down.start[turn] < row[walker]) & (row[walker] <= down.end[turn])
                found.append(np.stack([owner[walker[meets]], turn[meets], row[walker[meets]]]))
                budget -= _STEPS_PER_ITEM // 8 * int(meets.sum())  # walkers take memory
                if budget < 0:
                    return False
            turned.append(tuple(np.concatenate(found, axis=1)))
        walkers = turned[::-1]
    return bool(escaped.all())


def _budget(view: View) -> int:
    return _STEPS_PER_ITEM * (len(view.x) + len(view.horizontal) + len(view.vertical))


def _scan(first: Array, counts: Array) -> Iterator[tuple[Array, Array]]:
    for batch in batches(counts, _BATCH):
        owner, index = ranges(first[batch], counts[batch])
        yield owner + batch.start, index

"""Any list of pairs p <= q of one frame (`proofs/chosen-pairs.md`).

Greedy walks settle most pairs where segments cross often. A sweep decides the rest: it visits
every crossing, and carries along each horizontal the set of terminals that reach it, as bits.
"""

from bisect import bisect_left, bisect_right, insort

import numpy as np

from exactmmn.checker.pairs import sweep
from exactmmn.checker.pairs.cropping import cropped
from exactmmn.checker.pairs.walks import joined
from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Array
from exactmmn.progress import status

_BATCH = 1 << 13  # pairs in one sweep, and so the most bits in a set


def unserved_pair(view: View, p: Array, q: Array) -> int | None:
    """The index of a pair that no path going right and up joins, or None."""
    left = np.flatnonzero(~joined(view, p, q))
    left = left[np.argsort(view.x[p[left]], kind="stable")]  # short pairs then share a thin slab
    for start in range(0, len(left), _BATCH):
        status(f"checking by sweep: {100 * start // len(left)}%")
        batch = left[start : start + _BATCH]
        if (index := swept(view, p[batch], q[batch])) is not None:
            return int(batch[index])
    return None


def swept(view: View, p: Array, q: Array) -> int | None:
    """`unserved_pair`, by the sweep alone. Pair i starts at terminal i, and ends at count + i."""
    count = len(p)
    kinds, heights, terminals = sweep.events(cropped(view, p, q, np.concatenate([p, q])))
    rows: list[int] = []  # the heights of the horizontals under the sweep line
    bits = [0] * (max(heights) + 1)
    foot = None
    for kind, y, t in zip(kinds, heights, terminals, strict=True):
        if kind == sweep.ENTER:
            insort(rows, y)
            bits[y] = 0
        elif kind == sweep.LEAVE:
            del rows[bisect_left(rows, y)]
        else:
            if foot is not None:  # the vertical that the sweep is climbing, from here up
                below = 0
                for row in rows[bisect_left(rows, foot) : bisect_right(rows, y)]:
                    below = bits[row] = below | bits[row]
            is_held = kind == sweep.TERMINAL and foot is not None
            foot = y if kind == sweep.BOTTOM or is_held else None
        if kind == sweep.TERMINAL:
            if t < count:
                bits[y] |= 1 << t
            elif not bits[y] >> (t - count) & 1:
                return t - count
    return None

"""The pairs of a root with its sinks, in one frame (`proofs/chosen-pairs.md`)."""

import numpy as np

from exactmmn.checker.pairs import sweep
from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Array


def unserved_sink(view: View, root: int) -> int | None:
    """A terminal above and right of the root that no path going right and up reaches, or None."""
    is_ahead = (view.x >= view.x[root]) & (view.y >= view.y[root])
    is_sink = is_ahead & (np.arange(len(view.x)) != root)
    if not is_sink.any() or hang_from_root(view, root, np.flatnonzero(is_sink)):
        return None
    pair = sweep.first_unreached(view, np.where(is_sink, root, -1), np.where(is_ahead, 0, -1))
    return None if pair is None else pair[1]


def hang_from_root(view: View, root: int, sinks: Array) -> bool:
    """Whether each sink is on a chain of segments from the root, each starting on the one before.

    A tree is like that. "No" means only "not found": the sweep then decides.
    """
    sides = view, view.transposed()
    # Horizontals are numbered first, then verticals, then the root and a dead end.
    offsets = 0, len(view.horizontal)
    at_root = len(view.horizontal) + len(view.vertical)
    parent = np.full(at_root + 2, at_root + 1)
    parent[at_root] = at_root
    for side, own, other in zip(sides, offsets, offsets[::-1], strict=True):
        across, x, y = side.horizontal, side.x[root], side.y[root]
        ahead = np.flatnonzero((across.line >= y) & (across.end > x))
        start, line = np.maximum(across.start[ahead], x), across.line[ahead]
        holder = side.vertical.holding(start, line)
        parent[own + ahead[holder >= 0]] = other + holder[holder >= 0]
        parent[own + ahead[(start == x) & (line == y)]] = at_root
    for _ in range(len(parent).bit_length()):
        if ((further := parent[parent]) == parent).all():
            break
        parent = further
    for side, own in zip(sides, offsets, strict=True):
        holder = side.horizontal.holding(side.y[sinks], side.x[sinks])
        sinks = sinks[(holder < 0) | (parent[own + holder] != at_root)]
    return not len(sinks)

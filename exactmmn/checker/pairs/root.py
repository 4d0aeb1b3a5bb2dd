"""The pairs of a root with its sinks, in one frame (`proofs/chosen-pairs.md`)."""

import numpy as np

from exactmmn.checker.pairs import sweep
from exactmmn.checker.pairs.cropping import cropped
from exactmmn.checker.pairs.walks import joined
from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Array


def unserved_sink(view: View, root: int) -> int | None:
    """A terminal above and right of the root that no path going right and up reaches, or None."""
    sinks = np.flatnonzero((view.x >= view.x[root]) & (view.y >= view.y[root]))
    sinks = sinks[sinks != root]
    if len(sinks):
        sinks = sinks[~hang_from_root(view, root, sinks)]
    if len(sinks):
        sinks = sinks[~joined(view, np.full(len(sinks), root), sinks)]
    return swept(view, root, sinks) if len(sinks) else None


def swept(view: View, root: int, sinks: Array) -> int | None:
    """`unserved_sink` among these, by the sweep alone. All that the root reaches is labelled 0."""
    kept = np.append(root, sinks)
    near = cropped(view, np.full(len(sinks), root), sinks, kept)
    pair = sweep.first_unreached(near, np.where(kept == root, -1, 0), np.zeros_like(kept))
    return None if pair is None else int(kept[pair[1]])


def hang_from_root(view: View, root: int, sinks: Array) -> Array:
    """For each sink, whether it is on a chain of segments from the root, each starting on the last.

    A tree is like that. "No" means only "not found".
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
    hangs = np.zeros(len(sinks), bool)
    for side, own in zip(sides, offsets, strict=True):
        holder = side.horizontal.holding(side.y[sinks], side.x[sinks])
        hangs |= (holder >= 0) & (parent[own + holder] == at_root)
    return hangs

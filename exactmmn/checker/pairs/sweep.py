"""The pairs (b(q), q) of a frame, checked in near linear time (`proofs/generating-pairs.md`).

A sweep from left to right labels each horizontal with the greatest y rank of a terminal that
reaches it. No terminal below and left of q is higher than b(q), so b(q) reaches q exactly when its
rank is the label that arrives at q. No crossing is visited.
"""

import math

import numpy as np

from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import inverse, levels
from exactmmn.progress import status

ENTER, BOTTOM, TERMINAL, TOP, LEAVE = range(5)


def unserved_pair(view: View) -> tuple[int, int] | None:
    """A pair (b(q), q) that no path going right and up joins, or None."""
    return first_unreached(view, view.highest_before(), inverse(view.by_y))


def first_unreached(view: View, partners: Array, ranks: Array) -> tuple[int, int] | None:
    """(partners[q], q), for the first q whose greatest arriving rank is not its partner's.

    A partner of -1 asks for nothing. No rank may be less than one below and left of it.
    """
    highest, rank = partners.tolist(), ranks.tolist()
    kinds, heights, terminals = events(view)
    labels, foot = _Labels(max(heights) + 1), None
    for count, (kind, y, q) in enumerate(zip(kinds, heights, terminals, strict=True)):
        if kind == ENTER:
            labels.enter(y)
        elif kind == LEAVE:
            labels.leave(y)
        else:
            if foot is not None:  # the vertical that the sweep is climbing, from here up
                labels.spread(foot, y)
            foot = y if kind == BOTTOM or (kind == TERMINAL and foot is not None) else None
        if kind == TERMINAL:
            if highest[q] >= 0 and labels.get(y) != rank[highest[q]]:
                return highest[q], q
            labels.set(y, rank[q])
        if count % 16384 == 0:
            status(f"checking by sweep: {100 * count // len(kinds)}%")
    return None


def events(view: View) -> tuple[list[int], list[int], list[int]]:
    """Kinds, heights and terminals. At each x, horizontals enter first and leave last."""
    across, up = view.horizontal, view.vertical
    bare = np.flatnonzero(across.holding(view.y, view.x) < 0)  # each gets a horizontal of no length
    groups: list[tuple[int, Array, Array]] = [
        (TERMINAL, view.x, view.y),
        (ENTER, across.start, across.line),
        (ENTER, view.x[bare], view.y[bare]),
        (LEAVE, across.end, across.line),
        (LEAVE, view.x[bare], view.y[bare]),
        (BOTTOM, up.line, up.start),
        (TOP, up.line, up.end),
    ]
    kind = np.concatenate([np.full(len(x), kind) for kind, x, _ in groups])
    x, y = np.concatenate([g[1] for g in groups]), np.concatenate([g[2] for g in groups])
    order = np.lexsort((kind, y, (kind > ENTER) * 1 + (kind == LEAVE), x))
    return kind[order].tolist(), levels(y)[order].tolist(), order.tolist()


class _Labels:
    """The labels of the horizontals under the sweep line, by height, in runs of equal labels.

    Each operation starts O(1) runs and each step of `spread` ends one, so there are O(N) steps.
    """

    def __init__(self, size: int) -> None:
        self.heights = _Heights(size)
        self.heads = _Heights(size)  # the lowest height of each run
        self.label: dict[int, int] = {}  # by head
        self.drops = _Heights(size)  # holds every head whose label is less than the one below

    def get(self, y: int) -> int:
        return self.label.get(self.heads.at_most(y), -1)

    def set(self, y: int, label: int) -> None:
        self._split(self.heights.at_least(y + 1))
        self._split(y)
        self.label[y] = label

    def enter(self, y: int) -> None:
        self.heights.add(y)
        self.set(y, -1)

    def leave(self, y: int) -> None:
        self._split(self.heights.at_least(y + 1))
        self.heights.remove(y)
        if y in self.label:
            self._unsplit(y)

    def spread(self, low: int, high: int) -> None:
        """A vertical from low to high: each label in that range rises to the greatest below it."""
        if not 0 <= (head := self.heights.at_least(low)) < high:
            return
        while 0 <= (head := self.drops.at_least(head + 1)) <= high:
            if self.get(head - 1) < self.label[head]:
                self.drops.remove(head)
            else:
                if not 0 <= (following := self.heads.at_least(head + 1)) <= high:
                    following = self.heights.at_least(high + 1)
                self._split(following)
                self._unsplit(head)

    def _split(self, y: int) -> None:
        """Start a run at y, if none starts there, and mark it as a possible drop."""
        if y >= 0:
            if y not in self.label:
                self.label[y] = self.get(y)
                self.heads.add(y)
            self.drops.add(y)

    def _unsplit(self, head: int) -> None:
        del self.label[head]
        self.heads.remove(head)
        self.drops.remove(head)


class _Heights:
    """A set of heights, as one byte for each and one for each block. A failed search gives -1."""

    def __init__(self, size: int) -> None:
        self.width = math.isqrt(size) + 1
        self.held, self.blocks = bytearray(size), bytearray(self.width)

    def add(self, y: int) -> None:
        self.held[y] = self.blocks[y // self.width] = 1

    def remove(self, y: int) -> None:
        self.held[y], start = 0, y - y % self.width
        self.blocks[y // self.width] = self.held.find(1, start, start + self.width) >= 0

    def at_least(self, y: int) -> int:
        if (found := self.held.find(1, y, y + self.width)) >= 0:
            return found
        block = self.blocks.find(1, y // self.width + 1)
        return block if block < 0 else self.held.find(1, block * self.width)

    def at_most(self, y: int) -> int:
        if (found := self.held.rfind(1, y - y % self.width, y + 1)) >= 0:
            return found
        block = self.blocks.rfind(1, 0, y // self.width)
        return block if block < 0 else self.held.rfind(1, 0, (block + 1) * self.width)

"""What is wanted: a ball, terminals, and which pairs of them need a shortest path."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from exactmmn.errors import InputError
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Network, are_legal
from exactmmn.geometry.points import Points, Segments, point_text
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Point

Kind: TypeAlias = Literal["all", "direction", "root", "pairs"]
CHOSEN: tuple[Kind, ...] = ("root", "pairs")  # the kinds whose pairs are listed

# How a message names each kind.
KIND_TEXTS: dict[Kind, str] = {
    "all": "all pairs",
    "direction": "one direction",
    "root": "a root",
    "pairs": "chosen pairs",
}


@dataclass(frozen=True, eq=False)
class Problem:
    """At most one of `direction`, `root` and `pairs` is set. With none, all pairs are wanted."""

    ball: Ball
    terminals: Points  # distinct; `root`, `pairs` and a certificate name one by its index here
    direction: int | None = None
    root: int | None = None
    pairs: Array | None = None  # shape (P, 2), with no loop and no repeat in either order

    def __post_init__(self) -> None:
        require_one_kind(self.direction, self.root, self.pairs)

    @staticmethod
    def of(
        ball: Ball,
        points: Points,
        direction: int | None = None,
        root: int | None = None,
        pairs: Array | None = None,
    ) -> "Problem":
        """From points that may repeat, with `root` and `pairs` as indices into those points.

        A pair whose ends are one point needs nothing, so no pair may be left.
        """
        terminals = points.distinct()
        if root is None and pairs is None:
            return Problem(ball, terminals, direction)
        merged = np.arange(len(points)) if terminals is points else terminals.find(points)
        if root is not None:
            root = int(merged[root])
        if pairs is not None:
            pairs = _without_repeats(merged[np.asarray(pairs, np.int64).reshape(-1, 2)])
        return Problem(ball, terminals, direction, root, pairs)

    @staticmethod
    def of_points(
        ball: Ball,
        points: Points,
        direction: int | None = None,
        root: Point | None = None,
        pairs: Segments | None = None,
    ) -> "Problem":
        """As `of`, with `root` and `pairs` as points, each of which must be one of `points`."""
        require_one_kind(direction, root, pairs)
        if root is not None:
            if (index := int(points.find(Points.of([root]))[0])) < 0:
                raise InputError(f"the root {point_text(root)} is not a terminal")
            return Problem.of(ball, points, root=index)
        if pairs is None:
            return Problem.of(ball, points, direction)
        if not len(pairs):
            raise InputError("the list of pairs is empty")
        ends = points.find(Points.concatenate([pairs.starts, pairs.ends])).reshape(2, -1).T
        for row, side in np.argwhere(ends < 0)[:1].tolist():
            raise InputError(f"pair {row}: {point_text(pairs[row][side])} is not a terminal")
        return Problem.of(ball, points, pairs=ends)

    @property
    def kind(self) -> Kind:
        if self.root is not None:
            return "root"
        if self.pairs is not None:
            return "pairs"
        return "all" if self.direction is None else "direction"

    @cached_property
    def chosen(self) -> Array:
        """The wanted pairs, of shape (P, 2), for a root or pairs. With a root: (sink, root)."""
        if self.pairs is not None:
            return self.pairs
        if self.root is None:
            raise ValueError("only a root or chosen pairs are listed")
        sinks = np.delete(np.arange(len(self.terminals)), self.root)
        return np.column_stack([sinks, np.full(len(sinks), self.root)])

    def ends(self) -> Segments:
        """The points of `chosen`."""
        return Segments(*(self.terminals.take(side) for side in self.chosen.T))

    def forced(self) -> Network:
        """The wanted legal pairs, for a root or pairs. Each is its only shortest path."""
        ends = self.ends()
        return Network.of(self.ball, ends.take(np.flatnonzero(are_legal(self.ball, ends))))


def require_one_kind(direction: object, root: object, pairs: object) -> None:
    if root is not None and pairs is not None:
        raise InputError(
            "give a root or pairs, not both; a root stands for its pair with each sink"
        )
    if direction is not None and (root is not None or pairs is not None):
        other = KIND_TEXTS["pairs" if root is None else "root"]
        raise InputError(
            f"a direction cannot go with {other}: each of them says which pairs are wanted"
        )


def _without_repeats(pairs: Array) -> Array:
    """Each pair as it first appears."""
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    keys = pairs.min(axis=1) << 32 | pairs.max(axis=1)
    return pairs[np.sort(np.unique(keys, return_index=True)[1])]

"""Segments in a frame, on encoded integers: what the solvers put together."""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array

Pieces = tuple[Array, Array, Array]  # line, one end, the other end


@dataclass(frozen=True, eq=False)
class Runs:
    """Horizontal and vertical segments. They may overlap, point either way, or have no length."""

    horizontal: tuple[Pieces, ...] = ()
    vertical: tuple[Pieces, ...] = ()

    def __add__(self, other: "Runs") -> "Runs":
        return Runs(self.horizontal + other.horizontal, self.vertical + other.vertical)

    def transposed(self) -> "Runs":
        return Runs(self.vertical, self.horizontal)

    def turned(self) -> "Runs":
        sides = self.horizontal, self.vertical
        return Runs(*(tuple((-line, -u, -v) for line, u, v in side) for side in sides))


def joined(pieces: tuple[Pieces, ...]) -> Pieces:
    """The pieces in one triple of arrays, less those of no length."""
    kept = [(piece, np.flatnonzero(piece[1] != piece[2])) for piece in pieces]
    line, u, v = (
        np.concatenate([np.zeros(0, np.int64), *(piece[k][index] for piece, index in kept)])
        for k in range(3)
    )
    return line, u, v

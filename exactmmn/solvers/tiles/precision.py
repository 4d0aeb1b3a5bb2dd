"""How finely the linear programs are solved, and the way between long integers and floats."""

from typing import NamedTuple

import numpy as np

from exactmmn.numbers.arrays.column import Array

_FLOAT_BITS = 22  # floats give reduced costs to this many bits after the point
_GUARD = 44  # bits for the rounding of points, below the finest precision


class Precision(NamedTuple):
    """Values closer than `tolerance` count as equal, and duals may be off by `error`."""

    tolerance: int
    error: int | None  # None: as floats give them

    @property
    def noise(self) -> int:
        """A bound that rises by no more than this may not have risen at all."""
        return 16 * self.tolerance


def bits_for(depth: int) -> int:
    """Bits after the point, where the smallest gap between lines shows only `depth` bits down."""
    return 6 * depth + 188 + _GUARD


def coarse(depth: int) -> Precision:
    """Enough for a good bound."""
    return Precision(1 << (bits_for(depth) - _FLOAT_BITS), None)


def fine(depth: int) -> Precision:
    """Mostly enough for an optimum. Thin triangles have effects of the square of their width."""
    tolerance = 1 << (bits_for(depth) - 2 * depth - 54)
    return Precision(tolerance, tolerance >> 14)


def finest(depth: int) -> Precision:
    """For when several thin triangles have multiplied their effects."""
    return Precision(1 << (bits_for(depth) - 4 * depth - 114), 1 << _GUARD)


def to_floats(values: Array, bits: int) -> Array:
    """The integers over 2**bits, cut off at 2**100 where floats could overflow."""
    if bits > 400 or max(values.max(initial=0), -values.min(initial=0)) >> 1000:
        limit = 1 << (bits + 100)
        return (np.clip(values, -limit, limit) / (1 << bits)).astype(float)
    return np.ldexp(values.astype(float), -bits)


def to_integers(values: Array, bits: int) -> Array:
    """The floats times 2**bits."""
    kept = min(bits, 200)
    return np.array(list(map(int, np.ldexp(values, kept).tolist())), object) << (bits - kept)

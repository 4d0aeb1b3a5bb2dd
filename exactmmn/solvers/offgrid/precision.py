"""Long integers that approximate the exact numbers. They guide the search and decide nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number

_WIDTH = 10  # as floats, the terminals span about 2**_WIDTH
_FLOAT_TOLERANCE = 26  # bits after the point that one linear program gets right
_ROOMY, _FINEST = 12, 240  # bits after the point at which the smallest gap shows


@dataclass(frozen=True)
class Precision:
    """The integer 1 stands for the length `unit`, and the integer 2**bits for the float 1."""

    unit: Number
    bits: int
    tolerance: int  # integers that differ by less are taken as equal

    @staticmethod
    def of(families: Sequence[Sequence[Number]], sine: Number) -> "Precision":
        """For terminals at these levels, and families that meet at angles of at least this sine.

        The tolerance goes with the square of the smallest gap, as effects in thin triangles do.
        """
        ordered = [sorted(levels) for levels in families]
        scale = mpq(2) ** (_magnitude(max(row[-1] - row[0] for row in ordered)) - _WIDTH)
        gap = min(b - a for row in ordered for a, b in zip(row, row[1:], strict=False) if a != b)
        depth = -_magnitude(gap * sine / scale)
        depth = 0 if depth <= _ROOMY else min(depth, _FINEST)
        bits = 3 * depth + 80
        return Precision(scale / 2**bits, bits, 1 << (bits - 2 * depth - _FLOAT_TOLERANCE))

    @property
    def one(self) -> int:
        return 1 << self.bits

    @property
    def extra_bits(self) -> int:
        """How far the tolerance is below what floats give at once."""
        return self.bits - _FLOAT_TOLERANCE - (self.tolerance.bit_length() - 1)

    def fixed(self, length: Number) -> int:
        return int(math.floor(length / self.unit))


def to_floats(values: Array, bits: int) -> Array:
    """The integers over 2**bits."""
    return (values / (1 << bits)).astype(float)


def to_integers(values: Array, bits: int) -> Array:
    """The floats times 2**bits."""
    return np.array([int(value) for value in np.ldexp(values, bits).tolist()], object)


def _magnitude(number: Number) -> int:
    """The binary logarithm, to within 1."""
    return math.floor(number).bit_length() - math.floor(1 / number).bit_length()

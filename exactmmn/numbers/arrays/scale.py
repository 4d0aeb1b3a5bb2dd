"""Integers that stand in for exact numbers wherever only +, - and < are needed.

Rationals are multiplied by their common denominator. An algebraic number becomes one long
integer: its coefficients fill the low digits, and a fixed-point value the high ones. The map is
additive, and precise enough that it never changes a sign (`proofs/numbers.md`).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.arrays.column import Array, Column, align, height, weighted_sum
from exactmmn.numbers.fields.field import Field, Number


@dataclass(frozen=True)
class Scale:
    """The way back from the integers of `encode` to exact numbers."""

    field: Field
    denominator: int
    weights: tuple[int, ...]  # the integer that stands for each basis element
    width: int  # bits for each coefficient of an algebraic number

    def column(self, values: Array) -> Column:
        """The numbers that these sums and differences of encoded values stand for."""
        if self.field.degree == 1:
            return Column((values,), self.denominator).reduced()
        half, parts = 1 << (self.width - 1), []
        rest = values.astype(object)
        for _ in self.weights:
            parts.append(((rest + half) & (2 * half - 1)) - half)
            rest = (rest - parts[-1]) >> self.width
        if (weighted_sum(self.weights, parts) != values).any():
            raise OverflowError("a value has more terms than its scale was made for")
        return Column(tuple(parts), self.denominator, self.field).reduced()

    def number(self, value: int) -> Number:
        return self.column(np.array([int(value)], object))[0]


def encode(columns: Sequence[Column], terms: int = 2) -> tuple[Scale, list[Array]]:
    """Integer arrays for the columns, all of one type, and their scale.

    A sum of up to `terms` entries, each with either sign, cannot overflow, and has the sign of the
    exact sum. So two such sums of `terms` entries together compare as the exact ones do.
    """
    columns = align(columns)
    field, denominator = columns[0].field, columns[0].denominator
    weights, width = _packing(field, columns, terms) if field.degree > 1 else ((1,), 0)
    arrays = [weighted_sum(weights, column.parts, spare=terms) for column in columns]
    if any(array.dtype == object for array in arrays):
        arrays = [array.astype(object, copy=False) for array in arrays]
    return Scale(field, denominator, weights, width), arrays


def total(values: Array) -> int:
    """The sum of an array, which may itself be too large for the array's type."""
    return int(values.sum()) if height(values) * values.size < 2**63 else sum(values.tolist())


def _packing(field: Field, columns: list[Column], terms: int) -> tuple[tuple[int, ...], int]:
    """Weights that keep the sign of every number whose coefficients are at most `bound`.

    Such a number is 0 or at least 2**-s in size. Its fixed-point value errs by at most
    degree * bound units, and the low digits by less than one more.
    """
    bound = terms * max(1, *(column.height for column in columns))
    width = bound.bit_length() + 1
    bits = field.separation(bound) + (field.degree * bound + 1).bit_length()
    if field.degree * bits > limits.PACKED_BITS:
        raise InputError(
            f"numbers this long in a field of degree {field.degree} are past the limit of "
            f"{limits.PACKED_BITS} bits for comparing them exactly"
        )
    shift = field.degree * width
    values = field.approximations(bits)
    return tuple((int(v) << shift) + (1 << j * width) for j, v in enumerate(values)), width

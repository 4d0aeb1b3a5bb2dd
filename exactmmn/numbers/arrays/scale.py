"""Integers that stand in for exact numbers wherever only +, - and < are needed.

Rationals are multiplied by their common denominator. An algebraic number becomes one long
integer: its coefficients fill the low digits, and a fixed-point value the high ones. The map is
additive, and precise enough that it never changes a sign (`proofs/numbers.md`).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactmmn.numbers.arrays.column import Column, align
from exactmmn.numbers.arrays.integers import (
    MACHINE_LIMIT,
    Array,
    limit_total,
    narrowed,
    rough_height,
    suits_limbs,
    to_limbs,
    weighted_sum,
)
from exactmmn.numbers.arrays.integers import total as total
from exactmmn.numbers.arrays.packing import PLAIN, Packing
from exactmmn.numbers.arrays.ranks import KEY_BITS, levels_of
from exactmmn.numbers.arrays.sorting import ranking
from exactmmn.numbers.arrays.wide import Wide
from exactmmn.numbers.fields.field import Field, Number

_MOST_COEFFICIENTS = 32


@dataclass(frozen=True)
class Scale:
    """The way back from the integers of `encode` to exact numbers."""

    field: Field
    denominator: int
    packing: Packing

    @property
    def weights(self) -> tuple[int, ...]:
        """The integer that stands for each basis element."""
        return self.packing.weights

    def column(self, values: Array) -> Column:
        """The numbers that these sums and differences of encoded values stand for."""
        return self.unreduced(values).reduced()

    def unreduced(self, values: Array) -> Column:
        """The same, over the denominator of the scale."""
        parts: list[Any]
        if isinstance(values, Wide) and values.packing == self.packing:
            parts = [rows[0] if len(rows) == 1 else Wide(rows[None]) for rows in values.rows]
        else:
            parts = list(map(narrowed, self.packing.unpack(np.asarray(values))))
        return Column(tuple(parts), self.denominator, self.field)

    def has_room(self, values: Array) -> bool:
        """Whether these integers stand for numbers whose sums all use at most half of the terms."""
        if self.packing == PLAIN:
            return True
        try:
            parts = self.packing.unpack(np.asarray(values))
        except OverflowError:
            return False
        return all(2 * np.abs(part).sum() <= self.packing.bound for part in parts)

    def number(self, value: int) -> Number:
        return self.column(np.array([int(value)], object))[0]


def encode(columns: Sequence[Column], terms: int = 2) -> tuple[Scale, list[Array]]:
    """Integer arrays for the columns, all of one type, and their scale.

    A sum of up to `terms` entries, each with either sign, cannot overflow, and has the sign of the
    exact sum. So two such sums of `terms` entries together compare as the exact ones do.
    """
    columns = align(columns)
    field, count = columns[0].field, max(map(len, columns))
    size = max(1, *(rough_height(part) for column in columns for part in column.parts))
    packing = Packing.of(field, terms * size) if field.degree > 1 else PLAIN
    arrays: list[Any]
    if packing is PLAIN and size * terms < MACHINE_LIMIT:
        arrays = [narrowed(column.parts[0]).copy() for column in columns]
    elif suits_limbs(size, count) and field.degree <= _MOST_COEFFICIENTS and packing.ratios:
        limit_total(size * sum(map(abs, packing.weights)), count)
        arrays = [Wide.of(list(map(to_limbs, column.parts)), packing) for column in columns]
    else:
        sums = (weighted_sum(packing.weights, column.parts) for column in columns)
        arrays = [values.astype(object, copy=False) for values in sums]
    return Scale(field, columns[0].denominator, packing), arrays


def keyed(column: Column) -> tuple[Array, Callable[[Array], Column]]:
    """Small keys that compare as the entries do, and the way back from any of them to entries."""
    first = column.parts[0]
    if len(column.parts) == 1 and len(first) and first.dtype != object:
        least, denominator = int(first.min()), column.denominator
        if int(first.max()) - least < 2**KEY_BITS:
            return first - least, lambda keys: Column((keys + least,), denominator)
    index, starts = ranking(first if len(column.parts) == 1 else encode([column])[1][0])
    examples = index[np.flatnonzero(starts)]
    return levels_of(index, starts), lambda keys: column.take(examples[keys])

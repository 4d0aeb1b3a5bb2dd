"""Many exact numbers at once, as integer arrays over one denominator."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from gmpy2 import lcm, mpq, mpz

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.arrays.integers import (
    MACHINE_LIMIT,
    Array,
    cancelled,
    dtype_for,
    height,
    limit_total,
    narrowed,
    total,
    weighted_sum,
)
from exactmmn.numbers.fields.field import RATIONALS, Field, Number, field_of, join_all

_FEW = 64  # numbers in a column


def common_denominator(denominators: Sequence[int] | set[int], count: int = 1) -> int:
    """The least common multiple, refused if it is past the limit for `count` numbers."""
    common = mpz(1)
    for denominator in denominators:
        common = lcm(common, denominator)
        if common.num_digits() > limits.DENOMINATOR_DIGITS:
            raise InputError(
                "the common denominator of the coordinates is past the limit of "
                f"{limits.DENOMINATOR_DIGITS} digits"
            )
    limit_total(common, count)
    return int(common)


@dataclass(frozen=True, eq=False)
class Column:
    """Entry i is the sum of parts[j][i] * (basis element j of the field), over the denominator."""

    parts: tuple[Array, ...]
    denominator: int = 1
    field: Field = RATIONALS
    is_reduced: bool = False  # known to be as `reduced` would leave it

    @staticmethod
    def of(numbers: Sequence[Number]) -> "Column":
        """The column of these exact numbers, in one field that holds them all."""
        field = field_of(numbers)
        if field is RATIONALS:
            table: list[Sequence[mpq]] = [numbers]
        else:
            table = list(zip(*map(field.coordinates, numbers), strict=True))
        denominators = {c.denominator for part in table for c in part}
        denominator = common_denominator(denominators, len(numbers))
        parts = [[int(c.numerator * (denominator // c.denominator)) for c in p] for p in table]
        arrays: list[Array] = [np.array(p, dtype_for(max(map(abs, p), default=0))) for p in parts]
        return Column(tuple(map(narrowed, arrays)), denominator, field)

    @staticmethod
    def concatenate(columns: Sequence["Column"]) -> "Column":
        aligned = align(columns)
        parts = zip(*(column.parts for column in aligned), strict=True)
        return Column(tuple(map(np.concatenate, parts)), aligned[0].denominator, aligned[0].field)

    def __len__(self) -> int:
        return len(self.parts[0])

    def __getitem__(self, index: int) -> Number:
        return self.field.element([mpq(int(part[index]), self.denominator) for part in self.parts])

    def take(self, index: Array | slice) -> "Column":
        if isinstance(index, np.ndarray) and index.dtype == bool:
            index = np.flatnonzero(index)
        return Column(tuple(part[index] for part in self.parts), self.denominator, self.field)

    def reduced(self) -> "Column":
        """In lowest terms, and on machine integers if they fit."""
        if self.is_reduced:
            return self
        parts, denominator = cancelled(self.parts, self.denominator)
        return Column(tuple(map(narrowed, parts)), denominator, self.field, is_reduced=True)

    @cached_property
    def height(self) -> int:
        return max(map(height, self.parts))

    def is_zero(self) -> Array:
        return np.logical_and.reduce([part == 0 for part in self.parts])

    def total(self) -> Number:
        return self.field.element([mpq(total(part), self.denominator) for part in self.parts])

    def numbers(self) -> list[Number]:
        if self.field is RATIONALS:
            return self._rationals(0)
        return list(map(self.field.element, self._coordinates()))

    def printable(self) -> list[Any]:
        """For each entry, a value whose `str` is the entry's exact text."""
        if self.field is not RATIONALS:
            return list(map(self.field.text, self._coordinates()))
        if self.denominator == 1 and self.height < MACHINE_LIMIT:
            return self.parts[0].tolist()
        return self._rationals(0)

    def _rationals(self, part: int) -> list[mpq]:
        denominator = mpz(self.denominator)
        return [mpq(value, denominator) for value in self.parts[part].tolist()]

    def _coordinates(self) -> "zip[tuple[mpq, ...]]":
        return zip(*map(self._rationals, range(len(self.parts))), strict=True)


def combine(*terms: tuple[Number, Column]) -> Column:
    """The sum of scalar times column over the terms, entry by entry."""
    field = join_all([field_of(scalar for scalar, _ in terms), *(c.field for _, c in terms)])
    if len(kept := [term for term in terms if term[0]]) == 1:
        scalar, column = kept[0]
        if column.field == field and scalar in (1, -1):
            column = column.reduced()
            if scalar == 1:
                return column
            parts = tuple(narrowed(weighted_sum([-1], [part])) for part in column.parts)
            return replace(column, parts=parts)
    blocks = []
    for scalar, column in terms:
        vector = tuple(c / column.denominator for c in field.coordinates(scalar))
        blocks.append(_multiples(field, vector, column.field))
    denominator = common_denominator({over for _, over in blocks})
    weights = np.concatenate([block * (denominator // over) for block, over in blocks], axis=1)
    arrays = [part for _, column in terms for part in column.parts]
    if field.degree > 2 and len(arrays[0]) < _FEW:  # one product costs less than a sum for each row
        sums = tuple(map(narrowed, weights @ np.array([a.astype(object) for a in arrays], object)))
    else:
        sums = tuple(weighted_sum(row, arrays) for row in weights.tolist())
    return Column(sums, denominator, field).reduced()


@lru_cache(maxsize=1024)
def _multiples(field: Field, vector: tuple[mpq, ...], subfield: Field) -> tuple[Array, int]:
    """A number times each basis element of a subfield: columns of integers, and a denominator."""
    scalar, places = field.element(vector), range(subfield.degree)
    units = (subfield.element([mpq(i == j) for i in places]) for j in places)
    products = [field.coordinates(unit * scalar) for unit in units]
    over = common_denominator({c.denominator for product in products for c in product})
    return np.array([[int(c * over) for c in product] for product in products], object).T, over


def align(columns: Sequence[Column]) -> list[Column]:
    """The same columns in one field and over one denominator."""
    field = join_all(column.field for column in columns)
    moved = [c if c.field == field else _embedded(c, field) for c in columns]
    denominator = common_denominator([column.denominator for column in moved])
    return [
        c
        if (factor := denominator // c.denominator) == 1
        else Column(tuple(weighted_sum([factor], [p]) for p in c.parts), denominator, field)
        for c in moved
    ]


def _embedded(column: Column, field: Field) -> Column:
    zeros = Column((np.zeros(len(column), np.int64),) * field.degree, 1, field)
    return combine((mpq(1), column), (mpq(0), zeros))


def weighed(number: Number, count: int) -> Number:
    """The number, unless it is too long for a column of `count`.

    A short text can stand for a long number, so readers weigh each before they read the next.
    """
    for part in (number,) if type(number) is mpq else number.field.coordinates(number):
        limit_total(max(abs(part.numerator), part.denominator), count)
    return number

"""Many exact numbers at once, as integer arrays over one denominator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import lcm, mpq, mpz
from numpy.typing import NDArray

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import RATIONALS, Field, Number, field_of, join_all

# int64 where a bound rules out overflow, and Python integers in an object array otherwise.
Array: TypeAlias = NDArray[Any]

MACHINE_LIMIT = 2**63


def height(values: Array) -> int:
    """The greatest absolute value."""
    if values.dtype == object:
        return int(max(map(abs, values.ravel().tolist()), default=0))
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def dtype_for(bound: int) -> type:
    """The fastest array type that holds every integer up to `bound` in size."""
    return np.int64 if bound < MACHINE_LIMIT else object


def weighted_sum(weights: Sequence[int], arrays: Sequence[Array], spare: int = 1) -> Array:
    """The sum of weight times array, in a type that could hold `spare` times as much."""
    terms = [
        (w, a, size) for w, a in zip(weights, arrays, strict=True) if w and (size := height(a))
    ]
    bound = sum(abs(weight) * size for weight, _, size in terms)
    limit_total(bound, len(arrays[0]))
    dtype = dtype_for(bound * spare)
    products: list[Array] = [
        a.astype(dtype) if w == 1 else a.astype(dtype) * w for w, a, _ in terms
    ]
    return sum(products[1:], products[0]) if products else np.zeros(len(arrays[0]), np.int64)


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
        return Column(tuple(arrays), denominator, field)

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
        return Column(tuple(part[index] for part in self.parts), self.denominator, self.field)

    def reduced(self) -> "Column":
        """In lowest terms, and on machine integers if they fit."""
        factor, parts = self.denominator, self.parts
        for part in parts:
            factor = math.gcd(factor, *part[:64].tolist())
            if factor > 1:
                factor = (
                    math.gcd(factor, *part.tolist())
                    if part.dtype == object
                    else math.gcd(factor, int(np.gcd.reduce(part)))
                )
        if factor > 1:
            parts = tuple(part // factor if part.any() else part for part in parts)
        return Column(tuple(map(_narrowed, parts)), self.denominator // factor, self.field)

    @cached_property
    def height(self) -> int:
        return max(map(height, self.parts))

    def is_zero(self) -> Array:
        return np.logical_and.reduce([part == 0 for part in self.parts])

    def total(self) -> Number:
        dtype = dtype_for(self.height * len(self))
        sums = (int(part.astype(dtype, copy=False).sum()) for part in self.parts)
        return self.field.element([mpq(value, self.denominator) for value in sums])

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
    rows, arrays = [], []
    for scalar, column in terms:
        for j, part in enumerate(column.parts):
            unit = column.field.element([mpq(i == j) for i in range(column.field.degree)])
            rows.append(field.coordinates(unit / column.denominator * scalar))
            arrays.append(part)
    denominator = common_denominator({c.denominator for row in rows for c in row})
    weights = ([int(c * denominator) for c in part] for part in zip(*rows, strict=True))
    return Column(tuple(weighted_sum(w, arrays) for w in weights), denominator, field).reduced()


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


def _narrowed(values: Array) -> Array:
    try:
        narrow = values.astype(np.int64, copy=False)
    except OverflowError:
        return values
    return values if narrow.min(initial=0) == -MACHINE_LIMIT else narrow


def weighed(number: Number, count: int) -> Number:
    """The number, unless it is too long for a column of `count`.

    A short text can stand for a long number, so readers weigh each before they read the next.
    """
    for part in (number,) if type(number) is mpq else number.field.coordinates(number):
        limit_total(max(abs(part.numerator), part.denominator), count)
    return number


def limit_total(size: int, count: int) -> None:
    if size >= MACHINE_LIMIT and mpz(size).num_digits() * count > limits.TOTAL_DIGITS:
        raise InputError(
            f"{count} numbers of {mpz(size).num_digits()} digits each, over their common "
            f"denominator, are past the limit of {limits.TOTAL_DIGITS} digits in all"
        )

"""Arrays of exact numbers that can be multiplied, each entry with denominators of its own.

A `Column` suits numbers that share a denominator and are only added. These do not.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Array, Column, align
from exactmmn.numbers.arrays.ranks import run_starts
from exactmmn.numbers.fields.field import Field, Number

_SIGN_BITS = 128


@dataclass(frozen=True, eq=False)
class Elements:
    """Entry i is the sum of parts[j, i] * (basis element j of the field). The parts are `mpq`."""

    parts: Array
    field: Field

    @staticmethod
    def of(numbers: Sequence[Number], field: Field) -> "Elements":
        """The field must hold the numbers."""
        found = Elements.zeros(len(numbers), field)
        for i, number in enumerate(numbers):
            if type(number) is mpq:
                found.parts[0, i] = number
            else:
                found.parts[:, i] = field.coordinates(number)
        return found

    @staticmethod
    def zeros(count: int, field: Field) -> "Elements":
        return Elements(np.full((field.degree, count), mpq(0), object), field)

    @staticmethod
    def from_column(column: Column, field: Field) -> "Elements":
        """The field must hold that of the column."""
        if column.field != field:
            column = align([column, Column((np.zeros(0, np.int64),) * field.degree, 1, field)])[0]
        parts = np.array([part.astype(object) for part in column.parts], object)
        found = Elements(parts * mpq(1, column.denominator), column.field)
        return found if found.field == field else Elements.of(found.numbers(), field)

    @staticmethod
    def concatenate(some: Sequence["Elements"]) -> "Elements":
        return Elements(np.concatenate([each.parts for each in some], axis=1), some[0].field)

    def __len__(self) -> int:
        return self.parts.shape[1]

    def __getitem__(self, index: Any) -> "Elements":
        return Elements(self.parts[:, index], self.field)

    def __setitem__(self, index: Any, other: "Elements") -> None:
        self.parts[:, index] = other.parts

    def __add__(self, other: "Elements") -> "Elements":
        return Elements(self.parts + other.parts, self.field)

    def __sub__(self, other: "Elements") -> "Elements":
        return Elements(self.parts - other.parts, self.field)

    def __mul__(self, other: "Elements") -> "Elements":
        """Entry by entry. Either factor may have one entry, which then stands for all."""
        (count,) = np.broadcast_shapes(len(self), len(other))
        product, is_set = Elements.zeros(count, self.field).parts, set()
        mine, theirs = ([i for i, p in enumerate(x.parts) if p.any()] for x in (self, other))
        for i in mine:
            for j in theirs:
                both = self.parts[i] * other.parts[j]
                for k, weight in _basis_product(self.field, i, j):
                    term = both if weight == 1 else both * weight
                    product[k] = product[k] + term if k in is_set else term
                    is_set.add(k)
        return Elements(product, self.field)

    def times(self, number: Number) -> "Elements":
        if type(number) is mpq:
            return Elements(self.parts.copy() if number == 1 else self.parts * number, self.field)
        return self * Elements.of([number], self.field)

    def negated(self, where: Array) -> "Elements":
        parts = self.parts.copy()
        parts[:, where] = -parts[:, where]
        return Elements(parts, self.field)

    def sums(self, group: Array) -> "Elements":
        """The sum of each run of equal `group`. Adding in pairs keeps unlike denominators cheap."""
        return self._reduced(group, Elements.__add__)

    def maxima(self, group: Array) -> "Elements":
        """The greatest of each run of equal `group`."""

        def greater(first: Elements, second: Elements) -> Elements:
            is_first = (first - second).signs() > 0
            return Elements(np.where(is_first, first.parts, second.parts), self.field)

        return self._reduced(group, greater)

    def _reduced(self, group: Array, join: Callable[[Any, Any], "Elements"]) -> "Elements":
        index, starts = np.arange(len(group)), run_starts(group)
        place = index - np.maximum.accumulate(np.where(starts, index, 0))
        result, step = Elements(self.parts.copy(), self.field), 1
        index = index[~starts]
        while len(index):
            is_due = place[index] & step > 0
            due, index = index[is_due], index[~is_due]
            result[due - step] = join(result[due - step], result[due])
            step *= 2
        return result[starts]

    def signs(self) -> Array:
        """-1, 0 or 1 for each entry."""
        signs = _signs(self.parts[0])
        mixed = np.flatnonzero(self.parts[1:].astype(bool).any(axis=0))
        if len(mixed):
            # Each approximation errs by at most 1, so a value beyond `error` has the true sign.
            parts = self.parts[:, mixed]
            value = np.dot(np.array(self.field.approximations(_SIGN_BITS), object), parts)
            signs[mixed] = _signs(value)
            close = mixed[np.abs(value) <= np.abs(parts).sum(axis=0)]
            signs[close] = [1 if number > 0 else -1 for number in self[close].numbers()]
        return signs

    def numbers(self) -> list[Number]:
        if not self.parts[1:].any():
            return self.parts[0].tolist()
        return list(map(self.field.element, self.parts.T.tolist()))

    def texts(self) -> list[str]:
        return list(map(self.field.text, self.parts.T.tolist()))


def _signs(values: Array) -> Array:
    return (values > 0).astype(np.int64) - (values < 0)


@lru_cache(maxsize=1 << 14)
def _basis_product(field: Field, i: int, j: int) -> tuple[tuple[int, mpq], ...]:
    first, second = (field.element([mpq(k == at) for k in range(field.degree)]) for at in (i, j))
    return tuple((k, c) for k, c in enumerate(field.coordinates(first * second)) if c)

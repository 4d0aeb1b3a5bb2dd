"""Arrays of exact numbers that can be multiplied, and that need not share a denominator.

A `Column` suits numbers that share one and are only added.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from gmpy2 import lcm, mpq, mpz

from exactmmn.numbers.arrays.column import Array, Column, align
from exactmmn.numbers.arrays.ranks import run_starts
from exactmmn.numbers.fields.field import Field, Number

_SIGN_BITS = 128
_SHORT_BITS = 1024  # past this, `mpq` is faster than Python's integers


@dataclass(eq=False)
class Elements:
    """Entry i is the sum of parts[j, i] * (basis element j of the field), over the denominator.

    Every step is exact whether a part is an `int` or an `mpq`. The first is several times faster,
    so the parts start as integers wherever they stay short over one denominator.
    """

    parts: Array
    field: Field
    denominator: int = 1  # positive

    @staticmethod
    def of(numbers: Sequence[Number], field: Field) -> "Elements":
        """The field must hold the numbers."""
        parts = [part for number in numbers for part in field.coordinates(number)]
        tops, bottoms = [part.numerator for part in parts], [part.denominator for part in parts]
        if common := _short_denominator(max(map(abs, tops), default=0), set(bottoms)):
            parts = [int(top * (common // b)) for top, b in zip(tops, bottoms, strict=True)]
        table = np.fromiter(parts, object, len(parts)).reshape(-1, field.degree).T
        return Elements(table, field, int(common or 1))

    @staticmethod
    def zeros(count: int, field: Field) -> "Elements":
        return Elements(np.zeros((field.degree, count), object), field)

    @staticmethod
    def from_column(column: Column, field: Field) -> "Elements":
        """The field must hold that of the column."""
        if column.field != field:
            column = align([column, Column((np.zeros(0, np.int64),) * field.degree, 1, field)])[0]
        parts = np.array([part.astype(object) for part in column.parts], object)
        found = Elements(parts, column.field, column.denominator)
        if not _short_denominator(column.height, {column.denominator}):
            found = Elements(found._rationals(), column.field)
        return found if found.field == field else Elements.of(found.numbers(), field)

    @staticmethod
    def concatenate(some: Sequence["Elements"]) -> "Elements":
        parts, common = _aligned(*some)
        return Elements(np.concatenate(parts, axis=1), some[0].field, common)

    def __len__(self) -> int:
        return self.parts.shape[1]

    def __getitem__(self, index: Any) -> "Elements":
        return self._with(self.parts[:, index])

    def __setitem__(self, index: Any, other: "Elements") -> None:
        (self.parts, theirs), self.denominator = _aligned(self, other)
        self.parts[:, index] = theirs

    def __add__(self, other: "Elements") -> "Elements":
        (mine, theirs), common = _aligned(self, other)
        return Elements(mine + theirs, self.field, common)

    def __sub__(self, other: "Elements") -> "Elements":
        (mine, theirs), common = _aligned(self, other)
        return Elements(mine - theirs, self.field, common)

    def __mul__(self, other: "Elements") -> "Elements":
        """Entry by entry. Either factor may have one entry, which then stands for all."""
        (count,) = np.broadcast_shapes(len(self), len(other))
        product, is_set = Elements.zeros(count, self.field).parts, set()
        mine, theirs = ([i for i, p in enumerate(x.parts) if any(p)] for x in (self, other))
        terms = {(i, j): _basis_product(self.field, i, j) for i in mine for j in theirs}
        over = math.lcm(*{bottom for own in terms.values() for _, _, bottom in own})
        for (i, j), own in terms.items():
            both = self.parts[i] * other.parts[j]
            for k, top, bottom in own:
                term = _scaled(both, top * (over // bottom))
                product[k] = product[k] + term if k in is_set else term
                is_set.add(k)
        return Elements(product, self.field, self.denominator * other.denominator * over)

    def times(self, number: Number) -> "Elements":
        return self * Elements.of([number], self.field)

    def negated(self, where: Array) -> "Elements":
        parts = self.parts.copy()
        parts[:, where] = -parts[:, where]
        return self._with(parts)

    def sums(self, group: Array) -> "Elements":
        """The sum of each run of equal `group`. Adding in pairs keeps unlike denominators cheap."""
        return self._reduced(group, Elements.__add__)

    def maxima(self, group: Array) -> "Elements":
        """The greatest of each run of equal `group`."""

        def greater(first: Elements, second: Elements) -> Elements:
            is_first = (first - second).signs() > 0
            return first._with(np.where(is_first, first.parts, second.parts))

        return self._reduced(group, greater)

    def _reduced(self, group: Array, join: Callable[[Any, Any], "Elements"]) -> "Elements":
        index, starts = np.arange(len(group)), run_starts(group)
        place = index - np.maximum.accumulate(np.where(starts, index, 0))
        result, step = self._with(self.parts.copy()), 1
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
            value = np.dot(
                np.array([*map(int, self.field.approximations(_SIGN_BITS))], object), parts
            )
            signs[mixed] = _signs(value)
            close = mixed[np.abs(value) <= np.abs(parts).sum(axis=0)]
            signs[close] = [1 if number > 0 else -1 for number in self[close].numbers()]
        return signs

    def numbers(self) -> list[Number]:
        if not any(self.parts[1:].flat):
            return (self.parts[0] * mpq(1, self.denominator)).tolist()
        return list(map(self.field.element, self._rationals().T.tolist()))

    def texts(self) -> list[str]:
        return list(map(self.field.text, self._rationals().T.tolist()))

    def _rationals(self) -> Array:
        return self.parts * mpq(1, self.denominator)

    def _with(self, parts: Array) -> "Elements":
        return Elements(parts, self.field, self.denominator)


def _short_denominator(height: int, denominators: set[int]) -> int | None:
    """The least common multiple, unless it or the greatest numerator is long."""
    common = mpz(1)
    for denominator in denominators:
        if (common := lcm(common, denominator)).bit_length() > _SHORT_BITS:
            return None
    return common if height.bit_length() <= _SHORT_BITS else None


def _aligned(*some: Elements) -> tuple[list[Array], int]:
    """The parts of each over one denominator, and that."""
    common = math.lcm(*(denominators := {each.denominator for each in some}))
    if len(denominators) > 1 and common.bit_length() > _SHORT_BITS:  # or it could grow without end
        return [each._rationals() for each in some], 1
    return [_scaled(each.parts, common // each.denominator) for each in some], common


def _scaled(parts: Array, factor: int) -> Array:
    return parts if factor == 1 else parts * factor


def _signs(values: Array) -> Array:
    return (values > 0).astype(np.int64) - (values < 0)


@lru_cache(maxsize=1 << 14)
def _basis_product(field: Field, i: int, j: int) -> list[tuple[int, int, int]]:
    """The place, numerator and denominator of each coordinate that is not 0."""
    first, second = (field.element([mpq(k == at) for k in range(field.degree)]) for at in (i, j))
    terms = enumerate(field.coordinates(first * second))
    return [(k, int(c.numerator), int(c.denominator)) for k, c in terms if c]

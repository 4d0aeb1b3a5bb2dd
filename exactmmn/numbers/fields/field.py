"""What the rest of the library needs from a real number field, and the field of rationals."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from gmpy2 import mpq

# An `mpq`, or an `Algebraic` when it is irrational. gmpy2's types say too little to name here.
Number: TypeAlias = Any
Point: TypeAlias = tuple[Number, Number]
Segment: TypeAlias = tuple[Point, Point]


class Field(ABC):
    """A real number field with a fixed basis over the rationals, whose first element is 1."""

    names: tuple[str, ...]  # the basis as text, each fit to follow "3/2*"
    written: tuple[tuple[int, str], ...] = ()  # the places and names after 1, as they are printed

    @property
    def degree(self) -> int:
        return len(self.names)

    @abstractmethod
    def coordinates(self, number: Number) -> tuple[mpq, ...]:
        """The coefficients of a number of this field, or of a subfield, on the basis."""

    @abstractmethod
    def element(self, coordinates: Sequence[mpq]) -> Number:
        """The number with these coefficients; an `mpq` if it is rational."""

    @abstractmethod
    def approximations(self, bits: int) -> list[int]:
        """For each basis element, an integer within 1 of it times 2**bits."""

    @abstractmethod
    def separation(self, height: int) -> int:
        """An s such that integer coefficients up to `height` give 0 or at least 2**-s in size."""

    @abstractmethod
    def join(self, other: "Field") -> "Field":
        """A field that holds both. Raises InputError past the limit on the degree."""

    def text(self, coordinates: Sequence[mpq]) -> str:
        """The number with these coefficients, written as in `12 - 7/2*sqrt(2)`."""
        text = str(coordinates[0]) if coordinates[0] else ""
        for k, name in self.written:
            if coefficient := coordinates[k]:
                size = abs(coefficient)
                term = name if size == 1 else f"{size}*{name}"
                if text:
                    text += (" - " if coefficient < 0 else " + ") + term
                else:
                    text = "-" + term if coefficient < 0 else term
        return text or "0"


class _Rationals(Field):
    names = ("1",)

    def coordinates(self, number: Number) -> tuple[mpq, ...]:
        return (mpq(number),)

    def element(self, coordinates: Sequence[mpq]) -> Number:
        return mpq(coordinates[0])

    def approximations(self, bits: int) -> list[int]:
        return [1 << bits]

    def separation(self, height: int) -> int:
        return 0

    def join(self, other: Field) -> Field:
        return other

    def __reduce__(self) -> str:
        return "RATIONALS"


RATIONALS: Field = _Rationals()


def join_all(fields: Iterable[Field]) -> Field:
    """One field that holds all of these. It does not depend on their order."""
    common = RATIONALS
    for field in sorted(set(fields), key=lambda field: (-field.degree, field.names)):
        common = common.join(field)
    return common


def field_of(numbers: Iterable[Number]) -> Field:
    """One field that holds all of these numbers."""
    return join_all(getattr(number, "field", RATIONALS) for number in numbers)

"""Numbers (a + b sqrt(d)) / c, as the verified checker holds them.

The library's own algebraic numbers serve any field, and take several times as long for each step.
"""

import re
from functools import total_ordering
from math import gcd

import numpy as np
from gmpy2 import mpz

from exactmmn.errors import InputError, quote
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.fields.field import Number


@total_ordering
class Quadratic:
    """In lowest terms, with c > 0. A rational number has b = 0 and d = 0."""

    __slots__ = ("a", "b", "c", "d")

    def __init__(self, a: int, b: int = 0, c: int = 1, d: int = 0) -> None:
        if c != 1 and (common := gcd(a, b, c) if c > 0 else -gcd(a, b, c)) != 1:
            a, b, c = a // common, b // common, c // common
        self.a, self.b, self.c, self.d = a, b, c, d if b else 0

    @staticmethod
    def of(number: Number) -> "Quadratic":
        if (field := getattr(number, "field", None)) is None:
            return Quadratic(int(number.numerator), 0, int(number.denominator))
        a, *others = field.coordinates(number)
        (b, name), *more = [term for term in zip(others, field.names[1:], strict=True) if term[0]]
        if more or not (root := re.fullmatch(r"sqrt\(([0-9]+)\)", name)):
            raise not_covered(f"the number {quote(number)}, which is not a + b*sqrt(d)")
        p, q, r, s = map(int, (a.numerator, a.denominator, b.numerator, b.denominator))
        return Quadratic(p * s, r * q, q * s, int(mpz(root[1])))

    def __add__(self, other: "Quadratic") -> "Quadratic":
        c, e = self.c, other.c
        return Quadratic(
            self.a * e + other.a * c, self.b * e + other.b * c, c * e, self.d or other.d
        )

    def __sub__(self, other: "Quadratic") -> "Quadratic":
        c, e = self.c, other.c
        return Quadratic(
            self.a * e - other.a * c, self.b * e - other.b * c, c * e, self.d or other.d
        )

    def __neg__(self) -> "Quadratic":
        return Quadratic(-self.a, -self.b, self.c, self.d)

    def __mul__(self, other: "Quadratic") -> "Quadratic":
        a, b, d = self.a, self.b, self.d or other.d
        return Quadratic(
            a * other.a + b * other.b * d, a * other.b + b * other.a, self.c * other.c, d
        )

    def __truediv__(self, other: "Quadratic") -> "Quadratic":
        a, b, c, d = other.a, other.b, other.c, other.d
        return self * Quadratic(a * c, -b * c, a * a - b * b * d, d)

    def sign(self) -> int:
        return _sign(self.a, self.b, self.d)

    def __lt__(self, other: "Quadratic") -> bool:
        c, e = self.c, other.c
        return _sign(self.a * e - other.a * c, self.b * e - other.b * c, self.d or other.d) < 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quadratic) and (self.a, self.b, self.c) == (
            other.a,
            other.b,
            other.c,
        )

    def __hash__(self) -> int:
        return hash((self.a, self.b, self.c))

    def __str__(self) -> str:
        """The word of a witness. gmpy2 prints integers of any length, which Python refuses."""
        if self.b:
            return f"{mpz(self.a)},{mpz(self.b)},{mpz(self.c)}"
        return str(mpz(self.a)) if self.c == 1 else f"{mpz(self.a)},{mpz(self.c)}"


ZERO, ONE = Quadratic(0), Quadratic(1)
Point = tuple[Quadratic, Quadratic]


def _sign(a: int, b: int, d: int) -> int:
    leading = (a or b) if a * b >= 0 else a if a * a > b * b * d else b
    return (leading > 0) - (leading < 0)


def radical(column: Column) -> tuple[int, int]:
    """The part of a column that holds its multiples of sqrt(d), and d. Both are 0 if none does."""
    used = [j for j, part in enumerate(column.parts) if j and np.any(part != 0)]
    roots = [Quadratic.of(column[int(np.flatnonzero(column.parts[j] != 0)[0])]).d for j in used]
    if len(used) > 1:
        raise not_covered(f"two square roots, here of {roots[0]} and of {roots[1]}")
    return (used[0], roots[0]) if used else (0, 0)


def not_covered(what: str) -> InputError:
    return InputError(f"the verified checker does not cover {what}")

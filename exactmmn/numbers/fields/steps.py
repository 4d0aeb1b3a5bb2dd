"""The steps from which a number field is stacked: square roots of integers, and other radicals.

Each step brings a basis over the field below it. `cosines.py` has the third kind.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, TypeAlias

from gmpy2 import gcd, iroot, is_square, isqrt, mpq, mpz

from exactmmn.numbers.fields.algebraic import sympy_form
from exactmmn.numbers.fields.field import Number
from exactmmn.numbers.fields.linear import Terms

Label: TypeAlias = tuple[int, tuple[str, ...]]  # (n, factors) is sqrt(n) times the factors

ONE = mpq(1)
_INTEGER_ROOT = re.compile(r"sqrt\((\d+)\)|(\d+)\*\*\(1/(\d+)\)")


class Step(ABC):
    """A basis of a real field over a subfield. Its first element is 1."""

    labels: tuple[Label, ...]
    denominator: int  # this times any basis element is an algebraic integer
    sizes: tuple[int, ...]  # for each basis element, a bound on all of its complex conjugates

    @abstractmethod
    def product(self, i: int, j: int) -> Sequence[tuple[int, Terms]]:
        """Element i times element j on this basis, with coefficients in the subfield."""

    @abstractmethod
    def approximations(self, bits: int) -> list[int]:
        """For each basis element, an integer within 1 of it times 2**bits."""

    def sympy_basis(self) -> list[Any]:
        return [sympy_form(radicand) ** sympy_form(mpq(1, 2)) for radicand, _ in self.labels]


class Surds(Step):
    """The square roots of integers that, up to square factors, are closed under products."""

    def __init__(self, radicands: tuple[int, ...]) -> None:
        self.radicands = radicands
        self.labels = tuple((radicand, ()) for radicand in radicands)
        self.denominator = 1
        self.sizes = tuple(isqrt(radicand - 1) + 1 for radicand in radicands)

    def product(self, i: int, j: int) -> Sequence[tuple[int, Terms]]:
        first, second = self.radicands[i], self.radicands[j]
        [(k, coefficient)] = surd_terms(self.radicands, surd_product(first, second))
        return [(k, [(0, coefficient * gcd(first, second))])]

    def approximations(self, bits: int) -> list[int]:
        return [isqrt(radicand << 2 * bits) for radicand in self.radicands]


class Radical(Step):
    """The powers of the positive root of x**index = radicand, for a prime index.

    The radicand has integer coordinates in the subfield, and has no such root there.
    """

    def __init__(self, radicand: Number, index: int, terms: Terms, size: int, denominator: int):
        self.radicand, self.index, self.terms = radicand, index, terms
        self.labels = ((1, ()), *((1, (name,)) for name in _power_names(str(radicand), index)))
        self.denominator = denominator
        self.sizes = tuple(iroot(mpz(size) ** j - 1, index)[0] + 1 for j in range(index))

    def product(self, i: int, j: int) -> Sequence[tuple[int, Terms]]:
        carry, k = divmod(i + j, self.index)
        return [(k, self.terms if carry else [(0, ONE)])]

    def approximations(self, bits: int) -> list[int]:
        # With two spare bits, the radicand's error and the root's floor each cost at most 1/4.
        fine = bits + 2
        low = self.radicand
        if not isinstance(low, mpq):
            low = low._lower_bound(fine + max(self.sizes).bit_length())
        top, bottom = low.numerator, low.denominator
        powers = ((top**j << fine * self.index) // bottom**j for j in range(self.index))
        return [(iroot(power, self.index)[0] + 2) >> 2 for power in powers]

    def sympy_basis(self) -> list[Any]:
        radicand = sympy_form(self.radicand)
        return [radicand ** sympy_form(mpq(j, self.index)) for j in range(self.index)]


def surd_terms(radicands: Sequence[int], square: int) -> Terms:
    """The square root of `square` as a multiple of one of the surds; empty if it is none."""
    if square in radicands:
        return [(radicands.index(square), ONE)]
    for k, radicand in enumerate(radicands):
        if is_square(product := square * radicand):
            return [(k, mpq(isqrt(product), radicand))]
    return []


def surd_product(first: int, second: int) -> int:
    """The product of two radicands, less the square of their common factor."""
    return first * second // gcd(first, second) ** 2


def _power_names(text: str, index: int) -> list[str]:
    """Each name reads back as the same chain of roots, so only roots of one prime are merged."""
    match = _INTEGER_ROOT.fullmatch(text)
    if match and (inner := int(match[3] or 2)) % index == 0:
        whole = index * inner
        return [_power_name(match[1] or match[2], mpq(j, whole)) for j in range(1, index)]
    return [_power_name(text, mpq(j, index)) for j in range(1, index)]


def _power_name(text: str, exponent: mpq) -> str:
    if exponent.denominator == 2:
        return f"sqrt({text})"
    return f"{text}**({exponent})" if text.isdigit() else f"({text})**({exponent})"

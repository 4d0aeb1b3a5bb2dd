"""Estimates of the work in exact operations, so that a huge one is refused before it starts.

A unit is very roughly a microsecond. The clock is never read: every machine refuses the same.
"""

import math
from collections.abc import Iterable

from gmpy2 import mpq

WORK = 2_000_000  # for one expression, and for one search for a root within a field


def size(coefficients: Iterable[mpq]) -> int:
    """A bound on the bits of the coefficients over a common denominator."""
    top, bottoms = 0, set()
    for coefficient in coefficients:
        top = max(top, coefficient.numerator.bit_length())
        bottoms.add(coefficient.denominator)
    largest = max(bottoms)
    return top + sum(b.bit_length() for b in bottoms if b == largest or largest % b)


def operation_work(bits: int) -> int:
    """One sum or product of rationals with this many bits."""
    words = bits // 64
    return 1 + words * math.isqrt(words) // 40


def factoring_work(degree: int, index: int, bits: int) -> int:
    """The search for a root of a number with this many bits, in a field of this degree."""
    return (degree * index) ** 2 * (5 + 4 * operation_work(degree * (bits + 16)))

"""The decimals that floats print as, found on whole arrays (`proofs/numbers.md`)."""

from functools import cache

import numpy as np
from gmpy2 import mpq

from exactmmn.numbers.arrays.integers import Array

_MARGIN = 2.0**-30  # far above the error of a scaled value, which is below 2**-44
_REACH = 400  # binary exponents within this keep every step far from overflow and underflow
_BLOCK = 1 << 14  # entries at a time, so that the work stays in the cache


def shortest_decimals(values: Array) -> tuple[Array, Array]:
    """Integers and powers of ten for finite floats of up to 64 bits: the digits of `repr`."""
    digits, powers = np.empty(len(values), np.int64), np.empty(len(values), np.int64)
    is_sure = np.empty(len(values), bool)
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        digits[block], powers[block], is_sure[block] = _filtered(values[block])
    rest = np.flatnonzero(~is_sure)
    if len(rest):
        distinct, which = np.unique(values[rest], return_inverse=True)
        digits[rest], powers[rest] = np.array(list(map(_printed, distinct)))[which].T
    return digits, powers


def _printed(value: np.floating) -> tuple[int, int]:
    text, _, exponent = np.format_float_scientific(value, unique=True).partition("e")
    whole, _, part = text.partition(".")
    return int(whole + part), int(exponent) - len(part)


def _filtered(values: Array) -> tuple[Array, Array, Array]:
    """Digits, powers, and where those are proved.

    A float is a whole number of steps. Scaled so that a step is from 1 to 10, the decimals that
    read back as it lie within half a step. A multiple of 10 among them is the only one and the
    shortest; failing that, the nearest integer is the answer.
    """
    kind = np.finfo(values.dtype)
    fraction, exponent = np.frexp(np.abs(values).astype(np.float64))
    is_sure = (fraction > 0.5) & (exponent > max(kind.minexp, -_REACH)) & (exponent < _REACH)
    place = np.clip(exponent, -_REACH, _REACH) + _REACH
    power, step, step_rest = (column.take(place) for column in _steps(kind.nmant + 1))
    count = fraction * 2.0 ** (kind.nmant + 1)

    product, lost = _exact_product(count, step)
    whole = np.floor(product)
    rest = (product - whole) + (lost + count * step_rest)
    integer = whole.astype(np.int64)
    tens = integer // 10
    rest += integer - 10 * tens  # the scaled value is 10 * tens + rest
    nearest_ten, nearest = np.rint(rest * 0.1), np.rint(rest)
    room = step / 2 - np.abs(rest - 10 * nearest_ten)
    is_short = room > 0
    is_sure &= (np.abs(room) > _MARGIN) & (is_short | (np.abs(rest - nearest) < 0.5 - _MARGIN))
    digits = 10 * tens + np.where(is_short, 10 * nearest_ten, nearest).astype(np.int64)
    return np.where(values < 0, -digits, digits), power, is_sure


def _exact_product(a: Array, b: Array) -> tuple[Array, Array]:
    """The rounded product, and exactly what the rounding lost (Dekker, 1971)."""
    (a_high, a_low), (b_high, b_low), product = _halves(a), _halves(b), a * b
    return product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low


def _halves(values: Array) -> tuple[Array, Array]:
    scaled = values * (2.0**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high


@cache
def _steps(precision: int) -> tuple[Array, Array, Array]:
    """By exponent: a power of ten, and the step over it, from 1 to 10, as a sum of two doubles."""
    rows = []
    for exponent in range(-_REACH - precision, _REACH + 1 - precision):
        power = exponent * 30103 // 100000 - 1
        while (step := mpq(2) ** exponent / mpq(10) ** power) >= 10:
            power += 1
        high = _nearest(step)
        rows.append((power, high, _nearest(step - mpq(high))))
    powers, highs, lows = map(np.array, zip(*rows, strict=True))
    return powers, highs, lows


def _nearest(number: mpq) -> float:
    return int(number.numerator) / int(number.denominator)

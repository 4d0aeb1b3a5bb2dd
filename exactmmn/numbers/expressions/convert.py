"""The door for single numbers: text and Python values in, exact numbers out, and decimals back."""

import math
import sys
from decimal import Decimal
from numbers import Integral, Rational, Real

import numpy as np
from gmpy2 import mpq, mpz

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.expressions.rationals import limit_digits, parse_rational
from exactmmn.numbers.expressions.text import parse_number
from exactmmn.numbers.fields.algebraic import Algebraic
from exactmmn.numbers.fields.field import Number


def to_number(value: object, digits: int = limits.DIGITS) -> Number:
    """Any accepted kind of coordinate, exactly. A float means the decimal that it prints as."""
    if isinstance(value, str):
        return parse_number(value, digits)
    if value is None:
        raise InputError("a number is missing")
    if isinstance(value, np.timedelta64 | np.datetime64):  # NumPy counts the first as an integer
        raise InputError(
            f"{quote(value)} is a time, not a number; divide a difference of times by a unit, "
            'such as np.timedelta64(1, "s")'
        )
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, Integral | Rational):
        rational = mpq(int(value.numerator), int(value.denominator))
        size = max(abs(rational.numerator), rational.denominator)
        if size.num_digits() > digits:  # num_digits may count one too many
            limit_digits(len(str(size)), digits)
        return rational
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
        from exactmmn.numbers.expressions.from_sympy import from_sympy

        return from_sympy(value, digits)
    if isinstance(value, float):
        return parse_number(float.__repr__(value), digits)
    if isinstance(value, np.floating):  # its `str` would follow NumPy's print options
        return parse_number(np.format_float_scientific(value, unique=True), digits)
    if isinstance(value, Real | Decimal):
        return parse_number(str(value), digits)
    if isinstance(value, Algebraic):
        return value
    raise InputError(f"{quote(value)} is not a number")


def decimal_text(number: Number, places: int = 3) -> str:
    """The number rounded for reading: to `places` decimals, or in exponent form if huge or tiny."""
    size = abs(number)
    if size == 0:
        return "0"
    sign = "-" if number < 0 else ""
    if size < mpq(1, 100):
        exponent = -len(str(mpz(math.ceil(1 / size)) - 1))
    elif size >= 10**15:
        exponent = len(str(mpz(math.floor(size)))) - 1
    else:
        exponent = 0
    units = int(math.floor(size * mpq(10) ** (places - exponent) + mpq(1, 2)))
    whole, part = divmod(units, 10**places)
    text = f"{whole}.{part:0{places}d}".rstrip("0").rstrip(".")
    return sign + text + (f"e{exponent:+d}" if exponent else "")


def readable(number: Number) -> str:
    """The exact number and, unless it is an integer, its decimal: `12 + 7*sqrt(2) ≈ 21.899`."""
    exact, rounded = str(number), decimal_text(number)
    if exact == rounded:
        return exact
    is_exact = parse_rational(rounded.partition("e")[0]) == number
    return f"{exact} {'=' if is_exact else '≈'} {rounded}"

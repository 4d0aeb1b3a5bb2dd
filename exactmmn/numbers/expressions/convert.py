"""The door for single numbers: text and Python values in, exact numbers out, and decimals back."""

import math
import re
import sys
from decimal import Decimal
from numbers import Integral, Rational, Real

from gmpy2 import mpq, mpz

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.fields.field import Number

_FRACTION = re.compile(r"([+-]?\d+)(?:/(\d+))?", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)", re.IGNORECASE)


def parse_rational(text: str, digits: int = limits.DIGITS) -> mpq | None:
    """An integer, fraction or decimal, exactly as written; None if the text is none of these."""
    if match := _FRACTION.fullmatch(text):
        top, bottom = match[1], match[2] or "1"
        _limit_digits(max(len(top.lstrip("+-")), len(bottom)), digits)
        if not bottom.strip("0"):
            raise InputError(f"{quote(text)} divides by zero")
        return mpq(mpz(top.lstrip("+"), 10), mpz(bottom, 10))
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = match.groups("")
        _limit_digits(max(len(whole) + len(part), len(exponent)), digits)
        power = mpz(exponent.lstrip("+") or "0", 10)
        if abs(power) > limits.EXPONENT:
            raise InputError(
                f"the exponent of {quote(text)} is past the limit of {limits.EXPONENT}"
            )
        return mpz(sign.lstrip("+") + whole + part, 10) * mpq(10) ** int(power - len(part))
    return None


def parse_number(text: str, digits: int = limits.DIGITS) -> Number:
    """A rational, or an expression such as `sqrt(3)/2`. The text is never run as code."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if (rational := parse_rational(text, digits)) is not None:
        return rational
    if not text:
        raise InputError("a number is missing")
    if _NOT_FINITE.fullmatch(text):
        raise InputError(f"{quote(text)} is not a finite number")
    from exactmmn.numbers.expressions.parser import parse_expression

    return parse_expression(text, digits)


def to_number(value: object, digits: int = limits.DIGITS) -> Number:
    """Any accepted kind of coordinate, exactly. A float means the decimal that it prints as."""
    if isinstance(value, str):
        return parse_number(value, digits)
    if value is None:
        raise InputError("a number is missing")
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, Integral | Rational):
        rational = mpq(int(value.numerator), int(value.denominator))
        size = max(abs(rational.numerator), rational.denominator)
        if size.num_digits() > digits:  # num_digits may count one too many
            _limit_digits(len(str(size)), digits)
        return rational
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
        from exactmmn.numbers.expressions.symbolic import from_sympy

        return from_sympy(value, digits)
    if isinstance(value, Real | Decimal):
        return parse_number(str(value), digits)
    from exactmmn.numbers.fields.algebraic import Algebraic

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


def _limit_digits(count: int, digits: int) -> None:
    if count > digits:
        raise InputError(f"a number of {count} digits is past the limit of {digits}")

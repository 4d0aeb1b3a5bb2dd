"""Reading integers, fractions and decimals."""

import re

from gmpy2 import mpq, mpz

from exactmmn import limits
from exactmmn.errors import InputError, quote

_FRACTION = re.compile(r"([+-]?\d+)(?:/(\d+))?", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)


def parse_rational(text: str, digits: int = limits.DIGITS) -> mpq | None:
    """An integer, fraction or decimal, exactly as written; None if the text is none of these."""
    if match := _FRACTION.fullmatch(text):
        top, bottom = match[1], match[2] or "1"
        limit_digits(max(len(top.lstrip("+-")), len(bottom)), digits)
        if not bottom.strip("0"):
            raise InputError(f"{quote(text)} divides by zero")
        return mpq(mpz(top.lstrip("+"), 10), mpz(bottom, 10))
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = match.groups("")
        limit_digits(max(len(whole) + len(part), len(exponent)), digits)
        power = mpz(exponent.lstrip("+") or "0", 10)
        if abs(power) > limits.EXPONENT:
            raise InputError(
                f"the exponent of {quote(text)} is past the limit of {limits.EXPONENT}"
            )
        return mpz(sign.lstrip("+") + whole + part, 10) * mpq(10) ** int(power - len(part))
    return None


def limit_digits(count: int, digits: int) -> None:
    if count > digits:
        raise InputError(f"a number of {count} digits is past the limit of {digits}")

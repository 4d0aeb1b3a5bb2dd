"""Exact figures as a summary gives them."""

import math

from gmpy2 import mpq, mpz

from exactmmn.numbers.expressions.convert import decimal_text, readable
from exactmmn.numbers.fields.field import Number

_WIDTH = 67  # with its label, a row of a summary has 80 characters


def excess(length: Number, bound: Number) -> Number:
    """(length - bound) / bound. Over a bound of 0 it is 0 or infinite."""
    return (length - bound) / bound if bound > 0 else math.inf if length > 0 else mpq(0)


def brief(number: Number, remark: str = "") -> str:
    """`readable`, or only the decimal and the remark if that would not fit on a line."""
    text = readable(number)
    return text if len(text) <= _WIDTH else f"≈ {decimal_text(number, 9)}{remark}"


def rounded_up(number: Number) -> str:
    """A number of 0 or more to two significant digits, never less than it is: `4.5e-16`."""
    if not number:
        return "0"
    exponent = len(str(mpz(math.floor(number)))) - len(str(mpz(math.floor(1 / number))))
    while number >= mpq(10) ** (exponent + 1):
        exponent += 1
    while number < mpq(10) ** exponent:
        exponent -= 1
    digits = int(math.ceil(number * mpq(10) ** (1 - exponent)))
    if -3 <= exponent <= 3:
        return f"{float(digits * mpq(10) ** (exponent - 1)):g}"
    return f"1e{exponent + 1}" if digits == 100 else f"{digits / 10:g}e{exponent}"

"""Reading one number from text. The parser of expressions is loaded only if it is needed."""

import re

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.expressions.rationals import parse_rational
from exactmmn.numbers.fields.field import Number

_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)", re.IGNORECASE)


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

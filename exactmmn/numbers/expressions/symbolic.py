"""`to_sympy`."""

from typing import Any

from exactmmn import limits
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.algebraic import sympy_form


def to_sympy(number: object) -> Any:
    """An exact number, or anything that may be a coordinate, as a sympy expression.

    >>> to_sympy("1 + sqrt(8)")
    1 + 2*sqrt(2)
    """
    return sympy_form(to_number(number, limits.RESULT_DIGITS))

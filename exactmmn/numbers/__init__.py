"""Exact numbers: `fields` at the bottom, and above it `expressions` and `arrays`."""

from exactmmn.numbers.fields.algebraic import Algebraic
from exactmmn.numbers.fields.field import Number


def _read_sympy(value: object) -> Number:
    from exactmmn.numbers.expressions.from_sympy import from_sympy

    return from_sympy(value)


# An Algebraic compares with a sympy number by reading it, which is a job of the floor above.
Algebraic._read_sympy = staticmethod(_read_sympy)

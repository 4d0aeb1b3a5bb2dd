"""Reading a sympy number. This is imported only when a user passes one."""

from functools import reduce
from typing import Any

import sympy
from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.numbers.expressions.evaluation import Evaluator
from exactmmn.numbers.expressions.text import parse_number
from exactmmn.numbers.fields.field import Number

_RECIPROCALS = {sympy.sec: "cos", sympy.csc: "sin"}
_CONSTANTS = {
    sympy.GoldenRatio: "(1 + sqrt(5))/2",
    sympy.TribonacciConstant: "(1 + cbrt(19 - 3*sqrt(33)) + cbrt(19 + 3*sqrt(33)))/3",
}


def from_sympy(value: Any, digits: int = limits.DIGITS) -> Number:
    """The exact value of a sympy number. A Float means the decimal that it prints as."""
    try:
        return _walk(value, Evaluator(digits), 0)
    except InputError as error:
        raise InputError(f"cannot use this sympy expression: {error}") from None


def _walk(value: Any, evaluator: Evaluator, depth: int) -> Number:
    # A pair of brackets in text is up to three levels here: a power, a product and a sum.
    if depth > 3 * limits.NESTING:
        raise InputError(f"it is nested past the limit of {limits.NESTING}")
    evaluator.spend(10)
    if isinstance(value, sympy.Rational):
        return evaluator.checked(mpq(int(value.p), int(value.q)))
    if isinstance(value, sympy.Float):
        return parse_number(str(value), evaluator.digits)
    if isinstance(value, sympy.NumberSymbol) and value in _CONSTANTS:
        return parse_number(_CONSTANTS[value])
    if isinstance(value, sympy.AlgebraicNumber):
        return _walk(value.as_expr(), evaluator, depth + 1)
    if isinstance(value, sympy.cos | sympy.sin | sympy.tan | sympy.cot | sympy.sec | sympy.csc):
        return _trigonometric(value, evaluator, depth)
    if not isinstance(value, sympy.Add | sympy.Mul | sympy.Pow | sympy.Abs):
        raise InputError(_refusal(value))
    parts = (_walk(part, evaluator, depth + 1) for part in value.args)
    if isinstance(value, sympy.Abs):
        return evaluator.sign(number := next(parts)) * number
    if isinstance(value, sympy.Pow):
        return evaluator.power(*parts)
    return reduce(evaluator.add if isinstance(value, sympy.Add) else evaluator.multiply, parts)


def _trigonometric(value: Any, evaluator: Evaluator, depth: int) -> Number:
    name, argument = type(value).__name__, value.args[0]
    multiple, rest = argument.as_coeff_Mul()
    if argument != 0 and rest is not sympy.pi:
        raise InputError(f"{name} takes only a rational multiple of pi, as in {name}(pi/7)")
    angle = _walk(multiple, evaluator, depth + 1)
    if name == "cot":
        return evaluator.function("tan", mpq(1, 2) - angle)
    if type(value) in _RECIPROCALS:
        return evaluator.inverse(evaluator.function(_RECIPROCALS[type(value)], angle))
    return evaluator.function(name, angle)


def _refusal(value: Any) -> str:
    """Why a node is refused. Only atoms are printed: printing a tree can take any time."""
    if isinstance(value, sympy.Symbol):
        return f"{quote(value)} is a free symbol"
    if value is sympy.I:
        return "it has the imaginary unit in it, and must be real"
    if value in (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
        return f"{value} is not a finite number"
    name = value if isinstance(value, sympy.NumberSymbol) else type(value).__name__
    return f"{name} is not a radical, nor a cosine or sine of a rational multiple of pi"

"""Whether a number has a root in its own field, by factoring a polynomial over the rationals."""

import random
from typing import Any

from gmpy2 import mpq

from exactmmn.errors import InputError
from exactmmn.numbers.fields.field import Number
from exactmmn.numbers.fields.linear import Vector, from_flint, integral, to_flint
from exactmmn.numbers.fields.number_field import NumberField
from exactmmn.numbers.fields.work import WORK, factoring_work, size


def root_by_factoring(field: NumberField, vector: Vector, index: int) -> Number | None:
    """A real root of prime index of a nonzero number, if the field holds one.

    Multiplied by a suitable power, the number generates the field. With m its minimal polynomial,
    it then has a root there exactly when m(x**index) has a factor of the degree of m (Capelli).
    """
    from flint import fmpq_poly

    if factoring_work(field.degree, index, size(vector)) > WORK:
        raise InputError("a root is past the limit on the work for one number")
    number, multiplier = field.element(vector), mpq(1)
    choices = random.Random(0)  # the root does not depend on the choices
    while True:
        matrix = to_flint(field.matrix(field.coordinates(number * multiplier**index)))
        minimal = matrix.charpoly()
        if minimal.gcd(minimal.derivative()).degree() == 0:
            break
        bump = [mpq(choices.randrange(2)) for _ in range(field.degree)]
        multiplier += field.element(bump)
    for factor, _ in minimal(fmpq_poly([0] * index + [1])).factor()[1]:
        if factor.degree() == field.degree:
            top = _value(field, matrix, _numerator(minimal, factor, index))
            root = _quotient(field, top, _value(field, matrix, minimal.derivative())) / multiplier
            if root**index != number:
                raise ArithmeticError(f"the root found for {number} is not one")
            return root
    return None


def _numerator(minimal: Any, factor: Any, index: int) -> Any:
    """The polynomial N with r = N(b) / m'(b), where r is a root of the factor and b = r**index.

    N(y) is the sum of r * m(y) / (y - b) over all r: the whole part of m(y) times the series in 1/y
    whose coefficients are the power sums of the r, of orders 1, index + 1, 2 * index + 1, ...
    """
    degree = factor.degree()
    last = index * degree
    sums = factor.derivative().left_shift(last + 1) // factor  # order k is at x**(last - k)
    series = type(factor)([sums[last - index * k - 1] for k in reversed(range(degree))])
    return (minimal * series).right_shift(degree)


def _value(field: NumberField, matrix: Any, polynomial: Any) -> Vector:
    """The polynomial at the number whose multiplication matrix this is."""
    one = to_flint([field.coordinates(1)])
    value = one * 0
    for coefficient in reversed(polynomial.coeffs()):
        value = matrix * value + one * coefficient
    return from_flint(value)[0]


def _quotient(field: NumberField, top: Vector, bottom: Vector) -> Number:
    """The quotient is far smaller than the reciprocal, and p-adic lifting stops once it has it."""
    weights, denominator = integral(bottom)
    matrix = to_flint(field.matrix(tuple(map(mpq, weights))))
    [vector] = from_flint(matrix.solve(to_flint([top]), algorithm="dixon"))
    return field.element(vector) * denominator

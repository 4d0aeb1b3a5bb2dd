import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq, mpz
from hypothesis import given, reject, settings

from exactmmn.errors import InputError
from exactmmn.numbers.expressions.convert import parse_number, readable
from exactmmn.numbers.fields.algebraic import Algebraic
from exactmmn.numbers.fields.field import RATIONALS, field_of
from tests.expressions import TINY, expressions, mp, precise

ROOT_2 = parse_number("sqrt(2)")
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv]
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge]


@pytest.mark.parametrize("other", [3, -1, mpz(3), mpq(7, 5), Fraction(3, 2), np.int64(2)], ids=repr)
def test_rationals_on_either_side(other):
    value = mp.mpf(int(other.numerator)) / int(other.denominator)
    for operation in ARITHMETIC:
        assert abs(precise(operation(ROOT_2, other)) - operation(mp.sqrt(2), value)) < TINY
        assert abs(precise(operation(other, ROOT_2)) - operation(value, mp.sqrt(2))) < TINY
        assert isinstance(operation(other, ROOT_2), Algebraic)
    for compare in COMPARISONS:
        assert compare(ROOT_2, other) == compare(mp.sqrt(2), value)
        assert compare(other, ROOT_2) == compare(value, mp.sqrt(2))


def test_rational_results_are_mpq():
    results = [ROOT_2**2, ROOT_2**0, ROOT_2**-2, ROOT_2 - ROOT_2, 0 * ROOT_2, ROOT_2 / ROOT_2]
    assert results == [2, 1, mpq(1, 2), 0, 0, 1]
    assert {type(result) for result in results} == {mpq}


def test_misuse_raises():
    with pytest.raises(ZeroDivisionError):
        ROOT_2 / 0
    for misuse in (mpq, lambda x: x**x, lambda x: x + "1", lambda x: x < None):
        with pytest.raises(TypeError):
            misuse(ROOT_2)
    with pytest.raises(AttributeError):
        ROOT_2.field = RATIONALS
    with pytest.raises(ValueError, match="subfield"):
        ROOT_2.field.coordinates(parse_number("sqrt(3)"))


def test_floats_compare_exactly():
    assert math.nextafter(math.sqrt(2), 0) < ROOT_2 < math.sqrt(2) < math.inf
    assert -math.inf < ROOT_2 < Decimal("1.4142135623730950489")
    assert math.sqrt(2) != ROOT_2 and not math.nan > ROOT_2 and not math.nan <= ROOT_2
    assert 1.5 * math.sqrt(2) == 1.5 * ROOT_2 and 3.0 - math.sqrt(2) == 3.0 - ROOT_2


@pytest.mark.parametrize("power", [1, 40, 105, 800, 830])
def test_float_floor_and_sign_under_cancellation(power):
    small = (ROOT_2 - 1) ** power
    assert float(small) == float(mp.nstr((mp.sqrt(2) - 1) ** power, 60))
    assert abs(-small) == small > 0 and bool(small)
    assert (math.floor(5 - small), math.ceil(5 - small), round(5 - small)) == (4, 5, 5)
    assert (math.floor(-small), int(-small), math.ceil(small)) == (-1, 0, 1)


def test_floats_at_the_ends_of_their_range():
    assert float(ROOT_2 * 10**308) == 1.4142135623730951e308
    assert repr(float(-((ROOT_2 - 1) ** 2000))) == "-0.0"
    with pytest.raises(OverflowError):
        float(ROOT_2 * 10**309)


def test_text():
    number = 12 + 7 * ROOT_2
    assert readable(number) == "12 + 7*sqrt(2) ≈ 21.899"
    assert f"{number} {number!r} {number:.2f}" == "12 + 7*sqrt(2) Algebraic(12 + 7*sqrt(2)) 21.90"
    assert round(number, 2) == mpq(219, 10)


@pytest.mark.parametrize(
    "texts",
    [
        ("sqrt(2)", "sqrt(6)/sqrt(3)", "4*cos(pi/8)**2 - 2", "(2**(1/6))**3"),
        ("2*cos(pi/8)", "sqrt(2 + sqrt(2))", "sqrt(2)/sqrt(2 - sqrt(2))"),
        ("sqrt(7)/1e500", "(sqrt(7) + sin(pi/7) - sin(pi/7))/1e500"),
    ],
)
def test_equal_numbers_of_different_fields(texts):
    numbers = [parse_number(text) for text in texts]
    assert len({number.field for number in numbers}) == len(numbers)
    assert len(set(numbers)) == 1
    assert len({numbers[0], numbers[1] + mpq(1, 10**900)}) == 2
    assert numbers[0] <= numbers[1] < numbers[0] + mpq(1, 10**900)


def test_a_field_holds_a_subfield_that_was_written_another_way():
    large, small = parse_number("sqrt(2 + sqrt(2)) + sqrt(3)"), parse_number("sin(pi/8)")
    assert large.field.join(small.field) == small.field.join(large.field) == large.field
    moved = large.field.element(large.field.coordinates(small))
    assert "sin" not in str(moved) and abs(precise(moved) - mp.sinpi(mp.mpf(1) / 8)) < TINY


def test_numbers_with_no_common_field_still_compare():
    first, second = parse_number("cos(pi/61)"), parse_number("cos(pi/59)")
    assert first > second and first != second
    with pytest.raises(InputError, match="degree"):
        first + second


def test_pickle():
    number = parse_number("sqrt(3 + sin(pi/7)) + sqrt(5)")
    copy = pickle.loads(pickle.dumps(number))
    assert copy.field == number.field and hash(copy.field) == hash(number.field)
    assert str(copy * copy) == str(number**2)


def test_sympy():
    assert sympy.sympify(1 + ROOT_2) == (1 + ROOT_2).to_sympy() == 1 + sympy.sqrt(2)
    assert operator.eq(ROOT_2, sympy.sqrt(2)) and operator.eq(sympy.sqrt(2), ROOT_2)
    assert operator.eq(1 + ROOT_2, sympy.sqrt(3 + 2 * sympy.sqrt(2)))
    assert sympy.Integer(1) < ROOT_2 < sympy.sqrt(3) and operator.lt(ROOT_2, sympy.pi)
    assert ROOT_2 * sympy.sqrt(3) == sympy.sqrt(6)


@settings(max_examples=120)
@given(expressions, expressions)
def test_arithmetic_across_fields_agrees_with_mpmath(first, second):
    try:
        x, y = parse_number(first[0]), parse_number(second[0])
        field = field_of([x, y])
    except InputError:
        reject()
    u, v = first[1], second[1]
    for operation in ARITHMETIC[: 4 if y else 3]:
        assert abs(precise(operation(x, y)) - operation(u, v)) < TINY
    assert (x < y, x == y) == (u < v - TINY, abs(u - v) < TINY)
    moved = field.element(field.coordinates(x))
    assert moved == x and hash(moved) == hash(x)
    assert float(moved) == (float(mp.nstr(u, 60)) if x else 0)

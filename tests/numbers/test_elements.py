"""`Elements` against the same steps on one number at a time."""

import random
from itertools import groupby
from operator import add, mul, sub

import numpy as np
import pytest
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.elements import Elements
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.numbers.fields.field import field_of

ROOTS = [[], ["sqrt(3)"], ["sqrt(2)", "sqrt(3)"], ["cos(pi/7)"], ["sqrt(1 + sqrt(2))", "sqrt(2)"]]


@pytest.fixture(params=ROOTS, ids=str)
def field(request):
    return field_of(map(to_number, request.param))


def drawn(rng, field, count):
    """Numbers with many zeros and ties, and with unlike denominators."""
    choices = [0, 0, 0, 1, -1, mpq(2, 3), mpq(-5, 7), 10**30]
    return [field.element([mpq(rng.choice(choices)) for _ in field.names]) for _ in range(count)]


@pytest.mark.parametrize("count", [0, 1, 40])
def test_arithmetic(field, count):
    rng = random.Random(count)
    first, second = drawn(rng, field, count), drawn(rng, field, count)
    a, b = Elements.of(first, field), Elements.of(second, field)
    for step in add, sub, mul:
        assert step(a, b).numbers() == list(map(step, first, second))
    for factor in mpq(0), *drawn(rng, field, 3):
        assert a.times(factor).numbers() == [x * factor for x in first]
    is_odd = np.arange(count) % 2 == 1
    assert a.negated(is_odd).numbers() == [x * (-1) ** i for i, x in enumerate(first)]
    assert a.signs().tolist() == [(x > 0) - (x < 0) for x in first]
    assert Elements.concatenate([a, b]).numbers() == first + second
    assert list(map(to_number, a.texts())) == a.numbers() == first


@pytest.mark.parametrize("lengths", [[], [1], [33], [1, 2, 3, 4, 5, 1, 7, 8, 9, 16, 1]])
def test_sums_and_maxima_of_runs(field, lengths):
    numbers = drawn(random.Random(1), field, sum(lengths))
    group = np.repeat(np.arange(len(lengths)) % 2, lengths)
    runs = [[numbers[i] for i in run] for _, run in groupby(range(len(group)), group.__getitem__)]
    elements = Elements.of(numbers, field)
    assert elements.sums(group).numbers() == list(map(sum, runs))
    assert elements.maxima(group).numbers() == list(map(max, runs))
    assert elements.numbers() == numbers


@pytest.mark.parametrize("first_bits", [3, 600, 1100])
@pytest.mark.parametrize("second_bits", [2, 700, 1200])
def test_short_and_long_denominators_meet(field, first_bits, second_bits):
    """Some are held as integers and some as fractions. The two lists differ below any double."""
    rng = random.Random(first_bits)
    first = [x + mpq(rng.randint(-1, 1), 2**first_bits + 1) for x in drawn(rng, field, 6)]
    second = [x + mpq(rng.randint(-1, 1), 2**60 << second_bits) for x in first]
    a, b = Elements.of(first, field), Elements.of(second, field)
    for step in add, sub, mul:
        assert step(a, b).numbers() == list(map(step, first, second))
    assert (a - b).signs().tolist() == [
        (x > y) - (x < y) for x, y in zip(first, second, strict=True)
    ]
    both = Elements.concatenate([a, b])[np.arange(12).reshape(2, 6).T.ravel()]
    assert both.maxima(np.arange(12) // 2).numbers() == list(map(max, first, second))
    squares = (a * a).maxima(np.arange(6) // 3)
    assert squares.numbers() == [max(x * x for x in run) for run in (first[:3], first[3:])]
    a[:2] = b[:2]
    assert a.numbers() == second[:2] + first[2:] and b.numbers() == second


def test_signs_on_both_sides_of_the_approximation():
    """The powers of this unit alternate in sign, and shrink as their coefficients grow."""
    unit = to_number("1 - sqrt(2)")
    powers = Elements.of([unit**k for k in range(150)], unit.field)
    for factor in mpq(1), mpq(1, 3**200), mpq(10**100):
        assert powers.times(factor).signs().tolist() == [(-1) ** k for k in range(150)]


@pytest.mark.parametrize("count", [0, 3, 3000])
@pytest.mark.parametrize("scale", [1, mpq(10**25, 7), mpq(1, 3**700)])
def test_a_column_moves_into_a_larger_field(field, count, scale):
    numbers = [x * scale for x in drawn(random.Random(2), field, 3)] * (count // 3)
    for larger in field, field.join(to_number("sqrt(5)").field):
        elements = Elements.from_column(Column.of(numbers), larger)
        assert elements.field == larger and elements.numbers() == numbers

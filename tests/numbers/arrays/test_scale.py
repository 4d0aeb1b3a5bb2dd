"""Columns and their encoding as integers, on algebraic numbers that nearly tie."""

import itertools
import random

import numpy as np
import pytest
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Column, align, combine
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import parse_number
from tests.expressions import TINY, precise

# Units below 1: their powers are as small as numbers with such coefficients can be.
UNITS = ["sqrt(2) - 1", "2 - sqrt(3)", "2*sin(pi/10)", "2*cos(3*pi/7)", "cbrt(2) - 1"]
UNITS += ["sqrt(3) - sqrt(2)", "2*sin(pi/30)", "2**(1/4) - 1"]

MIXTURES = [
    ["sqrt(6)", "sqrt(10)/3", "7", "sqrt(15) - 1/2"],
    ["cos(pi/8)", "sqrt(2 - sqrt(2))", "sqrt(3)"],
    ["sin(pi/7)", "sqrt(7)", "cos(pi/14)", "sqrt(21)"],
    ["sqrt(1 + sqrt(3))", "cbrt(2)", "sqrt(1 + sqrt(2))"],
    ["cbrt(2)", "cbrt(6)", "cbrt(3)", "cbrt(4)"],
    ["2**(1/6)", "sqrt(cbrt(3))", "1"],
    ["cos(pi/15)", "sqrt(5 + 2*sqrt(5))", "sin(pi/12)"],
]


def sign(value):
    return int(value > 0) - int(value < 0)


@pytest.mark.parametrize("text", UNITS)
@pytest.mark.parametrize("power", [1, 9, 24, 49, 106])
def test_encoding_keeps_the_sign_of_every_short_sum(text, power):
    unit = parse_number(text)
    tiny = unit**power
    whole = tiny.field.coordinates(tiny)[0]
    numbers = [whole, whole - tiny, tiny * unit, tiny, mpq(0)]
    scale, [values] = encode([Column.of(numbers)], terms=3)
    sums, exact = [], []
    for (i, j, k), s in itertools.product(itertools.product(range(5), repeat=3), (1, -1)):
        sums.append(int(values[i]) - int(values[j]) + s * int(values[k]))
        exact.append(numbers[i] - numbers[j] + s * numbers[k])
    assert list(map(sign, sums)) == list(map(sign, exact))
    assert scale.column(np.array(sums, object)).numbers() == exact
    assert values[0] > values[1] and values[3] > values[2] > values[4] == 0


def test_columns_of_different_fields_10_to_the_minus_40_apart():
    below = mpq(17320508075688772935274463415058723669428, 10**40)
    root = parse_number("sqrt(3)")
    same = parse_number("sqrt(6)/sqrt(2)")
    columns = [Column.of([below, below + mpq(1, 10**40)]), Column.of([root]), Column.of([same])]
    scale, [(low, high), [middle], [other]] = encode(columns)
    assert low < middle == other < high
    assert scale.number(middle - low) == root - below


def test_decoding_refuses_a_sum_with_too_many_terms():
    scale, [[value]] = encode([Column.of([parse_number("3 + sqrt(2)")])])
    with pytest.raises(OverflowError):
        scale.number(int(value) * 100)


@pytest.mark.parametrize("texts", MIXTURES)
def test_columns_hold_their_numbers_and_write_the_same_text_twice(texts):
    numbers = [parse_number(text) for text in texts]
    numbers += [numbers[0] * numbers[1], 1 / (numbers[1] + numbers[2])]
    column = Column.of(numbers)
    assert column.numbers() == numbers and column.total() == sum(numbers)
    written = column.printable()
    again = Column.of([parse_number(text) for text in written])
    assert again.numbers() == numbers and again.printable() == written
    assert Column.of(numbers[::-1]).printable() == written[::-1]
    singles = align([Column.of([number]) for number in numbers])
    assert len({single.field for single in singles}) == 1
    assert [single[0] for single in singles] == numbers


@pytest.mark.parametrize("texts", MIXTURES)
def test_combine_agrees_with_mpmath(texts):
    generator = random.Random(1)
    a, b, *rest = map(parse_number, texts)
    xs = [generator.randrange(-(2**62), 2**62) * a + mpq(1, 3) for _ in range(4)]
    ys = [generator.choice(rest) / generator.randrange(1, 9) for _ in range(4)]
    column = combine((b, Column.of(xs)), (-a, Column.of(ys)))
    for x, y, text in zip(xs, ys, column.printable(), strict=True):
        assert abs(precise(text) - precise(b) * precise(x) + precise(a) * precise(y)) < TINY

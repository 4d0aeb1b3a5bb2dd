"""Limbs as full as they may be, and estimates as wrong as they may be (`proofs/numbers.md`)."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactmmn.numbers.arrays import limbs
from exactmmn.numbers.arrays.packing import PLAIN, Packing
from exactmmn.numbers.arrays.ranks import first_minimum, levels, order
from exactmmn.numbers.arrays.wide import Wide
from exactmmn.numbers.expressions.convert import parse_number
from tests.numbers.arrays.hard_integers import always_wide as always_wide
from tests.numbers.arrays.hard_integers import long_integers, pell

pytestmark = pytest.mark.usefixtures("always_wide")

SIZES = [0, 1, 2**29, 2**30 - 1, 2**30, 2**31 - 1, 2**53 + 1, 2**58, 2**61 - 1, 2**61, 2**62 - 1]
limb = st.sampled_from([*SIZES, *(-size for size in SIZES)]) | st.integers(-(2**61), 2**61)
FIELDS = ["sqrt(2)", "sqrt(3)", "cos(pi/16)", "cbrt(99 - 70*sqrt(2))"]
PACKINGS = [PLAIN, *(Packing.of(parse_number(text).field, 2**100) for text in FIELDS)]


def arrays(entries=3):
    rows = st.lists(st.lists(limb, min_size=entries, max_size=entries), min_size=1, max_size=9)
    return rows.map(lambda rows: np.array(rows, np.int64))


def values(rows):
    assert limbs.largest(rows) < 2**62 + 2**34
    return [sum(v << 30 * k for k, v in enumerate(entry)) for entry in rows.T.tolist()]


@settings(max_examples=200)
@given(arrays(), st.sampled_from([1, 2, 3, 10**8, 2**30, 2**31 - 1, 2**31]))
def test_steps_on_one_array(rows, small):
    exact = values(rows)
    assert values(limbs.carried(rows)) == values(limbs.compact(rows)) == exact
    roomy = limbs.roomy(rows, small)
    assert values(roomy) == exact and limbs.largest(roomy) * small < limbs.ROOM
    quotient, rest = limbs.divided(rows, small)
    assert list(zip(values(quotient), rest, strict=True)) == [divmod(v, small) for v in exact]
    assert np.sign(limbs.signs(rows)).tolist() == [(v > 0) - (v < 0) for v in exact]
    assert (limbs.extremes(rows), limbs.total(rows)) == ((min(exact), max(exact)), sum(exact))


@settings(max_examples=100)
@given(arrays(), arrays(), long_integers, long_integers)
def test_steps_on_two_arrays(first, second, u, v):
    pairs = list(zip(values(first), values(second), strict=True))
    assert values(limbs.product(first, second)) == [a * b for a, b in pairs]
    assert values(limbs.weighted_sum([u, v], [first, second])) == [u * a + v * b for a, b in pairs]


@pytest.mark.parametrize("size", [2**30 - 1, 2**30, 2**31 - 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_many_of_the_largest_products_meet_in_one_limb(size, sign):
    rows, weight = np.full((20, 1), size), sign * (2**600 - 1)
    (exact,) = values(rows)
    assert values(limbs.product(rows, sign * rows)) == [sign * exact**2]
    assert values(limbs.weighted_sum([weight] * 9, [rows] * 9)) == [9 * weight * exact]


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("count", [1, 2, 3, 20])
def test_the_error_of_an_estimate_is_within_its_bound(packing, count):
    rng, shape = np.random.default_rng(count), (len(packing.weights), count, 200)
    wide = Wide(rng.integers(-(2**62) + 1, 2**62, shape) >> rng.choice([0, 0, 40], shape), packing)
    pairs = zip(wide.estimates().tolist(), wide.tolist(), strict=True)
    worst = max(abs(Fraction(e) - Fraction(v, packing.weights[0])) for e, v in pairs)
    assert 0 < worst <= 0.51 * wide.error()


@pytest.mark.parametrize("root", [2, 3])
@pytest.mark.parametrize("power", [20, 30, 45, 70])
def test_filters_bear_estimates_that_are_as_wrong_as_the_bound_allows(root, power, monkeypatch):
    """The entries lie about one error apart, with ties, and each is pushed to either side."""
    whole, surd = pell(root, power)
    p, q = int(whole), int(surd.field.coordinates(surd)[1])
    packing, rng = Packing.of(surd.field, 2**10 * p), random.Random(power)
    gap, steps = max(p >> 50, 1), [(rng.randint(-40, 40), rng.randint(-1, 1)) for _ in range(300)]
    parts = [k * gap + j * p for k, j in steps], [-j * q for _, j in steps]
    wide = Wide.of([limbs.of(np.array(part, object)) for part in parts], packing)

    def pushed(self):
        errors = self._errors(np.abs(self.rows)).tolist()
        sides = [random.Random(value).choice([-0.45, 0.45]) for value in self.tolist()]
        triples = zip(self.tolist(), errors, sides, strict=True)
        return np.array([v / packing.weights[0] + error * side for v, error, side in triples])

    monkeypatch.setattr(Wide, "estimates", pushed)
    exact = wide.tolist()
    assert np.sign(wide.signs()).tolist() == [(v > 0) - (v < 0) for v in exact]
    assert order(wide).tolist() == sorted(range(300), key=exact.__getitem__)
    assert levels(wide).tolist() == list(map(sorted(set(exact)).index, exact))
    least = [min(range(k, k + 10), key=exact.__getitem__) for k in range(0, 300, 10)]
    assert first_minimum(wide, np.arange(300) // 10).tolist() == least

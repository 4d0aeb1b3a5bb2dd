"""Numbers on which a filter or a limb could fail, and the way to put few of them on limbs."""

import math

import pytest
from gmpy2 import mpq
from hypothesis import strategies as st

from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.expressions.convert import parse_number

# Both sides of each place where a double, a limb, a word or the whole form runs out.
_BITS = [0, 29, 30, 31, 53, 58, 59, 60, 61, 62, 63, 64, 88, 89, 90, 91, 120, 449, 479, 480, 481]
edges = st.builds(
    lambda sign, bits, step: sign * (2**bits + step),
    st.sampled_from([1, -1]),
    st.sampled_from(_BITS),
    st.integers(-2, 2),
)
long_integers = st.one_of(edges, st.integers(-3, 3), st.integers(-(2**100), 2**100))


@pytest.fixture(scope="module")
def always_wide():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(integers, "MANY", 1)
        yield


def column_of(values):
    return Column.of(list(map(mpq, values)))


def pell(root, power):
    """Rationals p and numbers q*sqrt(root) that agree in twice as many digits as they have."""
    unit = parse_number({2: "1 + sqrt(2)", 3: "2 + sqrt(3)"}[root]) ** power
    whole = unit.field.coordinates(unit)[0]
    assert abs(float(2 * whole - unit)) < 2 / math.floor(whole)
    return whole, unit - whole

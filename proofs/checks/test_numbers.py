"""The claims of proofs/numbers.md, against sympy, mpmath and exhaustive enumeration."""

import itertools

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.expressions.convert import parse_number
from tests.expressions import mp, precise

SMALL = ["sqrt(2)", "cos(pi/5)", "cos(pi/7)", "cbrt(2)", "sin(pi/5)", "sqrt(2) + sqrt(3)"]
SMALL += ["cos(pi/8)", "sqrt(1 + sqrt(2))"]
LARGE = ["sqrt(1/3 + cos(pi/7))", "sin(pi/9) + sqrt(2)", "cos(pi/25)", "cbrt(99 - 70*sqrt(2))"]
LARGE += ["sqrt(sqrt(10**6 + 1) - 1000)"]


@pytest.mark.parametrize("text", SMALL + LARGE)
def test_the_basis_is_independent_integral_and_bounded(text):
    """An element with a minimal polynomial of full degree shows that the names are a basis."""
    field = parse_number(text).field
    x = sympy.Symbol("x")

    def polynomial(vector):
        columns = field.matrix(tuple(map(mpq, vector)))
        return sympy.Matrix([[sympy.Rational(str(c)) for c in v] for v in columns]).charpoly(x)

    assert polynomial(range(1, field.degree + 1)).is_irreducible
    for k, (name, size) in enumerate(zip(field.names, field.sizes, strict=True)):
        scaled = polynomial([field.denominator * (j == k) for j in range(field.degree)])
        assert all(c.is_integer for c in scaled.all_coeffs())
        coefficients = [int(c) for c in scaled.sqf_part().all_coeffs()]
        roots = sympy.Poly(coefficients, x).nroots(n=30, maxsteps=500)
        assert max(map(abs, roots)) <= int(field.denominator * size)
        assert abs(mp.polyval(coefficients, field.denominator * precise(name))) < 1e-200


@pytest.mark.parametrize("text", SMALL + LARGE)
def test_approximations_are_within_one(text):
    field = parse_number(text).field
    values = [precise(name) for name in field.names]
    for bits in [*range(40), 64, 1000]:
        for approximation, value in zip(field.approximations(bits), values, strict=True):
            assert abs(int(approximation) - value * 2**bits) <= 1


@pytest.mark.parametrize("text", SMALL)
def test_separation_and_encoding_on_every_small_vector(text):
    field = parse_number(text).field
    height = {2: 17, 3: 5, 4: 2}[field.degree]
    values = [precise(name) for name in field.names]
    units = [field.element([mpq(j == k) for j in range(field.degree)]) for k in range(field.degree)]
    scale, [weights] = encode([Column.of(units)], terms=height)
    vectors = np.array(list(itertools.product(range(-height, height + 1), repeat=field.degree)))
    assert np.array_equal(scale.column(vectors.astype(object) @ weights).parts, vectors.T)
    for vector in vectors.tolist():
        if any(vector):
            value = mp.fdot(vector, values)
            assert abs(value) * 2 ** field.separation(max(map(abs, vector))) >= 1
            assert sum(c * int(w) for c, w in zip(vector, weights, strict=True)) * value > 0


def test_separation_is_nearly_attained_by_solutions_of_pells_equation():
    field = parse_number("sqrt(2)").field
    p, q = 1, 1
    for _ in range(200):
        assert 1 <= abs(p - q * mp.sqrt(2)) * 2 ** field.separation(p) < 4
        p, q = p + 2 * q, p + q

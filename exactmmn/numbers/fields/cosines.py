"""The step that holds the cosines and sines belonging to one prime.

Angles are in units of pi, and a sine is the cosine of the complement. Whether a cosine is a basis
element does not depend on the field, so a number has the same text in all such fields.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import gmpy2
from gmpy2 import mpq

from exactmmn.numbers.fields.algebraic import sympy_form
from exactmmn.numbers.fields.linear import Terms
from exactmmn.numbers.fields.steps import Label, Step

HALF = mpq(1, 2)

# For these angles the basis holds sqrt(n) = scale * cos(angle) + offset: (n, scale, offset).
SURD_ANGLES = {mpq(1, 4): (2, 2, 0), mpq(1, 6): (3, 2, 0), mpq(1, 5): (5, 4, -1)}


class Cosines(Step):
    """The cosines of the multiples of pi/order, for a power of the prime or twice such a power."""

    def __init__(self, prime: int, order: int) -> None:
        self.prime, self.order = prime, order
        angles = (mpq(k, order) for k in range((order + 1) // 2))
        self.angles = tuple(angle for angle in angles if not self._relation(angle))
        self.labels = tuple(map(_label, self.angles))
        self.denominator = 2
        self.sizes = tuple(3 if angle in SURD_ANGLES else 1 for angle in self.angles)
        self._places = {angle: k for k, angle in enumerate(self.angles)}
        self._known: dict[mpq, Terms] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Cosines, (self.prime, self.order)

    @property
    def has_prime_root(self) -> bool:
        """Whether sqrt(prime) is here. No other square root of a square-free integer is."""
        return len(self.angles) % 2 == 0

    def prime_root(self) -> Terms:
        """The square root of the prime, as a Gauss sum."""
        if self.prime == 2:
            return [(self._places[mpq(1, 4)], mpq(1))]
        shift = HALF if self.prime % 4 == 3 else 0
        return self.terms((mpq(2 * j * j, self.prime) - shift, 1) for j in range(self.prime))

    def terms(self, cosines: Iterable[tuple[mpq, mpq]]) -> Terms:
        """The sum of weight * cos(angle) over the pairs (angle, weight), on the basis."""
        total: dict[int, mpq] = defaultdict(mpq)
        for angle, weight in cosines:
            for k, coefficient in self._cosine(angle):
                total[k] += weight * coefficient
        return [(k, coefficient) for k, coefficient in total.items() if coefficient]

    def cosines(self, k: int) -> list[tuple[mpq, mpq]]:
        """Basis element k as pairs (angle, weight)."""
        _, scale, offset = SURD_ANGLES.get(self.angles[k], (1, 1, 0))
        return [(self.angles[k], mpq(scale)), *([(mpq(0), mpq(offset))] if offset else [])]

    def product(self, i: int, j: int) -> Sequence[tuple[int, Terms]]:
        pairs = ((a, b, u * v / 2) for a, u in self.cosines(i) for b, v in self.cosines(j))
        terms = self.terms((angle, w) for a, b, w in pairs for angle in (a + b, a - b))
        return [(k, [(0, coefficient)]) for k, coefficient in terms]

    def approximations(self, bits: int) -> list[int]:
        # MPFR rounds correctly, so each cosine errs by less than 8 / 2**precision.
        context = gmpy2.context(precision=bits + 8)
        step = context.div(context.const_pi(), self.order)
        values = []
        for angle in self.angles:
            _, scale, offset = SURD_ANGLES.get(angle, (1, 1, 0))
            cosine = context.cos(context.mul(step, (angle * self.order).numerator))
            value = (scale * mpq(*cosine.as_integer_ratio()) + offset) * (1 << bits) + HALF
            values.append(value.numerator // value.denominator)
        return values

    def sympy_basis(self) -> list[Any]:
        import sympy

        basis = super().sympy_basis()
        for k, (_, factors) in enumerate(self.labels):
            if factors:
                function, angle = written(self.angles[k])
                basis[k] = getattr(sympy, function)(sympy.pi * sympy_form(angle))
        return basis

    def _cosine(self, angle: mpq) -> Terms:
        if angle not in self._known:
            sign, acute = fold(angle)
            if acute in self._places:
                _, scale, offset = SURD_ANGLES.get(acute, (1, 1, 0))
                terms = [(self._places[acute], mpq(sign, scale)), (0, mpq(-sign * offset, scale))]
                self._known[angle] = terms if offset else terms[:1]
            else:
                others = self._relation(acute) if sign else []
                self._known[angle] = self.terms((other, sign * w) for other, w in others)
        return self._known[angle]

    def _relation(self, angle: mpq) -> list[tuple[mpq, mpq]]:
        """An acute angle's cosine in terms of basis cosines; empty if it is one itself.

        The cosines of the vertices of a regular polygon with `prime` sides sum to 0. From each such
        sum, the basis leaves out the one that is written with the largest angle.
        """
        if self.prime == 2:
            return []
        total: dict[mpq, int] = defaultdict(int)
        for j in range(self.prime):
            sign, acute = fold(angle + mpq(2 * j, self.prime))
            total[acute] += sign
        if not total[angle] or max(total, key=lambda other: written(other)[1]) != angle:
            return []
        return [(other, mpq(-n, total[angle])) for other, n in total.items() if other != angle]


def fold(angle: mpq) -> tuple[int, mpq]:
    """A sign and an angle from 0 to 1/2 that together give the same cosine."""
    angle = min(angle % 2, -angle % 2)
    return (1, angle) if angle < HALF else (-1 if angle > HALF else 0, 1 - angle)


def written(angle: mpq) -> tuple[str, mpq]:
    """The simpler of the two ways to write an acute angle's cosine: a function and its angle."""
    complement = HALF - angle
    if (complement.denominator, complement) < (angle.denominator, angle):
        return "sin", complement
    return "cos", angle


def _label(angle: mpq) -> Label:
    if not angle or angle in SURD_ANGLES:
        return (SURD_ANGLES[angle][0] if angle else 1), ()
    function, angle = written(angle)
    multiple = "" if angle.numerator == 1 else f"{angle.numerator}*"
    return 1, (f"{function}({multiple}pi/{angle.denominator})",)

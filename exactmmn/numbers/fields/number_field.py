"""A real number field as a tower of steps. Its basis is all products of their basis elements."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from gmpy2 import mpq, mpz

from exactmmn.numbers.fields.algebraic import Algebraic, Extension, sympy_form
from exactmmn.numbers.fields.field import Field, Number
from exactmmn.numbers.fields.linear import Terms, Vector, solve
from exactmmn.numbers.fields.steps import ONE, Label, Step

ZERO = mpq(0)


class NumberField(Extension):
    """Basis element k * base.degree + i is element k of the last step times element i of the base.

    So a vector of the base, padded with zeros, is the same number here. The names say what the
    basis is, and two fields are equal when their names are. `towers.py` builds and joins them.
    """

    def __init__(self, steps: tuple[Step, ...] = (), base: "NumberField | None" = None) -> None:
        self.steps = steps
        self.base: NumberField = self
        self.labels: tuple[Label, ...] = ((1, ()),)
        self.denominator = 1  # as in `Step`
        self.sizes: tuple[int, ...] = (1,)
        if steps:
            self.base = base = base or type(self)(steps[:-1])
            top = steps[-1]
            self.labels = tuple((m * n, f + g) for m, f in top.labels for n, g in base.labels)
            self.denominator = top.denominator * base.denominator
            self.sizes = tuple(high * low for high in top.sizes for low in base.sizes)
        self.names = tuple(map(_name, self.labels))
        self._hash = hash(self.names)
        self._zeros = (ZERO,) * (self.degree - 1)
        self._products: dict[tuple[int, int], Terms] = {}
        # Terms are written in an order that does not depend on the order of the steps.
        order = sorted(range(1, self.degree), key=lambda k: _reading_order(self.labels[k]))
        self.written = tuple((k, self.names[k]) for k in order)
        if self.degree == 2:
            square, rest = self.vector(self._product(1, 1))
            self.square = None if rest else square

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, NumberField) and self.names == other.names)

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"NumberField({', '.join(self.names)})"

    @abstractmethod
    def embedding(self, subfield: Field) -> list[Terms]:
        """The basis of a subfield, on the basis of this field."""

    def coordinates(self, number: Number) -> Vector:
        if not isinstance(number, Algebraic):
            return (mpq(number), *self._zeros)
        if number.field is self:
            return number._vector
        return self.combination(number._vector, self.embedding(number.field))

    def element(self, coordinates: Sequence[mpq]) -> Number:
        vector = tuple(coordinates)
        return Algebraic(self, vector) if any(vector[1:]) else mpq(vector[0])

    def sympy_basis(self) -> list[Any]:
        basis = [sympy_form(ONE)]
        for step in self.steps:
            basis = [high * low for high in step.sympy_basis() for low in basis]
        return basis

    def approximations(self, bits: int) -> list[int]:
        return list(_approximations(self, bits))

    def separation(self, height: int) -> int:
        """From the norm of an algebraic integer; `proofs/numbers.md` has the proof."""
        conjugate = mpz(self.denominator * max(height, 1) * sum(self.sizes))
        return (self.degree - 1) * conjugate.bit_length() + (self.denominator - 1).bit_length()

    def vector(self, terms: Terms) -> Vector:
        return self.combination([ONE], [terms])

    def combination(self, weights: Sequence[mpq], numbers: Sequence[Terms]) -> Vector:
        """The sum of weight times number."""
        total = [ZERO, *self._zeros]
        for weight, terms in zip(weights, numbers, strict=True):
            if weight:
                for k, coefficient in terms:
                    total[k] += weight if coefficient is ONE else weight * coefficient
        return tuple(total)

    def multiply(self, first: Terms, second: Terms) -> Vector:
        weights = [a * b for _, a in first for _, b in second]
        products = [self._product(i, j) for i, _ in first for j, _ in second]
        return self.combination(weights, products)

    def matrix(self, vector: Vector) -> list[Vector]:
        """The number times each basis element."""
        terms = sparse(vector)
        return [self.multiply(terms, [(k, ONE)]) for k in range(self.degree)]

    def inverse(self, vector: Vector) -> Vector:
        return _inverse(self, vector)

    def extends(self, other: "NumberField") -> bool:
        """Whether the other's basis is the start of this one."""
        return self.names[: other.degree] == other.names

    def _product(self, i: int, j: int) -> Terms:
        key = (i, j) if i < j else (j, i)
        if (terms := self._products.get(key)) is None:
            terms = self._products[key] = self._expand(*key)
        return terms

    def _expand(self, i: int, j: int) -> Terms:
        if i == 0:
            return [(j, ONE)]
        base, size = self.base, self.base.degree
        low = base._product(i % size, j % size)
        total: dict[int, mpq] = defaultdict(mpq)
        for k, coefficient in self.steps[-1].product(i // size, j // size):
            for place, value in sparse(base.multiply(low, coefficient)):
                total[k * size + place] += value
        return list(total.items())


def sparse(vector: Sequence[mpq]) -> Terms:
    return [(k, ONE if value == 1 else value) for k, value in enumerate(vector) if value]


@lru_cache(maxsize=256)  # the frames of a regular polygon all divide by one number
def _inverse(field: NumberField, vector: Vector) -> Vector:
    while field.steps and not any(vector[field.base.degree :]):
        field = field.base
    [inverse] = solve(field.matrix(vector[: field.degree]), [field.coordinates(ONE)])
    return inverse + vector[field.degree :]


@lru_cache(maxsize=256)
def _approximations(field: NumberField, bits: int) -> tuple[int, ...]:
    if not field.steps:
        return (mpz(1) << bits,)
    top, base = field.steps[-1], field.base
    # The spare bits keep the error of a product below 1/2; rounding adds the other 1/2.
    fine = bits + (max(top.sizes) + max(base.sizes) + 1).bit_length() + 1
    shift, lows = 2 * fine - bits, _approximations(base, fine)
    half = mpz(1) << shift - 1
    return tuple((high * low + half) >> shift for high in top.approximations(fine) for low in lows)


def _name(label: Label) -> str:
    radicand, factors = label
    surd = [f"sqrt({mpz(radicand)})"] if radicand > 1 else []
    return "*".join(surd + sorted(factors)) or "1"


def _reading_order(label: Label) -> tuple[object, ...]:
    radicand, factors = label
    return len(factors), [(len(factor), factor) for factor in sorted(factors)], radicand

"""Building number fields: the field of a cosine, of a root, and of two fields together.

Every tower has its cosines first, by prime, then its surds, then its other radicals. Cosines and
surds meet only in the square roots of those primes. A radical of prime index either lies in the
field below or multiplies the degree by its index, so one test for a root finds every identity.
"""

import math
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from gmpy2 import gcd, iroot, is_square, lcm, mpq, mpz, next_prime, primorial, remove

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.fields.cosines import HALF, SURD_ANGLES, Cosines, fold
from exactmmn.numbers.fields.field import RATIONALS, Field, Number
from exactmmn.numbers.fields.linear import Terms, Vector, solve
from exactmmn.numbers.fields.number_field import NumberField, sparse
from exactmmn.numbers.fields.roots import root_by_factoring
from exactmmn.numbers.fields.steps import ONE, Radical, Step, Surds, surd_product, surd_terms


class Tower(NumberField):
    """A number field that can meet others."""

    def join(self, other: Field) -> NumberField:
        return self if other is self or other is RATIONALS else _join(self, other)

    def embedding(self, subfield: Field) -> list[Terms]:
        return _embedding(subfield, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.steps,)


_GROUND: NumberField = Tower()
_TRIAL_DIVISION = 10_000  # powers of larger primes stay under the root: harmless, if less tidy


@lru_cache(maxsize=4096)
def cosine(angle: mpq) -> Number:
    """cos(pi * angle)."""
    sign, angle = fold(angle)
    order = angle.denominator
    if order <= 3:
        return mpq(sign, min(order, 2))
    # The degree is phi(2 * order) / 2, and phi(n) is at least sqrt(n / 2).
    limit_degree(math.isqrt(order) // 2)
    primes = sorted(set(prime_factors(order // 2 if order % 4 == 2 else order)))
    if len(primes) > 1:
        limit_degree(sum(gcd(k, 2 * order) == 1 for k in range(order)))
        power = gcd(order, primes[-1] ** order.bit_length())
        part = mpq(angle.numerator * pow(order // power, -1, power), power)
        rest = angle - part
        return sign * (cosine(part) * cosine(rest) - cosine(HALF - part) * cosine(HALF - rest))
    limit_degree(order // primes[0] * (primes[0] - 1) // (1 if primes == [2] else 2))
    step = _cosines(primes[0], int(order))
    terms = step.terms([(angle, mpq(sign))])
    if len(step.angles) == 2:
        field = _abelian((), (mpz(1), mpz(SURD_ANGLES[step.angles[1]][0])))
    else:
        field = _abelian(((step.prime, step.order),), (mpz(1),))
    return field.element(field.vector(terms))


def root(number: Number, index: int) -> Number:
    """The positive root of a positive number, for a prime index."""
    if isinstance(number, mpq):
        if index > 2:
            return _adjoin(_GROUND, number, index)[1]
        scale, radicand = _normal(_GROUND, number, 2)
        if radicand == 1:
            return scale
        return _abelian((), _closure([radicand.numerator])).element((mpq(0), scale))
    if index == 2:
        whole = number.field.coordinates(number)[0]
        norm = whole**2 - (number - whole) ** 2
        if isinstance(norm, mpq) and norm > 0 and is_square(norm.numerator * norm.denominator):
            large, small = (root((whole + s * root(norm, 2)) / 2, 2) for s in (1, -1))
            return large + small if number > whole else large - small
    return _adjoin(number.field, number, index)[1]


@lru_cache(maxsize=256)
def compositum(
    first: NumberField, second: NumberField
) -> tuple[NumberField, list[Vector], list[Vector]]:
    """The least field that holds both, and the basis of each on its basis."""
    orders: dict[int, int] = {}
    radicands: list[int] = []
    for step in first.steps + second.steps:
        if isinstance(step, Cosines):
            orders[step.prime] = math.lcm(step.order, orders.get(step.prime, 1))
        elif isinstance(step, Surds):
            radicands += step.radicands
    blocks = tuple(sorted(orders.items()))
    known = math.prod(prime for prime, order in blocks if _cosines(prime, order).has_prime_root)
    field = abelian = _abelian(blocks, _closure(r // gcd(r, known) for r in radicands))
    bases = []
    for source in first, second:
        basis = [ONE]
        for step in source.steps:
            if isinstance(step, Radical):
                radicand = sum(weight * basis[k] for k, weight in step.terms)
                field, generator = _adjoin(field, radicand, step.index)
                layer = [generator**j for j in range(step.index)]
            else:
                layer = _abelian_layer(abelian, step)
            basis = [high * low for high in layer for low in basis]
        bases.append(basis)
    return field, list(map(field.coordinates, bases[0])), list(map(field.coordinates, bases[1]))


@lru_cache(maxsize=4096)
def _shared(field: NumberField) -> NumberField:
    """One object for equal fields, so that they share their products and compare quickly."""
    return field


def _restore(steps: tuple[Step, ...]) -> NumberField:
    return _shared(Tower(steps))


@lru_cache(maxsize=4096)
def _join(first: NumberField, second: NumberField) -> NumberField:
    if first.extends(second) or second.extends(first):
        return first if first.degree >= second.degree else second
    common = compositum(first, second)[0]
    return next(field for field in (first, second, common) if field.degree == common.degree)


@lru_cache(maxsize=4096)
def _embedding(source: NumberField, target: NumberField) -> list[Terms]:
    """The basis of a subfield, on the basis of the field."""
    if target.extends(source):
        return [[(k, ONE)] for k in range(source.degree)]
    common, target_basis, source_basis = compositum(target, source)
    if common.degree > target.degree:
        raise ValueError(f"{source} is not a subfield of {target}")
    return list(
        map(sparse, source_basis if common == target else solve(target_basis, source_basis))
    )


def limit_degree(degree: int) -> None:
    if degree > limits.FIELD_DEGREE:
        raise InputError(
            "the roots, cosines and sines need a number field past the limit of degree "
            f"{limits.FIELD_DEGREE}"
        )


def _limit_radicand(integer: mpz) -> None:
    if integer.num_digits() > limits.DIGITS and len(str(integer)) > limits.DIGITS:
        raise InputError(f"an integer under a root is past the limit of {limits.DIGITS} digits")


def prime_factors(number: int) -> list[int]:
    """The prime factors of a small integer, rising, with repeats."""
    factors, prime = [], 2
    while number > 1:
        if number % prime:
            prime += 1
        else:
            factors.append(prime)
            number //= prime
    return factors


_cosines = cache(Cosines)


@lru_cache(maxsize=1024)
def _abelian(blocks: tuple[tuple[int, int], ...], radicands: tuple[int, ...]) -> NumberField:
    """The field of these cosines, each a (prime, order), and surds."""
    if len(radicands) > 1:
        return _stack(_abelian(blocks, radicands[:1]), Surds(radicands))
    return _stack(_abelian(blocks[:-1], radicands), _cosines(*blocks[-1])) if blocks else _GROUND


def _stack(base: NumberField, step: Step) -> NumberField:
    limit_degree(base.degree * len(step.labels))
    return _shared(Tower((*base.steps, step), base))


def _closure(radicands: Iterable[int]) -> tuple[int, ...]:
    """All products of the radicands, one of each class up to squares."""
    group = [mpz(1)]
    for radicand in sorted(set(radicands)):
        if not surd_terms(group, radicand):
            limit_degree(2 * len(group))
            group += [surd_product(radicand, member) for member in group]
            _limit_radicand(max(group))
    return tuple(sorted(group))


def _abelian_layer(field: NumberField, step: Step) -> list[Number]:
    """The basis of a step of cosines or surds, in a field of such steps that holds it."""
    if isinstance(step, Surds):
        return [_surd(field, radicand) for radicand in step.radicands]
    assert isinstance(step, Cosines)
    while not (isinstance(top := field.steps[-1], Cosines) and top.prime == step.prime):
        field = field.base
    return [_on_top(field, top.terms(step.cosines(k))) for k in range(len(step.angles))]


def _on_top(field: NumberField, terms: Terms) -> Number:
    """The number with these terms on the basis of the field's last step."""
    return field.element(field.vector([(k * field.base.degree, c) for k, c in terms]))


def _surd(field: NumberField, radicand: int) -> Number:
    """The square root of an integer in a field of cosines and surds that holds it."""
    value, lower = ONE, field
    while lower.steps:
        step = lower.steps[-1]
        if isinstance(step, Cosines) and step.has_prime_root and radicand % step.prime == 0:
            value *= _on_top(lower, step.prime_root())
            radicand //= step.prime
        lower = lower.base
    top = field.steps[-1]
    return value * _on_top(
        field, surd_terms(top.radicands if isinstance(top, Surds) else [1], radicand)
    )


def _normal(field: NumberField, number: Number, index: int) -> tuple[mpq, Number]:
    """A scale and a radicand with small integer coordinates: number = scale**index * radicand."""
    vector = field.coordinates(number)
    bottom = lcm(*(c.denominator for c in vector))
    top = gcd(*((c * bottom).numerator for c in vector))
    outer, inner = _split_power(bottom, index)
    scale = mpq(_split_power(top * inner ** (index - 1), index)[0], outer * inner)
    return scale, field.element([c / scale**index for c in vector])


def _split_power(number: mpz, index: int) -> tuple[mpz, mpz]:
    """Integers with number = outer**index * inner, and as large an `outer` as is cheap."""
    outer, rest, prime = mpz(1), number, mpz(1)
    small = gcd(number, _small_primes())
    while small > 1:
        prime = next_prime(prime) if prime * prime < small else small
        if small % prime == 0:
            small //= prime
            rest, count = remove(rest, prime)
            outer *= prime ** (count // index)
    large, is_exact = iroot(rest, index)
    outer *= large if is_exact else 1
    return outer, number // outer**index


@cache
def _small_primes() -> mpz:
    return primorial(_TRIAL_DIVISION)


def _adjoin(field: NumberField, number: Number, index: int) -> tuple[NumberField, Number]:
    """The field with the positive root of one of its numbers added, and that root."""
    scale, radicand = _normal(field, number, index)
    field, value = _extension(field, field.coordinates(radicand), index)
    return field, scale * value


@lru_cache(maxsize=1024)
def _extension(field: NumberField, vector: Vector, index: int) -> tuple[NumberField, Number]:
    if (value := _root_within(field, vector, index)) is not None:
        return field, abs(value)
    limit_degree(field.degree * index)
    _limit_radicand(max(map(abs, vector)).numerator)
    terms = sparse(vector)
    size = sum(abs(weight.numerator) * field.sizes[k] for k, weight in terms)
    field = _stack(field, Radical(field.element(vector), index, terms, size, field.denominator))
    return field, _on_top(field, [(1, ONE)])


@lru_cache(maxsize=1024)
def _root_within(field: NumberField, vector: Vector, index: int) -> Number | None:
    """A root of the number, if the field holds one."""
    lower = field
    while lower.steps and not any(vector[lower.base.degree :]):
        step = lower.steps[-1]
        if isinstance(step, Radical) and (step.index, step.terms) == (index, sparse(vector)):
            return _on_top(lower, [(1, ONE)])
        lower = lower.base
    top, base = field.steps[-1] if field.steps else None, field.base
    if isinstance(top, Radical) and lower is not field:
        # The root of a number of the base is a number of the base times a power of the radical.
        number = base.element(vector[: base.degree])
        for j in range(index if index == top.index else 1):
            value = _root_within(base, base.coordinates(number * top.radicand**j), index)
            if value is not None:
                return value / _on_top(field, [(j, ONE)])
        return None
    if not lower.steps and (index > 2 or top is None):
        # Cosines and surds hold no irrational root of odd index of a rational.
        parts = [iroot(part, index) for part in (vector[0].numerator, vector[0].denominator)]
        return mpq(parts[0][0], parts[1][0]) if parts[0][1] and parts[1][1] else None
    return root_by_factoring(field, vector, index)

"""Arrays of integers of any size, each in the fastest form that holds it."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.arrays import limbs
from exactmmn.numbers.arrays.limbs import Limbs
from exactmmn.numbers.arrays.wide import Wide

# int64 where a bound rules out overflow. Otherwise Python integers in an object array or, if they
# are many, a `Wide` that acts as one.
Array: TypeAlias = NDArray[Any]

MACHINE_LIMIT = 2**63
MANY = 1_000  # from this many entries on, whole-array steps repay their fixed costs
LARGEST_DIVISOR = 2**31


def height(values: Array) -> int:
    """The greatest absolute value."""
    if isinstance(values, Wide) and len(values.rows) == 1 and len(values):
        return max(map(abs, limbs.extremes(values.rows[0])))
    if values.dtype == object or values.size < 40:  # for so few, NumPy's calls cost more
        return int(max(map(abs, values.ravel().tolist()), default=0))
    return limbs.largest(values)


def rough_height(values: Array) -> int:
    """At least the height, found quickly. It is 0 only if the height is."""
    if isinstance(values, Wide) and len(values.rows) == 1:
        return sum(limbs.largest(row) << limbs.BITS * k for k, row in enumerate(values.rows[0]))
    return height(values)


def total(values: Array) -> int:
    """The sum of an array, which may itself be too large for the array's type."""
    return int(values.sum()) if values.dtype == object else _machine_total(values)


def _machine_total(values: Array) -> int:
    if height(values) * values.size < MACHINE_LIMIT:
        return int(values.sum())
    return limbs.total(limbs.of(values.ravel()))


def dtype_for(bound: int) -> type:
    """The fastest array type that holds every integer up to `bound` in size."""
    return np.int64 if bound < MACHINE_LIMIT else object


def suits_limbs(bound: int, count: int) -> bool:
    """Whether `count` integers up to `bound` in size are best held as a `Wide`."""
    return count >= MANY and bound.bit_length() <= limbs.MOST_BITS


def to_limbs(values: Array) -> Limbs:
    return (
        values.rows[0]
        if isinstance(values, Wide) and len(values.rows) == 1
        else limbs.of(np.asarray(values))
    )


def from_limbs(rows: Limbs) -> Any:
    """The integers with these limbs, in the fastest form."""
    if len(rows) > 2 or not _is_past_machine(rows):
        rows = limbs.compact(rows)
    may_fit = len(rows) == 2 and limbs.largest(rows[1]) <= MACHINE_LIMIT >> limbs.BITS
    if may_fit and max(map(abs, limbs.extremes(rows))) < MACHINE_LIMIT:
        return (rows[1] << limbs.BITS) + rows[0]  # right even if the shift wraps around
    if len(rows) == 1:
        return rows[0]
    is_wide = suits_limbs(1 << limbs.BITS * len(rows), rows.shape[1])
    return Wide(rows[None]) if is_wide else limbs.integers(rows)


def _is_past_machine(rows: Limbs) -> bool:
    """Whether two limbs surely hold a number that int64 does not."""
    return (
        limbs.largest(rows[-1]) << limbs.BITS * (len(rows) - 1)
    ) >= MACHINE_LIMIT + 2 * limbs.ROOM


def narrowed(values: Array) -> Array:
    """The same integers in the fastest form."""
    if isinstance(values, Wide):
        return from_limbs(to_limbs(values))
    if values.dtype != object:
        return values
    if (size := height(values)) < MACHINE_LIMIT:
        return values.astype(np.int64)
    return from_limbs(limbs.of(values)) if suits_limbs(size, len(values)) else values


def weighted_sum(weights: Sequence[int], arrays: Sequence[Array], spare: int = 1) -> Array:
    """The sum of weight times array, in a type that could hold `spare` times as much."""
    terms = [
        (w, a, size)
        for w, a in zip(weights, arrays, strict=True)
        if w and (size := rough_height(a))
    ]
    bound, count = sum(abs(weight) * size for weight, _, size in terms), len(arrays[0])
    limit_total(bound, count)
    if not terms:
        return np.zeros(count, np.int64)
    dtype = dtype_for(bound * spare)
    if dtype is object and suits_limbs(bound, count):
        rows = limbs.weighted_sum([int(t[0]) for t in terms], [to_limbs(t[1]) for t in terms])
        wide: Any = Wide(rows[None])
        return wide
    result = None
    for weight, array, _ in terms:
        array = (narrowed(array) if isinstance(array, Wide) else array).astype(dtype, copy=False)
        if result is None:
            result = array * weight
        elif abs(weight) == 1:
            (np.add if weight > 0 else np.subtract)(result, array, out=result)
        else:
            result += array * weight
    assert result is not None
    return result


def product(values: Array, factors: Sequence[int], choice: Array) -> Array:
    """Each value times the factor of its choice. The factors are positive."""
    if len(factors) == 1:
        return weighted_sum(factors, [values])
    bound = max(rough_height(values), 1) * max(factors)
    if bound >= MACHINE_LIMIT and suits_limbs(bound, len(values)):
        table = limbs.roomy(limbs.of(np.array(factors, object)), limbs.NARROW)
        return from_limbs(limbs.product(to_limbs(values), table.take(choice, axis=1)))
    limit_total(max(factors), len(values))
    dtype = dtype_for(bound)
    return values.astype(dtype, copy=False) * np.array(factors, dtype)[choice]


def cancelled(arrays: Sequence[Array], denominator: int) -> tuple[list[Array], int]:
    """The arrays and their denominator, divided by the greatest factor that they all share."""
    factor = denominator
    for array in arrays:
        if factor > 1:
            factor = math.gcd(factor, *array[:: len(array) // 32 + 1].tolist())
    # The sample has left a multiple of the true factor. Each failed division gives a smaller one.
    while factor > 1:
        quotients = []
        for array in arrays:
            quotient, spoiler = _divided(array, factor)
            if spoiler:
                factor = math.gcd(factor, spoiler)
                break
            quotients.append(quotient)
        else:
            return quotients, denominator // factor
    return list(arrays), denominator


def _divided(values: Array, divisor: int) -> tuple[Any, int]:
    """The quotients, and the gcd of some entries that the divisor does not divide, or 0."""
    if isinstance(values, Wide) and (pieces := _small_factors(divisor)):
        rows = to_limbs(values)
        for piece in pieces:
            rows, rest = limbs.divided(rows, piece)
            if rest.any():
                return None, math.gcd(*values[np.flatnonzero(rest)].tolist())
        return Wide(rows[None]), 0
    if values.dtype == object or divisor >= MACHINE_LIMIT:
        values = values.astype(object)
    quotient = values // divisor
    return quotient, math.gcd(*values[np.flatnonzero(quotient * divisor != values)].tolist())


def _small_factors(number: int) -> list[int]:
    """Factors fit for `limbs.divided` whose product is the number; empty if none are at hand."""
    pieces = []
    while number > LARGEST_DIVISOR:
        if (piece := math.gcd(number, 10**9)) == 1:
            return []
        pieces.append(piece)
        number //= piece
    return [*pieces, number]


def limit_total(size: int, count: int) -> None:
    if size >= MACHINE_LIMIT and mpz(size).num_digits() * count > limits.TOTAL_DIGITS:
        raise InputError(
            f"{count} numbers of {mpz(size).num_digits()} digits each, over their common "
            f"denominator, are past the limit of {limits.TOTAL_DIGITS} digits in all"
        )

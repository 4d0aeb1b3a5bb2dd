"""Long integers as a few rows of int64: an entry is the sum of limb k times 2**(BITS * k).

The limbs run along the last axis but one. Each is kept below ROOM in size, or just above it
after a carry. So two can be added at once, and carries wait until a canonical form is needed
(`proofs/numbers.md`).
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Limbs: TypeAlias = NDArray[np.int64]

BITS = 30
ROOM = 2**61
MOST_BITS = 480  # longer numbers are left to Python's integers
_HALF = 1 << (BITS - 1)
_TOP_BITS = 58  # a top limb this long has room for a few sums before it must be split
NARROW = 2**31  # limbs with room for this factor are below 2**30
_SUMS_PER_CARRY = 7


def largest(limbs: Limbs) -> int:
    """The greatest size of a limb."""
    return max(int(limbs.max(initial=0)), -int(limbs.min(initial=0)))


def of(integers: NDArray[Any]) -> Limbs:
    """From an array of machine or Python integers."""
    if integers.dtype != object:
        return roomy(integers.astype(np.int64, copy=False)[None])
    rows = []
    for _ in range(_count(int(max(map(abs, integers.tolist()), default=0))) - 1):
        rows.append((integers & (2 * _HALF - 1)).astype(np.int64))
        integers = integers >> BITS
    return np.stack([*rows, integers.astype(np.int64)])


def integers(limbs: Limbs) -> NDArray[Any]:
    """As Python integers."""
    values = limbs[-1].astype(object)
    for row in limbs[-2::-1]:
        values = (values << BITS) + row.astype(object)
    return values


def padded(limbs: Limbs, count: int) -> Limbs:
    """The same numbers with at least this many limbs."""
    if (missing := count - limbs.shape[-2]) <= 0:
        return limbs
    zeros = np.zeros((*limbs.shape[:-2], missing, limbs.shape[-1]), np.int64)
    return np.concatenate([limbs, zeros], axis=-2)


def carried(limbs: Limbs) -> Limbs:
    """The canonical form: each limb but the top one is in range(-_HALF, _HALF).

    Numbers in this form compare as their limbs do, from the top one down.
    """
    return limbs if limbs.shape[-2] == 1 else _carry(limbs.copy())


def roomy(limbs: Limbs, factor: int = 1) -> Limbs:
    """From any int64 limbs, ones that stay below ROOM when multiplied by a factor up to 2**31."""
    if largest(limbs) * factor < ROOM:
        return limbs
    split = padded(limbs & (2 * _HALF - 1), limbs.shape[-2] + 2)
    split[..., 1:-1, :] += limbs >> BITS
    return _trimmed(_carry(split), min(_TOP_BITS, 61 - (factor - 1).bit_length()))


def compact(limbs: Limbs) -> Limbs:
    """The canonical form, with no more limbs than are needed."""
    return _trimmed(carried(limbs), _TOP_BITS)


def weighted_sum(weights: Sequence[int], terms: Sequence[Limbs]) -> Limbs:
    """The sum of weight times term, by long multiplication if the limbs have no room for it."""
    size, count = terms[0].shape[-1], max(map(len, terms))
    if sum(abs(w) * max(largest(t), 1) for w, t in zip(weights, terms, strict=True)) < ROOM:
        total = np.zeros((count, size), np.int64)
        for weight, term in zip(weights, terms, strict=True):
            total[: len(term)] += term if weight == 1 else term * weight
        return total
    reach = max(abs(weight).bit_length() for weight in weights) // BITS
    terms = [roomy(term, NARROW) for term in terms]
    products = (
        (place, term * (digit if weight > 0 else -digit))
        for weight, term in zip(weights, terms, strict=True)
        for place in range(reach + 1)
        if (digit := (abs(weight) >> BITS * place) % (2 * _HALF))
    )
    return _added(products, max(map(len, terms)) + reach + 1, size)


def product(first: Limbs, second: Limbs) -> Limbs:
    """Entry by entry."""
    first, second = roomy(first, NARROW), roomy(second, NARROW)
    products = ((place, first * row) for place, row in enumerate(second))
    return _added(products, len(first) + len(second), first.shape[-1])


def _added(products: Iterable[tuple[int, Limbs]], count: int, size: int) -> Limbs:
    """The sum of limbs below 2**60, each moved up by some places. None reaches limb `count - 1`."""
    total = np.zeros((count, size), np.int64)
    for done, (place, rows) in enumerate(products, 1):
        total[place : place + len(rows)] += rows
        if done % _SUMS_PER_CARRY == 0:
            _carry(total)
    return _trimmed(_carry(total), _TOP_BITS)


def divided(limbs: Limbs, divisor: Any) -> tuple[Limbs, NDArray[np.int64]]:
    """Floor quotients and remainders, for one divisor or one each, from 1 to 2**31."""
    quotient, rest = np.empty_like(limbs), limbs[-1]
    for k in reversed(range(len(limbs))):
        np.floor_divide(rest, divisor, out=quotient[k])
        rest = rest - quotient[k] * divisor
        if k:
            rest = (rest << BITS) + limbs[k - 1]
    return quotient, rest


def signs(limbs: Limbs) -> NDArray[np.int64]:
    """Integers with the signs of the numbers."""
    if len(limbs) == 1:
        return limbs[0]
    top, below = limbs[0], 0
    for row in limbs[1:]:
        top, below = row + (top >> BITS), below | top
    return top | (below & (2 * _HALF - 1) != 0)  # what is below the top limb is now 0 or more


def extremes(limbs: Limbs) -> tuple[int, int]:
    """The least and the greatest of one number or more."""
    limbs, found = carried(limbs), []
    for pick in np.min, np.max:
        rows, value = limbs, 0
        while len(rows):
            best = pick(rows[-1])
            value = (value << BITS) + int(best)
            rows = rows[:-1].take(np.flatnonzero(rows[-1] == best), axis=1)
        found.append(value)
    return found[0], found[1]


def total(limbs: Limbs) -> int:
    """The sum of fewer than 2**31 numbers."""
    rows = roomy(limbs, limbs.shape[-1])
    return sum(int(row.sum()) << BITS * k for k, row in enumerate(rows))


def _count(size: int) -> int:
    return 1 + max(0, -((_TOP_BITS - size.bit_length()) // BITS))


def _carry(limbs: Limbs) -> Limbs:
    for k in range(limbs.shape[-2] - 1):
        carry = limbs[..., k, :] + _HALF
        carry >>= BITS
        limbs[..., k + 1, :] += carry
        carry <<= BITS
        limbs[..., k, :] -= carry
    return limbs


def _trimmed(limbs: Limbs, top_bits: int) -> Limbs:
    """Fold the top limb of a canonical form into the next, while that stays below 2**top_bits."""
    count, top = limbs.shape[-2], limbs[..., -1, :]
    while count > 1 and (largest(top) << BITS) + _HALF < 1 << top_bits:
        count -= 1
        top = (top << BITS) + limbs[..., count - 1, :]
    if count == limbs.shape[-2]:
        return limbs
    return np.concatenate([limbs[..., : count - 1, :], top[..., None, :]], axis=-2)

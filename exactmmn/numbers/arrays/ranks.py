"""Ranks of integers of any size, and steps on arrays of ranks. Most work is on these."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.integers import Array
from exactmmn.numbers.arrays.sorting import order as order
from exactmmn.numbers.arrays.sorting import ranking
from exactmmn.numbers.arrays.sorting import run_starts as run_starts
from exactmmn.numbers.arrays.wide import Wide

KEY_BITS = 31
_NEAR = 16  # most items have their predecessor within this many places


def levels(values: Array) -> Array:
    """For each value, how many distinct values are smaller."""
    return levels_of(*ranking(values))


def levels_of(index: Array, starts: Array) -> Array:
    """The levels, from a `ranking`."""
    rising = np.cumsum(starts)
    rising -= 1
    result = np.empty(len(index), np.int64)
    result[index] = rising
    return result


def small_keys(*arrays: Array) -> list[Array]:
    """Stand-ins in range(2**KEY_BITS) that compare, across all the arrays, as the values do."""
    values = arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
    if isinstance(values, Wide) and values.rows.shape[:2] == (1, 1):
        values = values.rows[0, 0]
    is_scanned = len(values) and not isinstance(values, Wide)
    if is_scanned and int(values.max()) - int(least := values.min()) < 2**KEY_BITS:
        keys = (values - least).astype(np.int64, copy=False)
    else:
        keys = levels(values)
    return np.split(keys, np.cumsum([len(array) for array in arrays[:-1]], dtype=np.int64))


def paired(first: Array, second: Array) -> Array:
    """One key that compares as the pair of small keys does."""
    return (first << KEY_BITS) + second


def unpaired(keys: Array) -> tuple[Array, Array]:
    return keys >> KEY_BITS, keys & (2**KEY_BITS - 1)


def both_orders(x: Array, y: Array) -> tuple[Array, Array]:
    """The orders by (x, y) and by (y, x), for small keys."""
    return order(paired(x, y)), order(paired(y, x))


def inverse(permutation: Array) -> Array:
    result = np.empty(len(permutation), np.int64)
    result[permutation] = np.arange(len(permutation))
    return result


def ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """All of range(start, start + count) for each entry, as (index of the entry, member)."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def batches(sizes: Array, limit: int) -> Iterator[slice]:
    """Consecutive slices whose sizes sum to at most `limit`, or that hold a single entry."""
    ends, start = np.cumsum(sizes), 0
    while start < len(sizes):
        stop = int(np.searchsorted(ends, ends[start] - sizes[start] + limit, "right"))
        yield slice(start, max(stop, start + 1))
        start = max(stop, start + 1)


def first_minimum(values: Array, group: Array) -> Array:
    """The index of the first least value in each run of equal `group`."""
    starts = run_starts(group)
    if not len(values):
        return np.zeros(0, np.int64)
    if isinstance(values, Wide):
        estimates = values.estimates()
        least = np.minimum.reduceat(estimates, np.flatnonzero(starts))
        near = np.flatnonzero(estimates - least[np.cumsum(starts) - 1] <= 4 * values.error())
        if len(near) == len(least):
            return near
        return near[first_minimum(levels(values[near]), group[near])]
    least = np.minimum.reduceat(values, np.flatnonzero(starts))
    hits = np.flatnonzero(values == least[np.cumsum(starts) - 1])
    return hits[run_starts(group[hits])]


def last_before(first_order: Array, second_rank: Array) -> Array:
    """For each item, the last one in the first order that precedes it in both orders, or -1."""
    result = np.empty(len(first_order), np.int64)
    result[first_order] = np.append(first_order, -1)[previous_smaller(second_rank[first_order])]
    return result


def previous_smaller(ranks: Array) -> Array:
    """For each of these distinct small keys, the last earlier place with a smaller one, or -1."""
    count = len(ranks)
    if count < integers.MANY:
        return _previous_smaller_in_turn(ranks)
    padded = np.full(_NEAR + count, -1, np.int32)
    keys = padded[_NEAR:]
    keys[:] = ranks
    is_far, distance = np.ones(count, bool), np.ones(count, np.uint8)
    for step in range(1, _NEAR + 1):
        is_far &= padded[_NEAR - step : -step] > keys
        distance += is_far.view(np.uint8)
    found, far = np.arange(count) - distance, np.flatnonzero(is_far)
    if len(far) > count // 4:  # as where the keys fall, and have no smaller one before them
        found[far] = -1
        far = far[keys[far] > np.minimum.accumulate(keys)[far]]
    found[far] = _last_below(padded[_NEAR - 1 :], far + 1 - _NEAR, keys[far]) - 1
    return found


def _last_below(keys: Array, stop: Array, bounds: Array) -> Array:
    """For each bound, the last place before its stop with a smaller key. There must be one."""
    found = stop - 1
    missed = np.flatnonzero(keys[found] > bounds)
    if len(missed):
        bounds = bounds[missed]
        pairs = np.minimum(keys[:-1:2], keys[1::2])
        second = 2 * _last_below(pairs, stop[missed] >> 1, bounds) + 1
        found[missed] = second - (keys[second] > bounds)
    return found


def _previous_smaller_in_turn(ranks: Array) -> Array:
    keys = [*ranks.tolist(), -1]
    found: list[int] = []
    for index in range(-1, len(ranks) - 1):
        key = keys[index + 1]
        while keys[index] > key:  # each index is jumped over once, as if popped off a stack
            index = found[index]
        found.append(index)
    return np.array(found, np.int64)

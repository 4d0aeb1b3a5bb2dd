"""Sorting arrays of integers of any size. After this, most work is on ranks."""

from collections.abc import Iterator

import numpy as np

from exactmmn.numbers.arrays.column import Array

KEY_BITS = 31


def order(values: Array) -> Array:
    """The indices that sort the values. Equal values come in no stated order."""
    if values.dtype != object:
        return np.argsort(values)
    return np.array(sorted(range(len(values)), key=values.tolist().__getitem__), np.int64)


def levels(values: Array) -> Array:
    """For each value, how many distinct values are smaller."""
    index = order(values)
    result = np.empty(len(values), np.int64)
    result[index] = np.cumsum(run_starts(values[index])) - 1
    return result


def small_keys(*arrays: Array) -> list[Array]:
    """Stand-ins in range(2**KEY_BITS) that compare, across all the arrays, as the values do."""
    values = np.concatenate(arrays)
    if len(values) and int(values.max()) - int(least := values.min()) < 2**KEY_BITS:
        keys = (values - least).astype(np.int64, copy=False)
    else:
        keys = levels(values)
    return np.split(keys, np.cumsum([len(array) for array in arrays[:-1]], dtype=np.int64))


def paired(first: Array, second: Array) -> Array:
    """One key that compares as the pair of small keys does."""
    return (first << KEY_BITS) + second


def inverse(permutation: Array) -> Array:
    result = np.empty(len(permutation), np.int64)
    result[permutation] = np.arange(len(permutation))
    return result


def run_starts(values: Array) -> Array:
    """True where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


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
    least = np.minimum.reduceat(values, np.flatnonzero(starts))
    hits = np.flatnonzero(values == least[np.cumsum(starts) - 1])
    return hits[run_starts(group[hits])]


def last_before(first_order: Array, second_rank: Array) -> Array:
    """For each item, the last one in the first order that precedes it in both orders, or -1."""
    ranks = [*second_rank[first_order].tolist(), -1]
    found: list[int] = []
    for index in range(-1, len(first_order) - 1):
        rank = ranks[index + 1]
        while ranks[index] > rank:  # each index is jumped over once, as if popped off a stack
            index = found[index]
        found.append(index)
    result = np.empty(len(first_order), np.int64)
    result[first_order] = np.append(first_order, -1)[np.array(found, np.int64)]
    return result

"""Exact sorting through short keys (`proofs/numbers.md`).

NumPy sorts int64 values several times faster than it finds their order. So each entry gets a key
short enough to share a word with its index, and only entries whose keys nearly tie are looked at
again.
"""

from typing import Any

import numpy as np

from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.integers import Array
from exactmmn.numbers.arrays.wide import Wide

_RETRIES = 8  # each may tell apart some 40 bits more


def order(values: Array) -> Array:
    """The indices that sort the values. Equal values keep their order."""
    if values.dtype != object and len(values) < integers.MANY:
        return np.argsort(values, kind="stable")
    return ranking(values)[0]


def ranking(values: Array, retries: int = _RETRIES) -> tuple[Array, Array]:
    """`order`, and whether each entry in that order differs from the one before it."""
    if isinstance(values, Wide) and len(values):
        if values.rows.shape[:2] == (1, 1):
            return ranking(values.rows[0, 0])
        return _by_estimates(values.carried(), retries)
    if values.dtype != object and len(values) >= max(integers.MANY, 1):
        return _by_top_bits(values.astype(np.int64, copy=False))
    return _directly(values)


def run_starts(values: Array) -> Array:
    """True where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def _directly(values: Array) -> tuple[Array, Array]:
    if values.dtype != object:
        index = np.argsort(values, kind="stable")
    else:
        values = np.asarray(values)
        index = np.array(sorted(range(len(values)), key=values.tolist().__getitem__), np.int64)
    return index, run_starts(values[index])


def _key_bits(count: int) -> int:
    return 63 - count.bit_length()


def _sort_keys(keys: Array) -> tuple[Array, Array]:
    """The order of keys in range(2**_key_bits), and the keys in that order. It reuses the array."""
    bits, index = len(keys).bit_length(), np.arange(len(keys))
    keys <<= bits
    keys |= index
    keys.sort()
    np.bitwise_and(keys, (1 << bits) - 1, out=index)
    keys >>= bits
    return index, keys


def _by_top_bits(values: Array) -> tuple[Array, Array]:
    least = int(values.min())
    shift = max(0, (int(values.max()) - least + 1).bit_length() + 1 - _key_bits(len(values)))
    keys = values >> shift
    keys -= least >> shift
    index, keys = _sort_keys(keys)
    starts = run_starts(keys)
    if shift:
        tied = np.flatnonzero(~starts)
        places = _clusters(starts, tied[values[index[tied]] != values[index[tied - 1]]])
        _settle(values, index, starts, places, 1)
    return index, starts


def _by_estimates(values: Any, retries: int) -> tuple[Array, Array]:
    """Keys count steps of at least four times the error, so keys 2 apart are in the right order."""
    rows, estimates = values.rows, values.estimates()
    estimates -= estimates.min()
    step = max(4 * values.error(), estimates.max() * 2.0 ** -min(48, _key_bits(len(values)) - 1))
    estimates /= step or 1
    index, keys = _sort_keys(estimates.astype(np.int64))
    starts = np.ones(len(index), bool)
    starts[1:] = keys[1:] - keys[:-1] > 1
    if starts.all():
        return index, starts
    differs = np.zeros(len(index) - 1, bool)
    for row in rows.reshape(-1, len(index)):
        row = row.take(index)
        differs |= row[1:] != row[:-1]
    places = _clusters(starts, np.flatnonzero(differs & ~starts[1:]) + 1)
    _settle(values, index, starts, places, retries)
    return index, starts


def _clusters(starts: Array, chosen: Array) -> Array:
    """Every place of the runs that hold a chosen place."""
    if not len(chosen):
        return chosen
    first = np.append(np.flatnonzero(starts), len(starts))
    run = np.searchsorted(first, chosen, "right") - 1
    run = run[run_starts(run)]
    counts = first[run + 1] - first[run]
    return np.arange(counts.sum()) + np.repeat(first[run + 1] - np.cumsum(counts), counts)


def _settle(values: Array, index: Array, starts: Array, places: Array, retries: int) -> None:
    """Mend a ranking at these places, which are whole clusters and in order as wholes."""
    if not len(places):
        return
    values = values[index[places]]
    if len(places) < integers.MANY or not retries:
        again, starts[places] = _directly(values)
    else:  # measured from the first of its cluster, an entry has a far better key
        cluster = np.cumsum(starts[places]) - 1
        first = np.flatnonzero(starts[places])
        again, opens = ranking(values - values[first[cluster]], retries - 1)
        regrouped = order(cluster[again])
        again = again[regrouped]
        starts[places] |= run_starts(np.cumsum(opens)[regrouped])
    index[places] = index[places[again]]

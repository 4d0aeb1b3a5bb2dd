"""Integers to and from their decimal digits, on whole arrays."""

from functools import cache

import numpy as np

from exactmmn.numbers.arrays import limbs
from exactmmn.numbers.arrays.integers import Array, narrowed, weighted_sum
from exactmmn.numbers.arrays.limbs import Limbs

_ZERO = ord("0")
# For a word of text that ends in this many digits, the bits that hold their values.
_KEPT = np.array([0x0F0F0F0F0F0F0F0F >> 8 * (8 - n) << 8 * (8 - n) for n in range(9)], np.uint64)


def digit_runs(codes: Array) -> tuple[Array, Array]:
    """Where each run of digits starts and ends, in bytes that neither start nor end with one."""
    is_digit = codes - _ZERO < 10
    edges = np.flatnonzero(is_digit[1:] != is_digit[:-1]) + 1
    return edges[::2], edges[1::2]


def read_runs(data: bytes, starts: Array, ends: Array) -> Array:
    """The values of runs of digits. The work grows with the longest."""
    lengths = ends - starts
    groups = -(-int(lengths.max(initial=1)) // 8)
    padded = bytes(8 * groups) + data
    words = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    eights = []
    for group in range(groups):
        word = words[ends + 8 * (groups - 1 - group)] & _KEPT.take(lengths - 8 * group, mode="clip")
        # Each step joins neighbours: digits into pairs, those into fours, and those into one.
        word = word * (10 << 8 | 1) >> 8 & 0x00FF00FF00FF00FF
        word = word * (100 << 16 | 1) >> 16 & 0x0000FFFF0000FFFF
        eights.append((word * (10_000 << 32 | 1) >> 32).astype(np.int64))
    pairs = [low + 10**8 * high for low, high in zip(eights[::2], [*eights[1::2], 0], strict=False)]
    if len(pairs) == 1:
        return pairs[0]
    return narrowed(weighted_sum([10 ** (16 * k) for k in range(len(pairs))], pairs))


def written(values: Limbs) -> list[Array]:
    """Integers of 0 or more as rows of four-byte words, led by zero bytes. 0 is left blank."""
    words: list[Array] = []
    while True:
        if len(values) > 1:
            values = limbs.compact(values)
        if not values.any():
            return words[::-1]
        values, eight = limbs.divided(values, 10**8)
        is_first = ~limbs.carried(values).any(axis=0)
        high = eight // 10_000
        words.append(_fours().take(eight - 10_000 * (high - (is_first & (high == 0)))))
        if high.any() or not is_first.all():
            words.append(_fours().take(high + 10_000 * is_first))


@cache
def _fours() -> Array:
    """The texts of 0 to 9999 with leading zeros, and then with zero bytes in their place."""
    heads = np.arange(10_000)[:, None] // np.array([1000, 100, 10, 1])
    codes = heads % 10 + _ZERO
    return np.concatenate([codes, codes * (heads > 0)]).astype(np.uint8).view(np.uint32).ravel()

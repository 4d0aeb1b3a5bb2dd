"""Seeded random integers that are the same on every platform and in every release."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from exactmmn.numbers.arrays.column import Array

T = TypeVar("T")


class Draws:
    """The SplitMix64 sequence, started from the SHA-256 of a label.

    Neither `random` nor NumPy's generators promise the same derived values from version to version.
    """

    def __init__(self, label: str) -> None:
        self._start = np.uint64(int.from_bytes(hashlib.sha256(label.encode()).digest()[:8], "big"))
        self._used = 0

    def below(self, bound: int, count: int) -> Array:
        """`count` integers from 0 to bound - 1."""
        steps = np.arange(self._used + 1, self._used + count + 1, dtype=np.uint64)
        self._used += count
        z = self._start + steps * np.uint64(0x9E3779B97F4A7C15)
        z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        return ((z ^ (z >> np.uint64(31))) % np.uint64(bound)).astype(np.int64)

    def choice(self, options: Sequence[T]) -> T:
        return options[int(self.below(len(options), 1)[0])]

    def order(self, count: int) -> Array:
        """A permutation of 0 to count - 1."""
        return np.argsort(self.below(2**63, count), kind="stable").astype(np.int64)

    def bell(self, deviation: int, count: int) -> Array:
        """Nearly normal integers around 0. Each is a sum of twelve, so no float is involved."""
        return np.asarray(sum(self.below(deviation + 1, count) for _ in range(12))) - 6 * deviation

    def rising(self, count: int, gap: int) -> Array:
        """Positive integers that rise by 1 to `gap` at each step."""
        return np.cumsum(1 + self.below(gap, count))

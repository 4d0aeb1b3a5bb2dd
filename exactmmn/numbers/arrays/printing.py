"""The exact texts of many numbers, put together on arrays. `Field.text` defines them.

A text is a column of four-byte words. Zero bytes fill what it does not need, and are dropped last.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from exactmmn.numbers.arrays import limbs
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.digits import written
from exactmmn.numbers.arrays.integers import (
    LARGEST_DIVISOR,
    Array,
    rough_height,
    suits_limbs,
    to_limbs,
)
from exactmmn.numbers.arrays.limbs import Limbs

_TABLED = 10**4  # the greatest common divisors with a number up to this are looked up


def filled(template: str, columns: Sequence[Column]) -> str:
    """The ASCII template once for each row, with each `%s` replaced by an entry of a column."""
    count = len(columns[0])
    if not all(map(_suits_arrays, columns)):
        rows = zip(*(column.printable() for column in columns), strict=True)
        return template * count % tuple(chain.from_iterable(rows))
    first, *rest = template.split("%s")
    words = [*_words(first)]
    for column, text in zip(columns, rest, strict=True):
        words += [*_texts(column), *_words(text)]
    # Rows a power of two apart would evict each other from the cache as the table is transposed.
    table = np.empty((len(words), count + 16), np.uint32)[:, :count]
    for place, word in enumerate(words):
        table[place] = word
    return table.T.tobytes().translate(None, b"\0").decode("ascii")


def _suits_arrays(column: Column) -> bool:
    size = max(column.denominator, *map(rough_height, column.parts))
    return suits_limbs(size, len(column)) and _pieces(column.denominator)[-1] <= LARGEST_DIVISOR


def _words(text: str) -> Array:
    return np.frombuffer(text.encode("ascii") + bytes(-len(text) % 4), np.uint32)


def _choice(texts: Sequence[str], index: Array) -> list[Array]:
    size = max(map(len, texts))
    table = np.stack([_words(text.ljust(size, "\0")) for text in texts], axis=1)
    return [row.take(index) for row in table]


def _texts(column: Column) -> list[Array]:
    words, has_begun = [], np.zeros(len(column), bool)
    for place, name in ((0, ""), *column.field.written):
        part = column.parts[place]
        is_negative, is_there = part < 0, part != 0
        if not is_there.any():
            continue
        if has_begun.any() or is_negative.any():
            words += _choice(["", "-", " + ", " - "], (is_negative + 2 * has_begun) * is_there)
        top, bottom = _lowest_terms(to_limbs(part) * (1 - 2 * is_negative), column.denominator)
        is_fraction = ~_is_one(bottom)
        is_bare = _is_one(top) & ~is_fraction & bool(name)
        words += written(top * ~is_bare)
        if is_fraction.any():
            words += _choice(["", "/"], is_fraction) + written(bottom * is_fraction)
        if name:
            words += _choice(["", "*" + name, name], is_there + is_bare.astype(np.int64))
        has_begun |= is_there
    return words if has_begun.all() else words + _choice(["0", ""], has_begun)


def _is_one(values: Limbs) -> Array:
    values = limbs.carried(values)
    return (values[0] == 1) & ~values[1:].any(axis=0)


def _lowest_terms(top: Limbs, denominator: int) -> tuple[Limbs, Limbs]:
    """Each entry over the denominator, cancelled one piece of the denominator at a time."""
    bottom = np.ones_like(top[:1])
    for piece in _pieces(denominator) if denominator > 1 else ():
        rest = limbs.divided(top, piece)[1]
        common = _gcds(piece).take(rest) if piece <= _TABLED else np.gcd(rest, piece)
        if common.max() > 1:
            top = limbs.compact(limbs.divided(top, common)[0])
        bottom = limbs.roomy(bottom, piece) * (piece // common)
    return top, bottom


@lru_cache(maxsize=64)
def _pieces(denominator: int) -> list[int]:
    """Factors of the denominator: small ones made of twos and fives, and then the rest."""
    pieces = []
    while denominator > _TABLED and (piece := np.gcd(denominator % _TABLED, _TABLED)) > 1:
        pieces.append(int(piece))
        denominator //= int(piece)
    return [*pieces, denominator]


@lru_cache(maxsize=64)
def _gcds(piece: int) -> Array:
    return np.gcd(np.arange(piece), piece)

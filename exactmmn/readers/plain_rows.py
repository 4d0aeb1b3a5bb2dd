"""Rows of plain decimals, read on arrays and without floats.

This is only a shortcut. It declines whatever it cannot prove plain, and the general reader then
gives the value or the message.
"""

from collections.abc import Sequence

import numpy as np

from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.arrays.digits import digit_runs, read_runs
from exactmmn.numbers.arrays.integers import Array, narrowed
from exactmmn.numbers.arrays.rationals import decimal_column

_BLOCK = 1 << 18  # characters at a time, so that the work stays in the cache
_MOST_DIGITS = 80
_NEWLINE, _SEPARATOR, _SPACE, _PLUS, _MINUS, _POINT, _E = b"\n\v +-.e"
_E_TO_SPACE = bytes.maketrans(b"e", b" ")


def bulk_columns(
    text: str, separator: str | None, width: int, wanted: Sequence[int]
) -> list[Column] | None:
    """The wanted columns, if each line is `width` decimals such as `-1.5e3`; else None."""
    alphabet = bytearray(256)  # a byte that has no place here becomes zero
    for old, new in zip(b"0123456789+-.eE \t\n", b"0123456789+-.ee  \n", strict=True):
        alphabet[old] = new
    if separator:
        alphabet[ord(separator)] = _SEPARATOR
    blocks, start = [], 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        lines, start = text[start:end].strip("\n"), end
        if len(lines) > 2 * _BLOCK:
            return None
        if lines:
            data = f"\n{lines}\n".encode("ascii", "replace").translate(alphabet)
            block = None if b"\0" in data else _block(data, bool(separator), width)
            if block is None:
                return None
            blocks.append(block)
    columns = []
    for index in wanted if blocks else ():
        parts = ([part[index::width] for part in parts] for parts in zip(*blocks, strict=True))
        if (column := _column(*map(np.concatenate, parts))) is None:
            return None
        columns.append(column)
    return columns or None


def _block(data: bytes, separated: bool, width: int) -> tuple[Array, Array, Array] | None:
    """For each number: its digits as an integer, how many they are, and its power of ten."""
    codes = np.frombuffer(data, np.uint8)
    inside = codes > _SPACE
    edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
    starts, ends = edges[::2], edges[1::2]
    if not _is_grid(codes, starts, ends, separated, width):
        return None
    digits, powers = ends - starts, np.zeros(len(starts), np.int64)
    if b"-" in data or b"+" in data:
        before = codes[np.flatnonzero(_is_sign(codes)) - 1]
        if ((before > _SPACE) & (before != _E)).any():
            return None
        digits -= _is_sign(codes[starts])
    if has_exponents := b"e" in data:
        letters = np.flatnonzero(codes == _E)
        if (scaled := _owners(letters, starts, ends)) is None:
            return None
        exponent_digits = ends[scaled] - letters - 1 - _is_sign(codes[letters + 1])
        if exponent_digits.min() < 1 or exponent_digits.max() > 3:
            return None
        digits[scaled] -= ends[scaled] - letters
        ends[scaled] = letters
    if b"." in data:
        points = np.flatnonzero(codes == _POINT)
        if (pointed := _owners(points, starts, ends)) is None:
            return None
        digits[pointed] -= 1
        powers[pointed] = points + 1 - ends[pointed]
    if digits.min() < 1 or digits.max() > _MOST_DIGITS:
        return None
    data = data.translate(_E_TO_SPACE, b".")
    codes = np.frombuffer(data, np.uint8)
    first, stop = digit_runs(codes)
    values = read_runs(data, first, stop)
    if b"-" in data:
        values = values * (1 - 2 * (codes[first - 1] == _MINUS))
    if has_exponents:
        is_exponent = np.zeros(len(values), bool)
        is_exponent[np.arange(len(starts))[scaled] + np.arange(1, len(letters) + 1)] = True
        powers[scaled] += narrowed(values[is_exponent])
        values = values[~is_exponent]
    return values, digits.astype(np.int16), powers.astype(np.int16)


def _is_sign(codes: Array) -> Array:
    return (codes == _MINUS) | (codes == _PLUS)


def _is_grid(codes: Array, starts: Array, ends: Array, separated: bool, width: int) -> bool:
    """Whether each line has `width` numbers, with one separator between any two if `separated`."""
    breaks = np.flatnonzero(codes <= _SEPARATOR)  # with the line feeds before and after the block
    step = 1 if separated else width
    if len(starts) != (len(breaks) - 1) * step or len(starts) % width:
        return False
    if (starts[::step] < breaks[:-1]).any() or (ends[step - 1 :: step] > breaks[1:]).any():
        return False
    pattern = [_SEPARATOR] * (width - 1) + [_NEWLINE]
    return not separated or bool((codes[breaks[1:]].reshape(-1, width) == pattern).all())


def _owners(marks: Array, starts: Array, ends: Array) -> Array | slice | None:
    """The number that each mark lies in; None if one holds two, or a mark is past its end."""
    if len(marks) == len(starts):
        return slice(None) if ((starts <= marks) & (marks < ends)).all() else None
    owners = np.searchsorted(starts, marks, "right") - 1
    return owners if np.diff(owners).all() and (marks < ends[owners]).all() else None


def _column(values: Array, digits: Array, powers: Array) -> Column | None:
    places = max(0, -int(powers.min()))
    if int((digits + powers).max()) + places > _MOST_DIGITS:
        return None
    return decimal_column(values, powers)

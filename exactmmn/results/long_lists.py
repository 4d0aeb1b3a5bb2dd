"""Reading the long lists of a result file on arrays, when they are laid out as we write them.

Anything else gives None, and goes to the general JSON reader.
"""

import numpy as np

from exactmmn.numbers.arrays.column import (
    Array,
    Column,
    common_denominator,
    dtype_for,
    height,
    limit_total,
)

_MAX_LENGTH = 18  # characters of an integer that surely fits in int64
_ONLY_DIGITS = bytes(c if c in b"-0123456789" else ord(" ") for c in range(256))
_CHUNK = 1 << 22


def read_rows(text: str, start: int, stop: int, row: str) -> list[Column] | None:
    """The columns of text[start:stop], if it is rows of this template with small rationals."""
    layout = (row.replace("%s", "") + ",\n").encode()
    tops, bottoms = [], []
    while start < stop:
        end = text.find(",\n", min(start + _CHUNK, stop), stop)
        end = stop if end < 0 else end
        fractions = _fractions(text[start:end].encode("ascii", "replace") + b",\n", layout)
        if fractions is None or end + 2 == stop:  # the second is a comma after the last row
            return None
        tops.append(fractions[0])
        bottoms.append(fractions[1])
        start = end + 2
    if not tops:
        return None
    width = row.count("%s")
    top, bottom = (np.concatenate(parts).reshape(-1, width).T for parts in (tops, bottoms))
    return [_column(*pair) for pair in zip(top, bottom, strict=True)]


def _fractions(data: bytes, layout: bytes) -> tuple[Array, Array] | None:
    frame = data.translate(None, b"-/0123456789")
    if frame != layout * (len(frame) // len(layout)):
        return None
    codes = np.frombuffer(data, np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    opens, closes = quotes[::2], quotes[1::2]
    if int((closes - opens - 1).sum()) != len(data) - len(frame):  # some stand outside the quotes
        return None
    slashes = np.flatnonzero(codes == ord("/"))
    divided = np.searchsorted(opens, slashes) - 1
    signed = codes[opens + 1] == ord("-")
    ends = closes.copy()
    ends[divided] = slashes
    digits = np.concatenate([ends - opens - 1 - signed, closes[divided] - slashes - 1])
    if data.count(b"-") != signed.sum() or (np.diff(divided) == 0).any():
        return None
    if not len(digits) or digits.min() < 1 or digits.max() > _MAX_LENGTH:
        return None
    values = np.fromstring(data.translate(_ONLY_DIGITS), np.int64, sep=" ")
    places = divided + np.arange(1, len(divided) + 1)
    bottom = np.ones(len(opens), np.int64)
    bottom[divided] = values[places]
    return (np.delete(values, places), bottom) if bottom.all() else None


def _column(top: Array, bottom: Array) -> Column:
    if height(bottom) == 1:
        return Column((top.copy(),))
    common = np.gcd(top, bottom)
    top, bottom = top // common, bottom // common
    denominator = common_denominator(np.unique(bottom).tolist(), len(top))
    limit_total(denominator * height(top) // height(bottom), len(top))
    dtype = dtype_for(denominator * max(height(top), 1))
    return Column((top.astype(dtype) * (denominator // bottom.astype(dtype)),), denominator)

"""Reading the long lists of a result file on arrays, when they are laid out as we write them.

Anything else gives None, and goes to the general JSON reader. So does anything near a limit.
"""

import re

import numpy as np
from gmpy2 import mpq

from exactmmn.errors import InputError
from exactmmn.numbers.arrays.column import Column, combine
from exactmmn.numbers.arrays.digits import digit_runs, read_runs
from exactmmn.numbers.arrays.integers import Array, limit_total, rough_height
from exactmmn.numbers.arrays.rationals import fraction_column
from exactmmn.numbers.expressions.text import parse_number
from exactmmn.numbers.fields.field import Number, field_of

_MOST_DIGITS = 80
_MOST_NAMES = 16
_CHUNK = 1 << 19

# Bytes past ASCII stand for a run of digits, and for the names of a text, such as `sqrt(2)`.
_RUN = 128
_TERM = rb"\x80(?:/\x80)?+(?:\*[\x81-\xff])?+"
_NUMBER = rb"-?+" + _TERM + rb"(?: [+-] " + _TERM + rb")*+"
_NAME = rb"sqrt\(\d{1,9}\)|(?:cos|sin)\((?:\d{1,3}\*)?pi/\d{1,3}\)"
_MINUS, _SPACE, _SLASH = b"- /"


def read_rows(text: str, start: int, stop: int, row: str) -> list[Column] | None:
    """The columns of text[start:stop], if it is rows of this template with short numbers."""
    chunks = []
    try:
        while start < stop:
            end = text.find(",\n", min(start + _CHUNK, stop), stop)
            end = stop if end < 0 else end
            columns = _columns(text[start:end].encode("ascii", "replace") + b",\n", row)
            if columns is None or end + 2 == stop:  # the second is a comma after the last row
                return None
            chunks.append(columns)
            start = end + 2
        columns = [Column.concatenate(pieces).reduced() for pieces in zip(*chunks, strict=True)]
        for column in columns:
            limit_total(max(column.denominator, *map(rough_height, column.parts)), len(column))
    except InputError:
        return None
    return columns or None


def _columns(data: bytes, row: str) -> list[Column] | None:
    if not data.startswith(b" ") or (marked := _marked(data)) is None:
        return None
    data, basis = marked
    codes, width = np.frombuffer(data, np.uint8), row.count("%s")
    starts, ends = digit_runs(codes)
    if not _is_laid_out(codes, starts, row) or (ends - starts).max() > _MOST_DIGITS:
        return None
    values, before = read_runs(data, starts, ends), codes[starts - 1]
    is_later = before == _SPACE  # it begins a term that is not the first of its number
    is_negative = before == _MINUS
    if is_later.any():
        is_negative |= is_later & (codes[starts - 2] == _MINUS)
    if is_negative.any():
        values = values * (1 - 2 * is_negative)
    if len(basis) == 1 and b"/" not in data and not is_later.any():
        return [Column((values[k::width].copy(),)) for k in range(width)]

    # Each term is a run for its numerator, and perhaps one for its denominator.
    top = np.flatnonzero(before != _SLASH)
    is_fraction = codes[ends[top]] == _SLASH
    name = np.maximum(codes[ends[top + is_fraction] + 1], _RUN) - _RUN
    number = np.cumsum(~is_later[top]) - 1
    values, one, zero = np.concatenate([values, np.array([1, 0])]), -2, -1
    bottom = np.where(is_fraction, top + 1, one)
    sums: list[list[tuple[Number, Column]]] = [[] for _ in range(width)]
    for place, element in enumerate(basis):
        chosen = np.flatnonzero(name == place)
        if (np.diff(owners := number[chosen]) == 0).any():
            return None
        if place and (values[top[chosen]] == 0).any():  # the name would still enlarge the field
            return None
        tops, bottoms = np.full(number[-1] + 1, zero), np.full(number[-1] + 1, one)
        tops[owners], bottoms[owners] = top[chosen], bottom[chosen]
        for k, terms in enumerate(sums):
            column = fraction_column(values[tops[k::width]], values[bottoms[k::width]])
            if not place or not column.is_zero().all():
                terms.append((element, column))
    return [terms[0][1] if len(terms) == 1 else combine(*terms) for terms in sums]


def _marked(data: bytes) -> tuple[bytes, list[Number]] | None:
    """The text with a coefficient and a byte for each name, and their values after that of 1."""
    basis = [mpq(1)]
    while (bracket := data.find(b"(")) >= 0:
        found = re.compile(_NAME).search(data, max(bracket - 4, 0), bracket + 16)
        if not found or len(basis) > _MOST_NAMES:
            return None
        mark = bytes([_RUN + len(basis)])
        data = data.replace(found[0], mark)
        if data.count(mark) != data.count(b"*" + mark):
            for sign in b'"', b" ", b"-":
                data = data.replace(sign + mark, sign + b"1*" + mark)
        basis.append(parse_number(found[0].decode()))
    return (data, basis) if _cannot_cancel(basis) else None


def _cannot_cancel(numbers: list[Number]) -> bool:
    """Whether they end in different coordinates. Terms that cancel may leave a smaller field."""
    field = field_of(numbers)
    used = [[j for j, c in enumerate(field.coordinates(number)) if c] for number in numbers]
    return len({places[-1] for places in used if places}) == len(numbers)


def _is_laid_out(codes: Array, starts: Array, row: str) -> bool:
    """Whether the text is rows of the template, with a sum of terms in each place."""
    codes = codes.copy()
    codes[starts] = _RUN
    shape, pieces = (
        codes.tobytes().translate(None, b"0123456789"),
        f"{row},\n".encode().split(b"%s"),
    )
    plain = bytes([_RUN]).join(pieces)
    if shape == plain * (len(shape) // len(plain)):
        return True
    return bool(re.fullmatch(b"(?:%s)++" % _NUMBER.join(map(re.escape, pieces)), shape))

"""What every reader of networks gives, and the exact numbers that stand behind rounded ones."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq, remove

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.files.long_lists import read_rows
from exactmmn.geometry.points import Points, Segments, to_point, to_points
from exactmmn.numbers.arrays.column import combine
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.readers.numerals import Place

_MANY = 100
_ROW = ' "%s" "%s"'
_AS_DOUBLES = mpq(2**51)
_AS_CELLS = 10**8  # a spreadsheet may save only nine digits
_LEAST_DOUBLE = mpq(1, 2**1074)


class Drawing(NamedTuple):
    """Segments, and whatever else the source says; None where it is silent."""

    segments: Segments
    terminals: Points | None = None
    ball: Any = None
    direction: Any = None
    root: Any = None  # an index into the terminals
    pairs: Any = None  # of such indices


def with_setting(drawing: Drawing, members: Mapping[str, Any]) -> Drawing:
    """With what our own exports state beside the network. Another's `root` may mean anything."""
    keys = ("ball", "direction") + ("root", "pairs") * (members.get("format") == "exactmmn/2")
    stated: dict[str, Any] = {key: members.get(key) for key in keys}
    return drawing._replace(**stated)


def from_parents(
    nodes: Points, ids: Sequence[Any], parents: Sequence[Any], pins: Sequence[int], place: Place
) -> Drawing:
    """A tree: a segment from each node to its parent. `pins` are the rows of its terminals."""
    rows: dict[Any, int] = {}
    for row, own in enumerate(ids):
        if rows.setdefault(own, row) != row:
            raise InputError(f"{place(row)}: the node {quote(own)} is listed twice")
    above = np.array([rows.get(parent, -1) for parent in parents], np.int64)
    tops = np.flatnonzero(above < 0).tolist()
    for row in tops:
        if str(parents[row]) not in ("-1", ""):
            raise InputError(f"{place(row)}: the parent {quote(parents[row])} is no node")
    if len(tops) != 1:
        cause = "a second node has" if tops else "no node has"
        raise InputError(f"{place(tops[1] if tops else 0)}: {cause} the root's parent, -1")
    below = np.flatnonzero(above >= 0)
    segments = Segments(nodes.take(below), nodes.take(above[below]))
    if not pins:
        return Drawing(segments)
    if tops[0] not in pins:
        raise InputError(f"{place(tops[0])}: the root is not one of the terminals")
    return Drawing(segments, nodes.take(np.array(pins, np.int64)), root=pins.index(tops[0]))


def placed_points(pairs: Sequence[Any], place: Place) -> Points:
    """The pairs, exactly. `place` says where the one with an index stands."""
    if len(pairs) >= _MANY and (points := _written_by_us(pairs)):
        return points
    try:
        return to_points(pairs, digits=limits.RESULT_DIGITS)
    except InputError:
        for index, pair in enumerate(pairs):
            with located(place(index)):
                to_point(pair, limits.RESULT_DIGITS)
        raise


def _written_by_us(pairs: Sequence[Any]) -> Points | None:
    """Texts such as `1/2 + 3*sqrt(3)`, read on arrays as those of a result file are."""
    if {*map(type, pairs)} - {list, tuple} or {*map(len, pairs)} != {2}:
        return None
    cells = [*chain.from_iterable(pairs)]
    if not all(issubclass(kind, str) for kind in {*map(type, cells)}):
        return None
    text = ",\n".join([_ROW] * len(pairs)) % tuple(cells)
    columns = read_rows(text, 0, len(text), _ROW)
    return Points(*columns) if columns and len(columns[0]) == len(pairs) else None


def confirmed(exact: Points, rounded: Points, place: Place) -> Points:
    """The exact points of an export, unless an edit has parted them from their decimals."""
    for true, shown in (exact.x, rounded.x), (exact.y, rounded.y):
        error, size = encode([combine((_AS_DOUBLES, true), (-_AS_DOUBLES, shown)), true])[1]
        is_off = (error > size) == (error >= -size)  # |error| > |size|, in two exact comparisons
        for index in np.flatnonzero(is_off).tolist():
            if not _is_shortened(true[index], shown[index]):
                raise InputError(
                    f"{place(index)}: the exact value {quote(true[index])} is not the coordinate "
                    f"{quote(shown[index])}; correct one of them, or remove the exact values"
                )
    return exact


def _is_shortened(true: Number, shown: Number) -> bool:
    """Whether every digit shown is right. So 1000000001 is no rounding of 1000000000."""
    if (error := abs(true - shown)) <= _LEAST_DOUBLE:
        return True
    if error * _AS_CELLS > abs(true) or not isinstance(shown, mpq):
        return False
    twos, fives = (remove(shown.numerator, p)[1] - remove(shown.denominator, p)[1] for p in (2, 5))
    return bool(error < mpq(10) ** min(twos, fives))

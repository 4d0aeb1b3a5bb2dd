"""What every reader of networks gives, and the exact numbers that stand behind rounded ones."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq, remove

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import Points, Segments, to_point, to_points
from exactmmn.numbers.arrays.column import combine
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.readers.numerals import Place

_AS_DOUBLES = mpq(2**51)
_AS_CELLS = 10**8  # a spreadsheet may save only nine digits
_LEAST_DOUBLE = mpq(1, 2**1074)


class Drawing(NamedTuple):
    """Segments, and whatever else the source says; None where it is silent."""

    segments: Segments
    terminals: Points | None = None
    ball: Any = None
    direction: Any = None


def placed_points(pairs: Sequence[Any], place: Place) -> Points:
    """The pairs, exactly. `place` says where the one with an index stands."""
    try:
        return to_points(pairs, digits=limits.RESULT_DIGITS)
    except InputError:
        for index, pair in enumerate(pairs):
            with located(place(index)):
                to_point(pair, limits.RESULT_DIGITS)
        raise


def confirmed(exact: Points, rounded: Points, place: Place) -> Points:
    """The exact points of an export, unless an edit has parted them from their decimals."""
    for true, shown in (exact.x, rounded.x), (exact.y, rounded.y):
        error, size = encode([combine((_AS_DOUBLES, true), (-_AS_DOUBLES, shown)), true])[1]
        for index in np.flatnonzero(abs(error) > abs(size)).tolist():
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

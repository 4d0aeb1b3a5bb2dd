"""What every reader of networks gives, and the exact numbers that stand behind rounded ones."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import Points, Segments, to_point, to_points
from exactmmn.numbers.arrays.column import combine
from exactmmn.numbers.arrays.scale import encode
from exactmmn.readers.numerals import Place

_AGREEMENT = mpq(10**8)  # a spreadsheet may save only nine digits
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
        error, size = encode([combine((_AGREEMENT, true), (-_AGREEMENT, shown)), true])[1]
        for index in np.flatnonzero(abs(error) > abs(size)).tolist():
            if abs(true[index] - shown[index]) > _LEAST_DOUBLE:
                raise InputError(
                    f"{place(index)}: the exact value {quote(true[index])} is not the coordinate "
                    f"{quote(shown[index])}; correct one of them, or remove the exact values"
                )
    return exact

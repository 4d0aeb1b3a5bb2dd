"""Terminals as a caller names them: by a point, or by a name from their table or mapping."""

from collections.abc import Set
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import Segments, to_segments
from exactmmn.listing import Listing
from exactmmn.numbers.fields.field import Point
from exactmmn.readers.python_tables import given_point
from exactmmn.readers.reading import Reading


def listing_of(reading: Reading) -> Listing:
    return Listing.of(reading.points, reading.names, reading.source)


def reading_of(listing: Listing) -> Reading:
    return Reading(listing.points, "", names=listing.names, source=listing.source)


def given_terminal(value: Any, listing: Listing) -> Point:
    """A whole number is a name too, as the key of a mapping is. It is never an index."""
    if isinstance(value, str | Integral):
        return listing.named(str(value))
    return given_point(value, limits.RESULT_DIGITS)


def given_pairs(values: Any, listing: Listing) -> Segments:
    if isinstance(values, Segments) or (isinstance(values, np.ndarray) and values.ndim == 3):
        return to_segments(values, "pair")
    if hasattr(values, "columns"):  # a frame iterates over no rows
        values = np.asarray(values)
    if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
        raise InputError(f"pairs must be a list of pairs of terminals, not {quote(values)}")
    is_mapping = hasattr(values, "items") and not isinstance(values, Set)  # not a graph's edges
    rows = values.items() if is_mapping else values
    pairs = []
    for index, row in enumerate(islice(rows, limits.SEGMENTS + 1)):
        with located(f"pair {index}"):
            is_row = hasattr(row, "__iter__") and not isinstance(row, str | bytes)
            if len(ends := list(islice(row, 3)) if is_row else []) != 2:
                raise InputError(f"{quote(row)} is not a pair of terminals")
            pairs.append([given_terminal(end, listing) for end in ends])
    return to_segments(pairs, "pair")

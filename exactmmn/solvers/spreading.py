"""Passing values on between routes that share a piece of a line."""

import numpy as np

from exactmmn.numbers.arrays.column import Array


def spread(value: Array, route: Array, piece: Array, loss: int) -> Array:
    """Each route takes the greatest value that reaches it, less `loss` for each link on the way.

    Route `route[i]` uses `piece[i]`. A value of -1 is none.
    """
    count = piece.max(initial=-1) + 1
    while True:
        on_piece, after = np.full(count, -1), value.copy()
        np.maximum.at(on_piece, piece, value[route])
        np.maximum.at(after, route, on_piece[piece] - loss)
        if (after == value).all():
            return value
        value = after

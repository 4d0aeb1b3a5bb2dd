"""Paths in the integers of one scale, gathered into a network."""

from collections import defaultdict

import numpy as np

from exactmmn.geometry.ball import Ball
from exactmmn.geometry.network import Family, Network
from exactmmn.numbers.arrays.scale import Scale

Corner = tuple[int, int]


class Drawing:
    def __init__(self, ball: Ball, scale: Scale) -> None:
        self._ball, self._scale = ball, scale
        self._rows: dict[tuple[int, int], list[int]] = defaultdict(list)  # by frame and axis

    def join(self, k: int, p: Corner, q: Corner, origin: Corner = (0, 0)) -> None:
        """Go from p along x, then along y to q, in frame k < 2m.

        Both count from `origin`, which is given in frame k modulo m.
        """
        turned, k = divmod(k, self._ball.directions)
        (x, y), (u, v), (x0, y0) = p, q, origin
        if turned:
            x, y, u, v = -x, -y, -u, -v
        if x != u:
            self._rows[k, 0] += y0 + y, x0 + x, x0 + u
        if y != v:
            self._rows[k, 1] += x0 + u, y0 + y, y0 + v

    def network(self) -> Network:
        def side(k: int, axis: int) -> Family:
            column = self._scale.unreduced(np.array(self._rows[k, axis], object))
            return Family(*(column.take(slice(start, None, 3)) for start in range(3)))

        return Network.union(self._ball, {k for k, _ in self._rows}, side)

"""The plane as a root sees it: cones between the ball's vertices, and circles around it."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from sortedcontainers import SortedList

from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.scale import Scale, encode

# (k, x, y) is the root plus x b_k + y b_(k+1), with x > 0 and y >= 0. Its *radius* is x + y.
Place: TypeAlias = tuple[int, int, int]
ROOT: Place = (0, 0, 0)


@dataclass(frozen=True, eq=False)
class Cones:
    """The place of each terminal, in the integers of `scale`."""

    count: int  # 2m
    scale: Scale
    places: list[Place]
    origins: list[tuple[int, int]]  # the root in each frame k < m

    @staticmethod
    def of(ball: Ball, terminals: Points, root: int, terms: int) -> "Cones":
        """Sums of up to `terms` radii compare as the exact ones do."""
        m = ball.directions
        placed = [change_frame(ball, terminals, None, k) for k in range(m)]
        scale, arrays = encode([axis for p in placed for axis in (p.x, p.y)], 4 * terms)
        places, origins = [ROOT] * len(terminals), []
        for k in range(m):
            xs, ys = arrays[2 * k].tolist(), arrays[2 * k + 1].tolist()
            x0, y0 = xs[root], ys[root]
            origins.append((x0, y0))
            for terminal, (x, y) in enumerate(zip(xs, ys, strict=True)):
                if x > x0 and y >= y0:
                    places[terminal] = k, x - x0, y - y0
                elif x < x0 and y <= y0:
                    places[terminal] = k + m, x0 - x, y0 - y
        return Cones(2 * m, scale, places, origins)

    def parting(self, p: int, q: int) -> int:
        """The greatest radius at which shortest paths to these two terminals can share a point."""
        _, x, y = meet(self.places[p], self.places[q], self.count)
        return x + y


def meet(p: Place, q: Place, cones: int) -> Place:
    """The farthest point from the root that lies on a shortest path to p and on one to q."""
    (k, x, y), (j, u, v) = p, q
    if k == j:
        return k, x if x < u else u, y if y < v else v
    if (j - k) % cones == 1 and y and u:
        return j, y if y < u else u, 0
    if (k - j) % cones == 1 and v and x:
        return k, v if v < x else x, 0
    return ROOT


class Circle:
    """Distinct keys in cyclic order. A key that is alone is its own neighbour."""

    def __init__(self) -> None:
        self.before: dict[Any, Any] = {}
        self.after: dict[Any, Any] = {}
        self._keys = SortedList()

    def __len__(self) -> int:
        return len(self.after)

    def __contains__(self, key: Any) -> bool:
        return key in self.after

    def following(self, key: Any) -> Any:
        """The first key past this one, which need not be on the circle. There must be a key."""
        for found in self._keys.irange(key, inclusive=(False, True)):
            return found
        return self._keys[0]

    def add(self, key: Any) -> tuple[Any, Any]:
        """Returns its neighbours."""
        after = self.following(key) if self.after else key
        before = self.before.get(after, key)
        self.before[key], self.after[key] = before, after
        self.after[before] = self.before[after] = key
        self._keys.add(key)
        return before, after

    def remove(self, key: Any) -> tuple[Any, Any]:
        """Returns the neighbours that it had."""
        before, after = self.before[key], self.after[key]
        self.after[before], self.before[after] = after, before
        del self.before[key], self.after[key]
        self._keys.remove(key)
        return before, after

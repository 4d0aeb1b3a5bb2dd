"""The bound `rings`: on each circle around the root, many sinks whose paths cannot meet there.

A sink's paths cross a circle within an *arc*. As the circle shrinks, arcs appear and grow. Those
that hold no other are the *candidates*. Each *chosen* arc is followed by the first candidate that
it does not touch, which makes the chosen ones as many as can be. A change is passed on from arc to
arc until it dies out, and a chosen arc's life is one band of the certificate.
"""

from heapq import heappop, heappush

from exactmmn.geometry.cones import Circle, Cones
from exactmmn.solvers.instance import Bound

# Where many arcs overlap in a row, one change can move them all. These limits keep the certificate
# linear in size, at the cost of a weaker bound there.
_LONGEST_CHANGE = 24
_FREE_STEPS, _STEPS_PER_SINK = 400, 15  # a step writes at most one band, and so does a new sink

_Key = tuple[int, int, int]  # a sink's cone, its negated x, and its index
_Radius = tuple[int, int, int]  # its value, and two terminals that part there


def most_bands(sinks: int) -> int:
    return _FREE_STEPS + (_STEPS_PER_SINK + 1) * sinks


def ring_bound(cones: Cones, root: int) -> tuple[int, Bound]:
    """The bound, in the integers of the cones' scale and as a number with its certificate."""
    rings = _Rings(cones)
    radius = [x + y for _, x, y in cones.places]
    for sink in sorted(range(len(radius)), key=radius.__getitem__, reverse=True):
        rings.shrink_to(radius[sink])
        if sink != root:
            rings.enter(sink, (radius[sink], sink, sink))
    rings.close((0, root, root))
    value = cones.scale.number(rings.total)
    return rings.total, Bound(value, {"rings": {"bound": str(value), "bands": rings.bands}})


class _Rings:
    def __init__(self, cones: Cones) -> None:
        self._cones, self._candidates, self._chosen = cones, Circle(), Circle()
        self._since: dict[_Key, _Radius] = {}
        self._touches: list[tuple[int, _Key, _Key]] = []  # of chosen neighbours, in a heap
        self._steps = _FREE_STEPS
        self.bands: list[list[int]] = []
        self.total = 0

    def enter(self, sink: int, now: _Radius) -> None:
        """The circle has reached a sink, whose arc is a single point."""
        cone, x, _ = self._cones.places[sink]
        candidates, key = self._candidates, (cone, -x, sink)
        self._steps += _STEPS_PER_SINK
        candidates.add(key)
        for side in candidates.before, candidates.after:
            while (other := side[key]) != key and self._parting(other, key) == now[0]:
                candidates.remove(other)
                if other in self._chosen:
                    self._drop(other, now)
        if not self._chosen:
            self._choose(key, now)
        self._pass_on(self._chosen.before[self._chosen.following(key)], now)

    def shrink_to(self, limit: int) -> None:
        while self._touches and -self._touches[0][0] >= limit:
            radius, first, second = heappop(self._touches)
            if self._chosen.after.get(first) == second:
                now = -radius, first[2], second[2]
                self._drop(second, now)
                self._pass_on(first, now)

    def close(self, now: _Radius) -> None:
        for key in list(self._since):
            self._drop(key, now)

    def _pass_on(self, key: _Key, now: _Radius) -> None:
        """Give this chosen arc its right follower, then that one, and so on."""
        chosen, radius = self._chosen, now[0]
        for _ in range(min(_LONGEST_CHANGE, len(self._candidates), self._steps)):
            cone, _, y = self._cones.places[key[2]]
            past = (cone, y - radius) if y < radius else ((cone + 1) % self._cones.count, -radius)
            follower = self._candidates.following((*past, len(self._cones.places)))
            if follower in chosen:
                return
            self._steps -= 1
            self._choose(key := follower, now)
            for side in chosen.before, chosen.after:
                while (other := side[key]) != key and self._parting(other, key) >= radius:
                    self._drop(other, now)

    def _choose(self, key: _Key, now: _Radius) -> None:
        self._since[key] = now
        before, after = self._chosen.add(key)
        self._watch(before, key)
        self._watch(key, after)

    def _drop(self, key: _Key, now: _Radius) -> None:
        self._watch(*self._chosen.remove(key))
        since = self._since.pop(key)
        if since[0] > now[0]:
            self.bands.append([key[2], now[1], now[2], since[1], since[2]])
            self.total += since[0] - now[0]

    def _watch(self, first: _Key, second: _Key) -> None:
        if first != second and (radius := self._parting(first, second)):
            heappush(self._touches, (-radius, first, second))

    def _parting(self, first: _Key, second: _Key) -> int:
        return self._cones.parting(first[2], second[2])

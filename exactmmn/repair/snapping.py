"""Moving rounded segments onto legal lines, and their ends onto the crossings of those lines.

A shortest path follows two neighbouring slopes and never turns back along either. Snapping keeps
the order of parallel lines, keeps each terminal's lines where they are, and lets every end reach
the crossings near it. So a path that was shortest before rounding is shortest again afterwards.
"""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.network import IllegalSegment
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays.column import Array, Column, combine
from exactmmn.numbers.arrays.ranks import first_minimum, paired, ranges, small_keys
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.repair.slopes import (
    ONE,
    Slope,
    legal_slopes,
    minus,
    ranks,
    replaced,
    sorted_distinct,
)
from exactmmn.repair.tolerance import magnitude

_MOST_COPIES = 1_000_000  # of one slope; they can be quadratic in number


@dataclass(frozen=True)
class Proposal:
    segments: Segments
    # The greatest change of a coordinate. Each new end comes from a point of a given segment, and
    # both ends of a new segment from the same one; so no point of it is farther than this from it.
    moved: Number


@dataclass(frozen=True)
class _Joined:
    """Terminals near the network. The pieces that join one grow from a point of the network."""

    terminals: Points
    feet: Segments  # for each, two points between which that point lies


@dataclass(frozen=True)
class _Laid:
    """Given segments of one slope, each with the line that it goes to."""

    given: Segments  # from the lesser position to the greater
    intercepts: Column
    lines: Column  # all that this slope has, in order: those above, and those through terminals


class Snapper:
    """A network whose segments have been told their slopes, ready to be snapped at any radius."""

    def __init__(self, problem: Problem, segments: Segments, farthest: Number) -> None:
        """Raises IllegalSegment if a segment cannot be made legal by moves up to `farthest`."""
        self.terminals, self.given = problem.terminals, segments
        self.slopes = legal_slopes(problem)
        p, q = self.given.starts, self.given.ends
        self.steps = Points(minus(q.x, p.x), minus(q.y, p.y))
        self.slope_of = _best_slopes(self.slopes, self.steps, 2 * farthest)

    def propose(self, radius: Number, copies: bool = False) -> Proposal:
        """Snap whatever lies within the radius of a line or a crossing.

        With `copies`, a segment that is near several lines through terminals goes onto each of
        them, and each terminal that is near a segment is joined to the lines near it.
        """
        x, y, least = _integers(self.steps.x, self.steps.y, radius / 4)
        short = (abs(x) <= least) & (abs(y) <= least)  # these shrink to a point
        joined = self._touched(radius) if copies else None
        laid = [
            self._lay(slope, self.given.take((self.slope_of == k) & ~short), radius, joined)
            for k, slope in enumerate(self.slopes)
        ]
        moves = [self.steps.x.take(short), self.steps.y.take(short)]
        starts: list[Points] = []
        ends: list[Points] = []
        for k, (slope, own) in enumerate(zip(self.slopes, laid, strict=True)):
            turns = {(k - 1) % len(laid), (k + 1) % len(laid)}
            crossing = [(self.slopes[j], laid[j].lines) for j in sorted(turns)]
            low, high = (
                _reach(slope, slope.positions(points), own.intercepts, crossing, sign * radius)
                for points, sign in ((own.given.starts, -1), (own.given.ends, 1))
            )
            low = _close_gaps(own.intercepts, low, high, radius)
            for found, at, old in (starts, low, own.given.starts), (ends, high, own.given.ends):
                found.append(new := slope.points(at, own.intercepts))
                moves += minus(new.x, old.x), minus(new.y, old.y)
                if joined is not None:
                    grown, foot = (
                        new.take(slice(len(new) - len(joined.feet), None)),
                        joined.feet.ends,
                    )
                    moves += minus(grown.x, foot.x), minus(grown.y, foot.y)
        segments = Segments(Points.concatenate(starts), Points.concatenate(ends))
        return Proposal(segments, magnitude(Column.concatenate(moves)))

    def _touched(self, radius: Number) -> _Joined:
        """The terminals near a segment. A row of any others would bridge a gap by itself."""
        rest, nobody = self.terminals, _Joined(Points.of([]), Segments.of([]))
        near, feet = [], []
        for k, slope in enumerate(self.slopes):
            laid = self._lay(slope, self.given.take(self.slope_of == k), radius, nobody)
            holder = _holders(slope, laid, rest, radius)
            near.append(rest.take(holder >= 0))
            feet.append(_feet(slope, laid.given.take(holder[holder >= 0]), near[-1]))
            rest = rest.take(holder < 0)
        return _Joined(Points.concatenate(near), _concatenated(feet))

    def _lay(self, slope: Slope, given: Segments, radius: Number, joined: _Joined | None) -> _Laid:
        """Segments are copied unless `joined` is None."""
        given = _rising(slope, given)
        fixed = sorted_distinct(slope.intercepts(self.terminals))
        half = mpq(1, 2)
        own = combine((half, slope.intercepts(given.starts)), (half, slope.intercepts(given.ends)))
        lines, at, reach = _integers(fixed, own, radius)
        first = np.searchsorted(lines, at - reach)
        count = np.searchsorted(lines, at + reach, "right") - first
        if joined is not None and count.sum() <= _MOST_COPIES:
            held, line = ranges(first, count)
        else:
            held = np.flatnonzero(count)
            line = _nearest(lines, at[held])
        free, leader = _gathered(at, np.flatnonzero(count == 0), reach)
        parts = [given.take(held), given.take(free)]
        intercepts = [fixed.take(line), own.take(leader)]
        if joined is not None:  # a segment of no length, whose ends reach out like any others
            parts.append(Segments(joined.feet.starts, joined.feet.starts))
            intercepts.append(slope.intercepts(joined.terminals))
        return _Laid(
            _concatenated(parts),
            Column.concatenate(intercepts),
            sorted_distinct(Column.concatenate([fixed, intercepts[1]])),
        )


def _concatenated(parts: list[Segments]) -> Segments:
    starts, ends = [part.starts for part in parts], [part.ends for part in parts]
    return Segments(Points.concatenate(starts), Points.concatenate(ends))


def _integers(first: Column, second: Column, distance: Number) -> tuple[Array, Array, int]:
    """Stand-ins that add and compare as the numbers do."""
    _, (a, b, (c,)) = encode([first, second, Column.of([distance])], terms=4)
    return a, b, int(c)


def _best_slopes(slopes: list[Slope], steps: Points, leeway: Number) -> Array:
    """For each step, the slope from which it strays least."""
    owners, strays = [], []
    for slope in slopes:
        stray = slope.intercepts(steps)
        values, _, most = _integers(stray, stray.take(slice(0)), leeway)
        owners.append(np.flatnonzero(abs(values) <= most))
        strays.append(stray.take(owners[-1]))
    owner = np.concatenate(owners)
    if len(missing := np.setdiff1d(np.arange(len(steps)), owner)):
        raise IllegalSegment(int(missing[0]))
    slope_of = np.repeat(np.arange(len(slopes)), [len(own) for own in owners])
    (sizes,) = small_keys(abs(encode([Column.concatenate(strays)])[1][0]))
    order = np.argsort(owner, kind="stable")
    return slope_of[order[first_minimum(sizes[order], owner[order])]]


def _rising(slope: Slope, segments: Segments) -> Segments:
    start, end = ranks(slope.positions(segments.starts), slope.positions(segments.ends))
    both, index = Points.concatenate([segments.starts, segments.ends]), np.arange(len(start))
    return Segments(*(both.take(index + len(start) * far) for far in (start > end, start <= end)))


def _nearest(lines: Array, at: Array) -> Array:
    above = np.minimum(np.searchsorted(lines, at), len(lines) - 1)
    below = np.maximum(above - 1, 0)
    return np.where(at - lines[below] <= lines[above] - at, below, above)


def _gathered(at: Array, members: Array, reach: int) -> tuple[Array, Array]:
    """The members in order, and for each the middle one of its run of near neighbours."""
    members = members[np.argsort(at[members], kind="stable")]
    opens = np.ones(len(members) + 1, bool)
    opens[1:-1] = np.diff(at[members]) > reach
    bounds = np.flatnonzero(opens)
    return members, np.repeat(members[(bounds[:-1] + bounds[1:]) // 2], np.diff(bounds))


def _holders(slope: Slope, laid: _Laid, points: Points, radius: Number) -> Array:
    """For each point, a segment on its line whose ends it passes by the radius at most; or -1."""
    line, own = ranks(laid.intercepts, slope.intercepts(points))
    positions = map(slope.positions, (laid.given.starts, laid.given.ends, points))
    _, (low, high, at, (reach,)) = encode([*positions, Column.of([radius])], terms=4)
    keys = paired(
        np.concatenate([line, line, own]),
        np.concatenate(small_keys(low - reach, high + reach, at)),
    )
    low, high, at = np.split(keys, [len(line), 2 * len(line)])
    order, farthest = _farthest_so_far(low, high)
    holder = np.append(-1, farthest)[np.searchsorted(low[order], at, "right")]
    return np.where(np.append(high, -1)[holder] >= at, holder, -1)


def _farthest_so_far(starts: Array, ends: Array) -> tuple[Array, Array]:
    """The intervals by their starts, and for each the one up to it that ends farthest."""
    order = np.argsort(starts, kind="stable")
    is_record = ends[order] == np.maximum.accumulate(ends[order])
    return order, order[np.maximum.accumulate(np.where(is_record, np.arange(len(order)), 0))]


def _feet(slope: Slope, segments: Segments, points: Points) -> Segments:
    """Around the point of each rising segment that is nearest along it to the point beside it."""
    at = slope.positions(points)
    for ends, sign in (segments.starts, 1), (segments.ends, -1):
        end, own = ranks(limit := slope.positions(ends), at)
        beyond = np.flatnonzero(sign * (end - own) > 0)
        at = replaced(at, beyond, limit.take(beyond))
    return Segments(
        *(slope.points(at, slope.intercepts(p)) for p in (segments.starts, segments.ends))
    )


def _reach(
    slope: Slope,
    positions: Column,
    intercepts: Column,
    crossing: list[tuple[Slope, Column]],
    outward: Number,
) -> Column:
    """Each end, moved to the farthest crossing in the sense of `outward` that lies that near it."""
    best, found = positions, np.zeros(len(positions), bool)
    for other, lines in crossing:
        a, b = slope.seen_by(other)
        keys, at, reach = _integers(lines, combine((a, positions), (b, intercepts)), a * outward)
        first = np.searchsorted(keys, at - abs(reach))
        last = np.searchsorted(keys, at + abs(reach), "right") - 1
        near = np.flatnonzero(first <= last)
        line = lines.take((last if reach > 0 else first)[near])
        stops = combine((ONE / a, line), (-b / a, intercepts.take(near)))
        new, old = ranks(stops, best.take(near))
        better = ~found[near] | (new > old if outward > 0 else new < old)
        best = replaced(best, near[better], stops.take(better))
        found[near] = True
    return best


def _close_gaps(intercepts: Column, starts: Column, ends: Column, radius: Number) -> Column:
    """The starts, each drawn back to the end before it on its line if that is within the radius."""
    (line,), (start, end, reach) = ranks(intercepts), _integers(starts, ends, radius)
    start_key, end_key = (paired(line, key) for key in small_keys(start, end))
    order, farthest = _farthest_so_far(start_key, end_key)
    after, before = order[1:], farthest[:-1]
    gap = start[after] - end[before]
    closing = (line[after] == line[before]) & (gap > 0) & (gap <= reach)
    return replaced(starts, after[closing], ends.take(before[closing]))

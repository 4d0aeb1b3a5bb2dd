"""A network as a set of points: merged segments, kept apart by the vertex they are parallel to."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays import integers
from exactmmn.numbers.arrays.column import Array, Column, align, combine
from exactmmn.numbers.arrays.ranks import paired, ranges, run_starts, unpaired
from exactmmn.numbers.arrays.scale import encode, keyed
from exactmmn.numbers.fields.field import Number


@dataclass(frozen=True, eq=False)
class Family:
    """Segments parallel to one axis of a frame: each runs from `start` to `end` on its `line`."""

    line: Column
    start: Column
    end: Column

    def __len__(self) -> int:
        return len(self.line)

    def take(self, index: Array) -> "Family":
        return Family(self.line.take(index), self.start.take(index), self.end.take(index))


_NOTHING = Family(*[Column((np.zeros(0, np.int64),))] * 3)


class IllegalSegment(Exception):
    """The segment at this index is parallel to no vertex of the ball."""

    def __init__(self, index: int) -> None:
        self.index = index


@dataclass(frozen=True, eq=False)
class Network:
    """`families[k]` holds the k-segments, as the horizontals of frame k.

    They are sorted by line and start, each has a length, and no two on a line touch.
    """

    ball: Ball
    families: tuple[Family, ...]

    @staticmethod
    def union(ball: Ball, frames: Container[int], side: Callable[[int, int], Family]) -> "Network":
        """The union of the horizontals `side(k, 0)` and the verticals `side(k, 1)` of the frames.

        Each is asked for when its family is merged, and is dropped then, to save memory.
        """

        def laid(vertical: Family, earlier: int, k: int) -> Family:
            ends = (Points(vertical.line, y) for y in (vertical.start, vertical.end))
            p, q = (change_frame(ball, points, earlier, k) for points in ends)
            return Family(p.y, p.x, q.x)

        def groups(k: int) -> Iterator[Family]:
            if (earlier := (k - 1) % ball.directions) in frames:
                yield laid(side(earlier, 1), earlier, k)
            if k in frames:
                yield side(k, 0)

        return Network(ball, tuple(_merged(groups(k)) for k in range(ball.directions)))

    @staticmethod
    def of(ball: Ball, segments: Segments, allowed: Sequence[int] | None = None) -> "Network":
        """The union of any segments. Raises IllegalSegment unless each is in an allowed family."""
        p, q, steps = segments.starts, segments.ends, _steps(segments)
        left = np.arange(len(segments))
        families = [_NOTHING] * ball.directions
        for k in range(ball.directions) if allowed is None else allowed:
            parallel = _are_parallel(ball, k, steps)
            chosen = (ends.take(left[parallel]).reduced() for ends in (p, q))
            start, end = (change_frame(ball, ends, None, k) for ends in chosen)
            family = Family(start.y, start.x, end.x)
            is_ready = len(family) >= integers.MANY and _is_merged(family)
            families[k] = (
                Family(family.line, *align([start.x, end.x])) if is_ready else _merged([family])
            )
            left, steps = left[~parallel], steps.take(~parallel)
        if len(left):
            raise IllegalSegment(int(left[0]))
        return Network(ball, tuple(families))

    @cached_property
    def length(self) -> Number:
        return sum(family.end.total() - family.start.total() for family in self.families)

    def segments(self) -> Segments:
        """The segments in the plane's own coordinates."""
        starts, ends = [], []
        for k, family in enumerate(self.families):
            starts.append(change_frame(self.ball, Points(family.start, family.line), k, None))
            ends.append(change_frame(self.ball, Points(family.end, family.line), k, None))
        return Segments(Points.concatenate(starts), Points.concatenate(ends))

    def verticals(self, k: int) -> Family:
        """The (k+1)-segments in frame k, where x is the line; sorted like the horizontals."""
        following = (k + 1) % self.ball.directions
        family = self.families[following]
        ends = (Points(x, family.line) for x in (family.start, family.end))
        p, q = (change_frame(self.ball, points, following, k) for points in ends)
        if not following:  # b_m is -b_0, so the lines keep their order and each is turned round
            return Family(p.x, q.y, p.y).take(_lines_reversed(family)[::-1])
        return Family(p.x, p.y, q.y).take(_lines_reversed(family))


def are_legal(ball: Ball, segments: Segments) -> Array:
    """For each segment, whether it is parallel to a vertex of the ball."""
    steps = _steps(segments)
    return np.logical_or.reduce([_are_parallel(ball, k, steps) for k in range(ball.directions)])


def _steps(segments: Segments) -> Points:
    p, q, one = segments.starts, segments.ends, mpq(1)
    return Points(combine((one, q.x), (-one, p.x)), combine((one, q.y), (-one, p.y)))


def _are_parallel(ball: Ball, k: int, steps: Points) -> Array:
    bx, by = ball.vertices[k]
    return combine((bx, steps.y), (-by, steps.x)).is_zero()


def _lines_reversed(family: Family) -> Array:
    """The indices of the segments, from the last line to the first, and in order on each."""
    opens = np.logical_or.reduce([run_starts(part) for part in family.line.parts])
    first = np.flatnonzero(opens)
    return ranges(first[::-1], np.diff(first, append=len(family))[::-1])[1]


def _is_merged(family: Family) -> bool:
    """Whether the segments are already as a `Network` keeps them."""
    (line,), (start, end) = encode([family.line])[1], encode([family.start, family.end])[1]
    rise = line[1:] - line[:-1]
    if (rise < 0).any():
        return False
    same = np.flatnonzero(rise == 0)
    return bool((start < end).all() and (end[same] < start[same + 1]).all())


def _lines_and_ends(groups: Sequence[Family]) -> tuple[Column, Column]:
    """The line of each segment; and all starts, followed by all ends."""
    lines = Column.concatenate([group.line for group in groups])
    return lines, Column.concatenate([g.start for g in groups] + [g.end for g in groups])


def _merged(groups: Iterable[Family]) -> Family:
    """Merge segments that overlap or touch. Their two ends may come in either order."""
    lines, ends = _lines_and_ends(list(groups) or [_NOTHING])
    if not len(lines):
        return _NOTHING
    (line, to_line), (at, to_end) = keyed(lines), keyed(ends)
    u, v = np.split(at, 2)
    index = np.flatnonzero(u != v)
    if len(index) < len(line):
        line, u, v = line[index], u[index], v[index]

    # With starts and ends sorted apart, a gap is an end that comes before the next start.
    start, end = paired(line, np.minimum(u, v)), paired(line, np.maximum(u, v))
    start.sort()
    end.sort()
    opens = np.ones(len(start) + 1, bool)
    opens[1:-1] = start[1:] > end[:-1]
    bounds = np.flatnonzero(opens)
    (line, low), (_, high) = unpaired(start[bounds[:-1]]), unpaired(end[bounds[1:] - 1])
    return Family(to_line(line), to_end(low), to_end(high))

"""What is degenerate in an instance, measured on it."""

import math
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpq

from exactmmn.decomposition.staircases import Staircases
from exactmmn.geometry.ball import vertex
from exactmmn.geometry.polygon import cross, difference
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.oracles.families.competing import contested_strips
from exactmmn.solvers.instance import Instance

_SMALLEST, _LARGEST = mpq(sys.float_info.min), mpq(sys.float_info.max)
_WIDE = 2**53  # a double loses the smaller of two gaps this far apart


def degeneracies(instance: Instance) -> tuple[str, ...]:
    """One text for each kind that is present. Only the instance's own directions count."""
    return tuple(_found(instance)) or ("no degeneracy found",)


def _found(instance: Instance) -> Iterator[str]:
    ball, points = instance.ball, list(instance.terminals)
    families = {j % ball.directions for k in instance.frames for j in (k, k + 1)}
    axes = [vertex(ball, k) for k in sorted(families)]
    lines = [Counter(cross(b, p) for p in points) for b in axes]
    if pairs := sum(math.comb(count, 2) for line in lines for count in line.values()):
        yield f"pairs on one legal line: {pairs}"
    steps = [difference(p, points[0]) for p in points[1:]]
    if len(steps) > 1 and all(cross(steps[0], step) == 0 for step in steps):
        yield "all terminals are collinear"

    if instance.problem.kind in ("all", "direction"):  # the others have no strips or staircases
        staircases = [Staircases.of(frame) for frame in instance.frames.values()]
        if (longest := max(s.largest for s in staircases)) > 2:
            yield f"terminals of the longest staircase: {longest}"
        if contested := sum(map(contested_strips, staircases)):
            yield f"strips whose switch two staircases compete for: {contested}"

    gaps = [b - a for line in lines for a, b in pairwise(sorted(line))]
    if gaps and max(gaps) > _WIDE * min(gaps):
        yield "gaps between lines differ by a factor of more than 2**53"
    coordinates = [c for p in points for c in p]
    if not all(map(_in_range, coordinates + [c for b in axes for c in b])):
        yield "coordinates lie outside the range of a double"
        return
    if rounded := sum(mpq(float(c)) != c for c in coordinates):
        yield f"coordinates that a double rounds: {rounded}"
    if wrong := sum(_misjudged(b, points) for b in axes):
        yield f"neighbours whose order or tie doubles misjudge: {wrong}"


def _in_range(number: Number) -> bool:
    return bool(number == 0 or _SMALLEST <= abs(number) <= _LARGEST)


def _misjudged(b: Point, points: Sequence[Point]) -> int:
    """Among the lines parallel to b, in order: the neighbours that doubles compare wrongly."""
    bx, by = map(float, b)
    keys = sorted((cross(b, p), bx * float(p[1]) - by * float(p[0])) for p in points)
    return sum(not (u < v if s < t else u == v) for (s, u), (t, v) in pairwise(keys))

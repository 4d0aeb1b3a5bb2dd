"""The algorithm of Catusse, Chepoi, Nouioua and Vaxès (section 4; `proofs/paper.md`).

Within 1.25 of the optimum in one direction, and within 2.5 in all. It costs O(n log n), and O(s^2)
for each staircase of s terminals.
"""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs
from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import first_minimum, paired
from exactmmn.numbers.arrays.scale import total
from exactmmn.progress import status
from exactmmn.solvers.cover import cover
from exactmmn.solvers.cut import flow_bound, optima
from exactmmn.solvers.instance import Instance, Solution


@dataclass(frozen=True, eq=False)
class Completion:
    """The best network that holds the lower side of every horizontal strip (Lemma 4.1)."""

    length: int
    staircases: Staircases
    switch_row: Array  # by column: the row of the crossing at which that vertical strip switches

    @staticmethod
    def of(staircases: Staircases) -> "Completion":
        frame, lower = staircases.frame, staircases.sign < 0
        horizontal, vertical = Strips.of(frame), Strips.of(frame.transposed())
        far = staircases.costs(False, lower)
        gain = far - staircases.costs(True, lower)

        # A switch at a crossing is near for the lower staircases up to it and the upper ones from
        # it on. The sums run over all strips, which adds the same to each choice of one strip.
        order = np.argsort(2 * paired(staircases.column, staircases.row) + ~lower)
        lower_gain, upper_gain = (gain * lower)[order], (gain * ~lower)[order]
        gained = np.cumsum(lower_gain) + np.cumsum(upper_gain[::-1])[::-1]
        best = order[first_minimum(-gained, staircases.column[order])]
        switch_row = vertical.by_row(vertical.last_crossing())
        switch_row[staircases.column[best]] = staircases.row[best]

        near = staircases.near(staircases.row, switch_row[staircases.column])
        length = horizontal.extent() + vertical.extent() + total(far - gain * near)
        return Completion(length, staircases, switch_row)

    def near_walls(self) -> tuple[Array, Array]:
        """Whether each staircase has a near vertical wall, and whether a near horizontal one."""
        staircases = self.staircases
        near = staircases.near(staircases.row, self.switch_row[staircases.column])
        return near, staircases.sign < 0

    def sides(self) -> Runs:
        """The side network that is completed."""
        frame = self.staircases.frame
        horizontal, x, y = Strips.of(frame), frame.x.at, frame.y.at
        return Runs(((y[horizontal.start], x[horizontal.start], x[horizontal.end]),))

    def runs(self) -> Runs:
        staircases, frame = self.staircases, self.staircases.frame
        vertical = Strips.of(frame.transposed())
        paths = vertical.paths(frame.y.ranked(self.switch_row[vertical.row])).transposed()
        return self.sides() + paths + staircases.runs(staircases.ends(*self.near_walls()))

    def switches(self) -> "Switches":
        """A horizontal strip switches where its upper terminal's path comes down to the side."""
        staircases, frame = self.staircases, self.staircases.frame
        is_upper = np.repeat(staircases.sign > 0, staircases.size)
        comes_down = frame.x.at.copy()
        comes_down[staircases.members[is_upper]] = staircases.ends(*self.near_walls()).x[is_upper]
        rows = self.switch_row[Strips.of(frame.transposed()).row]
        return Switches(comes_down[Strips.of(frame).end], frame.y.ranked(rows))


@dataclass(frozen=True, eq=False)
class Switches:
    x: Array  # for each horizontal strip, from the bottom up
    y: Array  # for each vertical strip, from left to right

    def transposed(self) -> "Switches":
        return Switches(self.y, self.x)

    def turned(self) -> "Switches":
        return Switches(-self.x[::-1], -self.y[::-1])


# Each side is the lower side of a turned or mirrored frame. Each map is its own inverse.
SIDES = {
    "lower": lambda shape: shape,
    "upper": lambda shape: shape.turned(),
    "left": lambda shape: shape.transposed(),
    "right": lambda shape: shape.turned().transposed(),
}


def side_staircases(frame: Frame) -> dict[str, Staircases]:
    """The staircases of each side. Refuses one that is too large for its table."""
    sides = {name: Staircases.of(move(frame), with_strip_ends=True) for name, move in SIDES.items()}
    for staircases in sides.values():
        staircases.require_tables()
    return sides


def completions(sides: dict[str, Staircases]) -> dict[str, Completion]:
    return {name: Completion.of(staircases) for name, staircases in sides.items()}


def shortest_side(found: dict[str, Completion]) -> str:
    return min(found, key=lambda name: found[name].length)


def paper_runs(instance: Instance) -> dict[int, Runs]:
    """For each direction, the shortest of its four completions."""
    sides = {k: side_staircases(frame) for k, frame in instance.frames.items()}
    runs = {}
    for k in instance.frames:
        status(f"completing direction {k}")
        runs[k] = _shortest_runs(sides.pop(k))
    return runs


def _shortest_runs(sides: dict[str, Staircases]) -> Runs:
    """It empties `sides` as it goes, so that only two completions take memory at a time."""
    found = ((name, Completion.of(sides.pop(name))) for name in SIDES)
    name, shortest = min(found, key=lambda pair: pair[1].length)
    return SIDES[name](shortest.runs())


def factor(direction: int | None) -> mpq:
    """The guarantee of Theorem 5.1."""
    return mpq(5, 2) if direction is None else mpq(5, 4)


def guarantee(direction: int | None) -> str:
    """The guarantee in words, for a summary."""
    return f"within {float(factor(direction))} times the bound: Theorem 5.1 of arXiv:1004.5517"


def solve_paper(instance: Instance) -> Solution:
    """The bound always shows the factor: where the cover bound cannot, the flows do."""
    network, bound = instance.network(paper_runs(instance)), cover(instance).bound
    if network.length > factor(instance.direction) * bound.value:
        bound = flow_bound(instance, optima(instance))
    return Solution(network, bound)

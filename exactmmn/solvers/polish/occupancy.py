"""Where the runs of all directions lie, so that two directions can share a line."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate

from exactmmn.solvers.instance import Instance
from exactmmn.solvers.polish.units import Run, Unit

Line = tuple[int, int, int]  # frame, axis and coordinate, as in a Run


class Occupancy:
    """The stretches that each unit holds on each line.

    A vertical of frame k on a terminal's line is put down as a horizontal of frame k + 1. Any other
    vertical keeps to its own frame, and so counts in full.
    """

    def __init__(self, instance: Instance, units: Iterable[Unit]) -> None:
        self._moves: dict[Line, tuple[Line, int, int]] = {}
        for k, frame in instance.frames.items():
            following = (k + 1) % instance.ball.directions
            other, sign = instance.frames[following], 1 if following else -1  # b_m is -b_0
            shifts = other.x.at - sign * frame.y.at
            for x, y, shift in zip(
                *(a.tolist() for a in (frame.x.at, other.y.at, shifts)), strict=True
            ):
                self._moves[k, 1, x] = (following, 0, y), sign, shift
        self._held: dict[Line, dict[Unit, list[tuple[int, int]]]] = defaultdict(dict)
        for unit in units:
            self.add(unit)

    def place(self, run: Run) -> tuple[Line, int, int]:
        if (move := self._moves.get(run[:3])) is None:
            return run[:3], run.low, run.high
        line, sign, shift = move
        if sign > 0:
            return line, shift + run.low, shift + run.high
        return line, shift - run.high, shift - run.low

    def add(self, unit: Unit) -> None:
        for line, low, high in (self.place(run) for run in unit.runs if run.low < run.high):
            self._held[line].setdefault(unit, []).append((low, high))

    def remove(self, unit: Unit) -> None:
        for run in unit.runs:
            self._held[self.place(run)[0]].pop(unit, None)

    def bare(self, line: Line, cuts: Sequence[int]) -> list[int]:
        """Between each two neighbouring cuts, the length of the line that no unit holds."""
        held = _union(s for stretches in self._held[line].values() for s in stretches)
        starts = [low for low, _ in held]
        before = [0, *accumulate(high - low for low, high in held)]
        free = []
        for cut in cuts:
            count = bisect_right(starts, cut)
            free.append(cut - before[count] + (max(held[count - 1][1] - cut, 0) if count else 0))
        return [high - low for low, high in zip(free, free[1:], strict=False)]

    def price(self, runs: Iterable[Run]) -> int:
        """What these runs would add to the network."""
        wanted = defaultdict(list)
        for line, low, high in (self.place(run) for run in runs if run.low < run.high):
            wanted[line].append((low, high))
        cuts = ((line, [at for s in _union(each) for at in s]) for line, each in wanted.items())
        return sum(sum(self.bare(line, ends)[::2]) for line, ends in cuts)


def _union(stretches: Iterable[tuple[int, int]]) -> list[list[int]]:
    merged: list[list[int]] = []
    for low, high in sorted(stretches):
        if merged and low <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], high)
        else:
            merged.append([low, high])
    return merged

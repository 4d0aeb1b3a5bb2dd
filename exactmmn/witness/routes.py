"""The routes of a witness: wanted pairs, each in a frame in which it rises."""

from collections.abc import Sequence

import numpy as np

from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.ranks import order, paired, run_starts
from exactmmn.problem import CHOSEN
from exactmmn.record import Record
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted, together
from exactmmn.witness.quadratic import Point, Quadratic

# Potentials, as `f a b c` for ax + by + c.
ALONG_X, ALONG_Y = "f 1 0 0", "f 0 1 0"


class Routes:
    """The plane holds the distinct terminals, and then the further points of a certificate."""

    def __init__(self, result: Record, plane: Plane, further: Points | None = None) -> None:
        self.problem = result.problem
        terminals = self.problem.terminals
        self.plane = plane.with_points(
            Points.concatenate([terminals, further]) if further else terminals
        )
        self._listed: list[str] = []
        self._places = (result.terminals.find(terminals) + 1).tolist()
        self._pairs: dict[tuple[int, int], str] = {}
        if result.pairs is not None:
            ends = (
                terminals.find(end).tolist() for end in (result.pairs.starts, result.pairs.ends)
            )
            for place, (p, q) in enumerate(zip(*ends, strict=True), 1):
                self._pairs[q, p], self._pairs[p, q] = f"{place} 2", f"{place} 1"

    def name(self, p: int, q: int) -> str:
        """The two indices by which `mmn-verify` knows a wanted pair."""
        return self._pairs[p, q] if self._pairs else f"{self._places[p]} {self._places[q]}"

    def add(self, k: int, p: int, q: int) -> int:
        self._listed.append(f"{k % len(self.plane.vertices) + 1} {self.name(p, q)}")
        return len(self._listed)

    def text(self, plans: Sequence[str]) -> str:
        return "\n".join(["potentials", counted(self._listed, "\n"), together(plans)])

    def outer_terminals(self, k: int) -> tuple[list[int], list[int]]:
        """The first and the last terminal on each line of family k, in the order of the lines."""
        x, y = (self.plane.levels(k, axis)[: len(self._places)] for axis in (0, 1))
        by_line = order(paired(y, x))
        opens = run_starts(y[by_line])
        return by_line[opens].tolist(), by_line[np.append(opens[1:], True)].tolist()

    def stretches(self, k: int) -> list[str]:
        """Plans that pay once for the segments of family k that the wanted pairs force."""
        if self.problem.kind not in CHOSEN:
            ends = zip(*self.outer_terminals(k), strict=True)
            return [f"pay {self.add(k, p, q)} {ALONG_X}" for p, q in ends if p != q]
        x, y, chosen = self.plane.ranks(k, 0), self.plane.levels(k, 1), self.problem.chosen
        along = chosen[y[chosen[:, 0]] == y[chosen[:, 1]]].tolist()
        legal = [sorted(pair, key=x.__getitem__) for pair in along]
        plans, reached = [], None  # the end of what is paid for
        for p, q in sorted(legal, key=lambda pair: (y[pair[0]], x[pair[0]], -x[pair[1]])):
            if reached is None or (y[reached], x[reached]) <= (y[p], x[p]):
                potential = ALONG_X
            elif x[reached] < x[q]:
                start = self.plane.frame(k)[reached][0]
                potential = f"c 1 0 {-start} {ALONG_X} f 0 0 {start}"
            else:
                continue
            plans.append(f"pay {self.add(k, p, q)} {potential}")
            reached = q
        return plans


def words(numbers: Sequence[Quadratic] | Point) -> str:
    return " ".join(map(str, numbers))

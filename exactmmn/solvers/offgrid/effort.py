"""How much work a search may do. A unit is very roughly a second, but the clock is never read."""

import math
from dataclasses import dataclass

from exactmmn.numbers.fields.field import Number, field_of
from exactmmn.solvers.highs import Answer, Program
from exactmmn.solvers.instance import Instance

_TERMINALS, _DIRECTIONS = 500, 64
_LEAST, _PER_PAIR, _MOST = 3.0, 0.1, 55.0
_STRETCH = 1.2
_FIRST_REPORT = 0.5
_ARCS_PER_POINT = 4  # at the least, in a large mesh
_STEP = 1.5e-8  # one simplex step, for each step before it: the bases fill in
_SETUP = 2e-6  # one solve, for each column


@dataclass
class Effort:
    limit: float
    price: float  # of one point of a mesh, in exact arithmetic
    spent: float = 0.0
    reported: float = 0.0

    @staticmethod
    def allowed(instance: Instance, length: Number) -> "Effort | None":
        """None if the instance is too large to try."""
        n, m = len(instance.terminals), instance.ball.directions
        if n > _TERMINALS or m > _DIRECTIONS:
            return None
        numbers = [length, *(c for p in (*instance.ball.vertices, *instance.terminals) for c in p)]
        degree, digits = field_of(numbers).degree, max(len(str(value)) for value in numbers)
        price = 5e-6 * m * degree**1.5 * (1 + digits / (200 * degree)) ** 1.5
        effort = Effort(min(max(_LEAST, _PER_PAIR * n * (n - 1) / 2), _MOST), price)
        lines = sum(len(set(frame.y.at.tolist())) for frame in instance.frames.values())
        first_arcs = 3 * lines**2 // m  # about right for terminals without ties
        return effort if effort.affords(n * m, first_arcs) else None

    def affords(self, points: int, arcs: int | None = None) -> bool:
        return self._after(points, _ARCS_PER_POINT * points if arcs is None else arcs) <= self.limit

    def spend(self, points: int, arcs: int) -> bool:
        """Pay for building a model. True if it is time to certify what is known, before solving."""
        expected = self._after(points, arcs)
        self.spent += self._building(points, arcs)
        if is_due := expected > max(_FIRST_REPORT, 2 * self.reported):
            self.reported = self.spent
        return is_due

    def _building(self, points: int, arcs: int) -> float:
        return 0.005 + self.price * points + 2e-5 * arcs

    def _after(self, points: int, arcs: int) -> float:
        """A model takes up to about two simplex steps for each arc."""
        return self.spent + self._building(points, arcs) + _STEP * (2 * arcs) ** 2


class MeteredProgram(Program):
    """A program that pays for its simplex steps, and gives up when it cannot."""

    def __init__(self, effort: Effort) -> None:
        super().__init__(dual_feasibility_tolerance=1e-9)
        self._effort, self._steps = effort, 0

    def solve(self, deadline: float | None = None) -> Answer | None:
        """Once a bound is found, the limit is stretched, so that a network may follow."""
        effort = self._effort
        left = (effort.limit * (_STRETCH if self._steps else 1) - effort.spent) / _STEP
        if left <= 0:
            return None
        self.configure(simplex_iteration_limit=int(left / max(self._steps, math.sqrt(left))))
        answer = super().solve(deadline)
        self._steps += self.steps
        effort.spent += _SETUP * self.shape[1] + _STEP * self.steps * self._steps
        return answer

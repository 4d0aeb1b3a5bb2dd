"""How much work a search may do. It is counted, so that the clock never changes a result."""

from bisect import bisect_left
from dataclasses import dataclass

from exactmmn.numbers.fields.field import field_of
from exactmmn.problem import Problem
from exactmmn.solvers.deadline import require_time
from exactmmn.solvers.highs import Answer, Program
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles.plane import Plane

# A unit is very roughly a second.
_SOLVE = 1e-3  # one solve,
_COLUMN = 3e-6  # and more for each column
_STEP = 4e-5  # one simplex step,
_STEP_ROW = 2e-10  # and more for each row,
_DENSE, _DENSE_ROWS = 2e-9, 60_000  # and more yet, for up to so many rows, as the basis fills in
_LARGE_MESH, _LARGE_ROWS = 200, 10_000  # past both, it grows with the arcs of a route
ARC = 2e-5  # meshing, and setting up a program
RESTING_ARC = 2e-7  # each arc outside a window, when the window is chosen
TILE = 3e-5  # cutting a tile, for each family


def exact_cost(plane: Plane) -> float:
    """Of making a certificate exact and checking it, for each arc."""
    digits = max(column.height for column in plane.columns).bit_length()
    return 1e-5 * plane.field.degree**1.3 * (1 + digits / 1000) ** 1.5


@dataclass
class Effort:
    limit: float
    deadline: float | None
    spent: float = 0.0
    reserve: float = 0.0  # seconds before the deadline, kept for making the result exact

    def pay(self, cost: float) -> None:
        require_time(self._end())
        self.spent += cost
        if self.spent > self.limit:
            raise self.stopped()

    def stopped(self) -> Stopped:
        return Stopped(
            "the search has used its fixed effort; with a time limit it goes on for that long"
        )

    def solve(self, program: Program, most: int = 2**31 - 1, mesh: float = 0) -> Answer | None:
        """None if HiGHS finds no optimum in so many steps, or with the effort that is left.

        `mesh` is the size of a route, in arcs. Where such steps are dear and the effort cannot
        last, it does not begin.
        """
        rows, columns = program.shape
        weight = max(min(mesh / _LARGE_MESH, rows / _LARGE_ROWS), 1)

        def cost(steps: int) -> float:
            dense = _DENSE * min(rows, _DENSE_ROWS) * min(steps / rows, 2) ** 3
            return steps * (_STEP + _STEP_ROW * rows + dense) * weight

        if weight > 1 and self.spent + cost(rows // 2) > self.limit:
            raise self.stopped()
        affordable = bisect_left(range(most), self.limit - self.spent, key=cost)
        program.configure(simplex_iteration_limit=affordable)
        answer = program.solve(self._end())
        self.spent += _SOLVE + _COLUMN * columns + cost(program.steps)
        return answer

    def _end(self) -> float | None:
        return None if self.deadline is None else self.deadline - self.reserve


def plane_for(problem: Problem, effort: Effort) -> Plane:
    """It pays beforehand for exact levels in every family, which a large ball makes dear."""
    ball = problem.ball
    degree = field_of(c for vertex in ball.vertices for c in vertex).degree
    effort.pay(1e-5 * (ball.directions * degree) ** 2)
    return Plane(ball, problem.terminals)

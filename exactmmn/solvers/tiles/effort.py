"""How much work a search may do. It is counted, so that the clock never changes a result."""

from dataclasses import dataclass

from exactmmn.solvers.highs import Answer, Program, require_time

# A unit is very roughly a second.
_COLUMN = 3e-6  # one solve, for each column
_STEP = 4e-5  # one simplex step,
_STEP_ROW = 1e-9  # and more for each row
_ARC = 2e-5  # meshing, and setting up a program


class Spent(Exception):
    """The search can do no more: its effort is used up, or floating point has failed it."""


@dataclass
class Effort:
    limit: float
    deadline: float | None
    spent: float = 0.0

    def pay_for_arcs(self, count: int) -> None:
        require_time(self.deadline)
        self.spent += _ARC * count
        if self.spent > self.limit:
            raise Spent

    def solve(self, program: Program) -> Answer | None:
        """None if HiGHS finds no optimum with the effort that is left."""
        rows, columns = program.shape
        step = _STEP + _STEP_ROW * rows
        left = max(self.limit - self.spent, 0) / step
        program.configure(simplex_iteration_limit=int(min(left, 2**31 - 1)))
        answer = program.solve(self.deadline)
        self.spent += _COLUMN * columns + step * program.steps
        return answer

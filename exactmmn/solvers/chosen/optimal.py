"""The method `optimal` for a root or pairs."""

from exactmmn.problem import Problem
from exactmmn.solvers.chosen.best import stages
from exactmmn.solvers.instance import Solution


def solve_optimal(problem: Problem, deadline: float | None) -> Solution:
    """The deadline and Ctrl-C return the best so far."""
    from exactmmn.solvers.optimal import until_proved

    return until_proved(stages(problem, deadline), deadline)

"""The method `optimal` for a root or pairs."""

from collections.abc import Iterator

from exactmmn.problem import Problem
from exactmmn.solvers.chosen.best import as_trees
from exactmmn.solvers.chosen.quick import quick_solutions
from exactmmn.solvers.instance import Solution
from exactmmn.solvers.optimal import follow


def solve_optimal(problem: Problem, deadline: float | None) -> Solution:
    """The deadline and Ctrl-C return the best so far."""
    return follow(_solutions(problem, deadline), deadline)


def _solutions(problem: Problem, deadline: float | None) -> Iterator[Solution]:
    for solution in quick_solutions(problem, deadline):
        yield solution
    from exactmmn.solvers.chosen.search import prove

    yield from as_trees(problem, solution, prove(problem, solution, deadline))

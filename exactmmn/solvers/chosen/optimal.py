"""The method `optimal` for a root or pairs."""

from collections.abc import Iterator

from exactmmn.problem import Problem
from exactmmn.solvers.chosen.best import as_trees
from exactmmn.solvers.chosen.quick import quick_solutions
from exactmmn.solvers.instance import Solution
from exactmmn.solvers.optimal import follow, require_short


def solve_optimal(problem: Problem, deadline: float | None) -> Solution:
    """The deadline and Ctrl-C return the best so far."""
    return follow(_solutions(problem, deadline), deadline)


def _solutions(problem: Problem, deadline: float | None) -> Iterator[Solution]:
    for best in quick_solutions(problem, deadline, is_start=True):
        yield best
    from exactmmn.solvers.chosen.search import prove
    from exactmmn.solvers.tables.chains import long_fronts
    from exactmmn.solvers.tables.search import for_root

    if problem.root is not None:
        for better in as_trees(problem, best, for_root(problem, best, deadline, thorough=True)):
            yield (best := better)
        require_short(max((len(c.members) for c in long_fronts(problem)), default=0), deadline)
    yield from as_trees(problem, best, prove(problem, best, deadline))

"""The default method for a root or pairs: a quick answer, then a search with a fixed effort."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from exactmmn.problem import Problem
from exactmmn.solvers.chosen.pruning import pruned
from exactmmn.solvers.chosen.quick import quick_solutions
from exactmmn.solvers.instance import Solution

_SMALL = 100  # up to this many sinks, nothing short of a proved optimum ends the work early
_IMPROVE_ABOVE = mpq(101, 100)
_AFTER_TABLES = mpq(102, 100)  # so close, a flow for each sink of a long chain gains nothing

# Up to how many sinks or pairs a search is worth its time.
_TABLES_SIZE = 3_000
_TILES_SIZE = 1_000
_GRID_SIZE = 10_000  # pairs under four vertices, where it gives up at once if boxes crowd


def solve_best(problem: Problem) -> Solution:
    best, size = deque(quick_solutions(problem), maxlen=1)[0], len(problem.chosen)
    has_root = problem.root is not None
    wanted = mpq(1) if has_root and size <= _SMALL else _IMPROVE_ABOVE
    if has_root and size <= _TABLES_SIZE and not best.is_within(wanted):
        from exactmmn.solvers.tables.search import for_root

        for better in as_trees(problem, best, for_root(problem, best, None, thorough=False)):
            best, wanted = better, _AFTER_TABLES
    most = _TILES_SIZE if has_root or problem.ball.directions > 2 else _GRID_SIZE
    if size <= most and not best.is_within(wanted):
        from exactmmn.solvers.chosen.search import narrow

        for better in as_trees(problem, best, narrow(problem, best, None, wanted)):
            best = better
    return best


def as_trees(problem: Problem, start: Solution, found: Iterator[Solution]) -> Iterator[Solution]:
    """What a search finds from this start, with each new network for a root pruned to a tree."""
    given = shortest = start.network
    for solution in found:
        if solution.network is not given:
            given = solution.network
            is_ready = problem.root is None or solution.optimal  # an optimum has nothing to prune
            new = given if is_ready else pruned(problem, given)
            shortest = new if new.length < shortest.length else shortest
        yield replace(solution, network=shortest)

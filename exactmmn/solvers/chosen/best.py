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
_SEARCH_SIZE = 600  # sinks or pairs


def solve_best(problem: Problem) -> Solution:
    best, size = deque(quick_solutions(problem), maxlen=1)[0], len(problem.chosen)
    wanted = mpq(1) if problem.root is not None and size <= _SMALL else _IMPROVE_ABOVE
    if size <= _SEARCH_SIZE and best.network.length > wanted * best.bound.value:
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

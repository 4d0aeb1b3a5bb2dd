"""The search on tiles for a root or chosen pairs, with the effort of `best` or of `optimal`."""

import math
from collections.abc import Iterator
from contextlib import suppress

from gmpy2 import mpq

from exactmmn.problem import Problem
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.grid import search as on_grid
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.effort import Effort, plane_for
from exactmmn.solvers.tiles.local_boxes import demand_of
from exactmmn.solvers.tiles.solver import Solver

_GRID_EFFORT = 200_000  # edges of linear programs


def narrow(
    problem: Problem, start: Solution, deadline: float | None, wanted: mpq
) -> Iterator[Solution]:
    """Search with a fixed effort, until the ratio of length to bound is at most the wanted one."""
    limit = settings.BEST_EFFORT + settings.BEST_EFFORT_PER_TERMINAL * len(problem.chosen)
    with suppress(OutOfTime, Stopped):
        if _is_for_the_grid(problem):
            yield from on_grid.prove(Instance.of(problem), start, deadline, _GRID_EFFORT)
        else:
            yield from _solver(problem, start, Effort(limit, deadline)).narrow(wanted)


def prove(problem: Problem, start: Solution, deadline: float | None) -> Iterator[Solution]:
    """Search for the optimum. It raises Stopped or OutOfTime if it leaves a gap."""
    if _is_for_the_grid(problem):
        yield from on_grid.prove(Instance.of(problem), start, deadline)
        return
    count = len(problem.chosen)
    usual = min(settings.LEAST_EFFORT + settings.EFFORT_PER_SINK * count, settings.MOST_EFFORT)
    effort = Effort(
        math.inf if deadline else usual + settings.EFFORT_PER_TERMINAL * count, deadline
    )
    yield from _solver(problem, start, effort).prove(lambda _: False)


def _is_for_the_grid(problem: Problem) -> bool:
    """Pairs need much branching, and only a split on the grid keeps paths from sliding."""
    return problem.kind == "pairs" and problem.ball.directions == 2


def _solver(problem: Problem, start: Solution, effort: Effort) -> Solver:
    plane = plane_for(problem, effort)
    return Solver(problem, plane, demand_of(problem, plane), start, effort)

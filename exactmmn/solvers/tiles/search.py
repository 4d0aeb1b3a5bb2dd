"""The search on tiles for all pairs, with the effort of `best` or of `optimal`."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.numbers.fields.field import Number
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.all_pairs import AllPairs, widest
from exactmmn.solvers.tiles.certificate import exact_bound
from exactmmn.solvers.tiles.effort import Effort, plane_for
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import coarse
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.solver import TOO_LARGE, Solver, tiled
from exactmmn.solvers.tiles.windows import improve


def narrow(
    instance: Instance, start: Solution, deadline: float | None, wanted: mpq
) -> Iterator[Solution]:
    """Search with a fixed effort, until the ratio of length to bound is at most the wanted one.

    Where the bound lacks little, a few wide boxes may supply that at a fraction of the cost.
    """
    problem, n, pairs = instance.problem, len(instance.terminals), AllPairs(instance)
    effort = Effort(settings.BEST_EFFORT + settings.BEST_EFFORT_PER_TERMINAL * n, deadline)
    with suppress(OutOfTime, Stopped):
        plane, best = _plane(instance, pairs, effort), start
        reach = pairs.reach_within(settings.TILES_PER_EFFORT * settings.BEST_EFFORT)
        demand = pairs.demand(plane, reach)
        lacking = plane.fixed(start.network.length / wanted - start.bound.value)
        total = lacking * 100 // round(100 * settings.WIDE_BOX_YIELD)
        if n > settings.FEW_TERMINALS and (some := widest(plane, demand, total)):
            relaxation = Relaxation(tiled(plane, some, effort), coarse(plane.depth), effort)
            relaxation.settle_for(lambda bound: True)
            next(improve(relaxation))
            if (bound := exact_bound(problem, relaxation)) and bound.value > start.bound.value:
                yield (best := replace(start, bound=bound))
            if best.is_within(wanted):
                return
        yield from Solver(problem, plane, demand, best, effort).narrow(wanted)


def prove(instance: Instance, start: Solution, deadline: float | None) -> Iterator[Solution]:
    """Search for the optimum. It raises Stopped or OutOfTime if it leaves a gap."""
    problem, n, pairs = instance.problem, len(instance.terminals), AllPairs(instance)
    usual = settings.LEAST_EFFORT + settings.EFFORT_PER_PAIR * math.comb(n, 2)
    usual = min(usual, settings.MOST_EFFORT)
    effort = Effort(math.inf if deadline else usual + settings.EFFORT_PER_TERMINAL * n, deadline)

    def is_enough(ratio: Number) -> bool:
        if not deadline and ratio <= 1 + mpq(settings.CLOSE_GAP):
            effort.limit = usual
        return effort.spent > effort.limit

    plane, best = _plane(instance, pairs, effort), start
    reach = pairs.reach_within(min(settings.TILES_PER_EFFORT * usual, settings.MOST_TILES))
    while not pairs.is_whole(reach):
        solver = Solver(problem, plane, pairs.demand(plane, reach), best, effort)
        yield from solver.run(coarse, is_enough)
        best, reach = solver.best, 2 * reach
    yield from Solver(problem, plane, pairs.demand(plane, reach), best, effort).prove(is_enough)


def _plane(instance: Instance, pairs: AllPairs, effort: Effort) -> Plane:
    if pairs.largest > limits.STAIRCASE:
        raise Stopped(TOO_LARGE)
    return plane_for(instance.problem, effort)

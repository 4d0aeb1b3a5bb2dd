"""The default method: the cover network, improved for as long as its bound leaves room."""

import math
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.decomposition.staircases import Staircases, StaircaseTooLarge
from exactmmn.errors import InputWarning
from exactmmn.geometry.network import Network
from exactmmn.progress import status
from exactmmn.solvers.cover import cover
from exactmmn.solvers.cut import flow_bound, optima, solve_cut
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.paper import paper_runs
from exactmmn.solvers.plan import Plan
from exactmmn.solvers.tables.chains import WHOLE, long_staircases

_SMALL = 100  # up to this many terminals, nothing short of a proved optimum ends the work early
_IMPROVE_ABOVE = mpq(101, 100)
_COMPARE_ABOVE = mpq(1015, 1000)
_BEYOND_TABLES = mpq(102, 100)  # for the later stages, which gain little on a long staircase

# Where a stage is worth its time. Sizes count terminals, and the effort edges of linear programs.
_PRICES_SIZE, _PRICES_STAIRCASE, _PRICES_EFFORT = 2_000, 24, 200_000
_BRANCHING_SIZE = 20
_TILES_SIZE = 3_000
_MODEST_SIZE = 100_000  # times the directions


def solve_best(instance: Instance) -> Solution:
    """O(n log n) for each direction, O(s^2) for each staircase, and a bounded effort on top."""
    return deque(stages(instance), maxlen=1)[0]


def stages(
    instance: Instance, deadline: float | None = None, thorough: bool = False
) -> Iterator[Solution]:
    """Ever better solutions. Only `optimal` gives a deadline, at which the long stages give up.

    If `thorough`, one more stage follows those of `best`, for inputs so large that the search on
    tiles may raise only the bound.
    """
    staircases = {k: Staircases.of(frame) for k, frame in instance.frames.items()}
    size, largest = len(instance.terminals), max(each.largest for each in staircases.values())
    has_tables = largest <= limits.STAIRCASE
    if instance.direction is not None and has_tables:
        yield solve_cut(instance)
        return
    covered, plans = cover(instance), {}
    for k, each in staircases.items():
        status(f"covering direction {k}")
        plans[k] = Plan.of(covered.horizontal[k], covered.vertical[k], each)
    planned = _network(instance, plans)
    yield (best := Solution(planned, covered.bound, () if has_tables else (_cheaper(largest),)))
    if instance.direction is not None:
        return

    def excess(ratio: mpq) -> mpq:
        allowed = best.bound.value * (1 if size <= _SMALL else ratio)
        return max(best.network.length - allowed, 0)

    is_modest = size * len(plans) <= _MODEST_SIZE
    compare_above = mpq(1) if is_modest else _COMPARE_ABOVE
    can_price = len(plans) == 2 and size <= _PRICES_SIZE and largest <= _PRICES_STAIRCASE
    if can_price and excess(_IMPROVE_ABOVE):
        from exactmmn.solvers.grid.search import search

        effort = None if size <= _BRANCHING_SIZE else _PRICES_EFFORT
        for better in search(instance, best, deadline, effort):
            yield (best := better)
    chains, improve_above = long_staircases(staircases), _IMPROVE_ABOVE
    is_due = size <= _TILES_SIZE or (thorough and largest > WHOLE)
    if chains and is_due and excess(mpq(1) if thorough else _IMPROVE_ABOVE):
        from exactmmn.solvers.tables.search import for_all_pairs

        for better in for_all_pairs(instance, chains, best, deadline, thorough):
            yield (best := better)
        improve_above = _BEYOND_TABLES if largest > _PRICES_STAIRCASE else improve_above
    if has_tables and excess(compare_above):
        found = optima(instance)
        cut_plans = {k: optimum.plan() for k, optimum in found.items()}
        if (cut := _network(instance, cut_plans)).length < planned.length:
            planned, plans = cut, cut_plans
        bound = max(best.bound, flow_bound(instance, found), key=lambda bound: bound.value)
        yield (best := _with_shorter(replace(best, bound=bound), cut))
    if is_modest and (wanted := excess(improve_above)):
        from exactmmn.solvers.polish.search import polish

        scale, wanted = instance.scale, wanted + planned.length - best.network.length
        enough = int(math.ceil(wanted * scale.denominator * scale.weights[0]))
        runs = polish(instance, plans, enough, deadline)
        yield (best := _with_shorter(best, instance.network(runs)))
    is_repeated = thorough and deadline is None  # by the search of `optimal`, which then ends
    if len(plans) > 2 and size <= _TILES_SIZE and not is_repeated and excess(improve_above):
        from exactmmn.solvers.tiles.search import narrow

        for better in narrow(instance, best, deadline, _IMPROVE_ABOVE):
            yield (best := better)
    if has_tables and excess(compare_above):
        with suppress(StaircaseTooLarge):  # the paper's staircases have one terminal more
            yield (best := _with_shorter(best, instance.network(paper_runs(instance))))
    if thorough and len(plans) > 2 and size > _TILES_SIZE and is_modest:
        from exactmmn.solvers.polish.search import polish

        yield _with_shorter(best, instance.network(polish(instance, plans, None, deadline)))


def _cheaper(largest: int) -> str:
    note = (
        f"a staircase of {largest} terminals is past the limit of {limits.STAIRCASE} for an exact "
        "table, so a cheaper rule served it; the network is valid and the bound is true"
    )
    warnings.warn(note, InputWarning, stacklevel=2)
    return note


def _network(instance: Instance, plans: dict[int, Plan]) -> Network:
    return instance.network({k: plan.runs() for k, plan in plans.items()})


def _with_shorter(best: Solution, network: Network) -> Solution:
    return replace(best, network=network) if network.length < best.network.length else best

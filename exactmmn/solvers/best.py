"""The default method: the cover network, improved for as long as its bound leaves room."""

import math
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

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
_POLISH_FIRST = mpq(104, 100)  # with a wider gap, the tiles must find their own network anyway

# Where a stage is worth its time. Sizes count terminals, and the effort edges of linear programs.
_PRICES_SIZE, _PRICES_STAIRCASE, _PRICES_EFFORT = 2_000, 24, 200_000
_BRANCHING_SIZE = 20
_TINY = 30  # polishing costs little, and may find the optimum
_TILES_SIZE = 3_000
_MODEST_SIZE = 100_000  # times the directions


def solve_best(instance: Instance) -> Solution:
    """O(n log n) for each direction, O(s^2) for each staircase, and a bounded effort on top."""
    return deque(stages(instance), maxlen=1)[0]


def stages(
    instance: Instance, deadline: float | None = None, thorough: bool = False
) -> Iterator[Solution]:
    work = Stages(instance, deadline, thorough)
    return chain(work.first(), work.later())


class Stages:
    """Ever better solutions. Only `optimal` gives a deadline, at which the long stages give up.

    If `thorough`, they are a start for `optimal`, and large inputs get more work.
    """

    best: Solution

    def __init__(self, instance: Instance, deadline: float | None, thorough: bool) -> None:
        self._instance, self._deadline, self._thorough = instance, deadline, thorough
        self._staircases = {k: Staircases.of(frame) for k, frame in instance.frames.items()}
        self._size = len(instance.terminals)
        self._largest = max(each.largest for each in self._staircases.values())
        self._has_tables = self._largest <= limits.STAIRCASE
        self._improve_above = _IMPROVE_ABOVE
        self.suits_tiles = len(instance.frames) > 2 and self._size <= _TILES_SIZE

    def first(self) -> Iterator[Solution]:
        """The cover network, and the bounds that can prove an optimum without tiles."""
        instance, size, largest = self._instance, self._size, self._largest
        if instance.direction is not None and self._has_tables:
            yield self._keep(solve_cut(instance))
            return
        covered, self._plans = cover(instance), {}
        for k, each in self._staircases.items():
            status(f"covering direction {k}")
            self._plans[k] = Plan.of(covered.horizontal[k], covered.vertical[k], each)
        self._planned = _network(instance, self._plans)
        notes = () if self._has_tables else (_cheaper(largest),)
        yield self._keep(Solution(self._planned, covered.bound, notes))
        if instance.direction is not None:
            return
        can_price = len(self._plans) == 2 and size <= _PRICES_SIZE and largest <= _PRICES_STAIRCASE
        if can_price and self._excess(_IMPROVE_ABOVE):
            from exactmmn.solvers.grid.search import search

            effort = None if size <= _BRANCHING_SIZE else _PRICES_EFFORT
            yield from map(self._keep, search(instance, self.best, self._deadline, effort))
        chains = long_staircases(self._staircases)
        is_due = size <= _TILES_SIZE or (self._thorough and largest > WHOLE)
        if chains and is_due and self._excess(mpq(1) if self._thorough else _IMPROVE_ABOVE):
            from exactmmn.solvers.tables.search import for_all_pairs

            found = for_all_pairs(instance, chains, self.best, self._deadline, self._thorough)
            yield from map(self._keep, found)
            if largest > _PRICES_STAIRCASE:
                self._improve_above = _BEYOND_TABLES

    def later(self) -> Iterator[Solution]:
        """Stages that narrow a gap, each only while the bound leaves room."""
        instance, deadline = self._instance, self._deadline
        if instance.direction is not None:
            return
        plans, planned = self._plans, self._planned
        is_modest = self._size * len(plans) <= _MODEST_SIZE
        compare_above = mpq(1) if is_modest else _COMPARE_ABOVE
        if self._has_tables and self._excess(compare_above):
            found = optima(instance)
            cut_plans = {k: optimum.plan() for k, optimum in found.items()}
            if (cut := _network(instance, cut_plans)).length < planned.length:
                planned, plans = cut, cut_plans
            bound = max(self.best.bound, flow_bound(instance, found), key=lambda b: b.value)
            self.best = replace(self.best, bound=bound)
            yield self._offer(cut)
        can_wait = self.suits_tiles and self._size > _TINY and deadline is None
        polishes_last = can_wait and not self.best.is_within(_POLISH_FIRST)
        if is_modest and not polishes_last:
            yield from self._polished(plans, planned)
        if self.suits_tiles and self._excess(self._improve_above):
            from exactmmn.solvers.tiles.search import narrow

            yield from map(self._keep, narrow(instance, self.best, deadline, _IMPROVE_ABOVE))
        if is_modest and polishes_last and not self.best.is_within(self._improve_above):
            yield from self._polished(plans, planned)
        if self._has_tables and self._excess(compare_above):
            with suppress(StaircaseTooLarge):  # the paper's staircases have one terminal more
                yield self._offer(instance.network(paper_runs(instance)))
        if self._thorough and len(plans) > 2 and not self.suits_tiles and is_modest:
            from exactmmn.solvers.polish.search import polish

            # At this size the search on tiles may raise only the bound.
            yield self._offer(instance.network(polish(instance, plans, None, deadline)))

    def _polished(self, plans: dict[int, Plan], planned: Network) -> Iterator[Solution]:
        if wanted := self._excess(self._improve_above):
            from exactmmn.solvers.polish.search import polish

            instance, wanted = self._instance, wanted + planned.length - self.best.network.length
            enough = int(math.ceil(wanted * instance.scale.denominator * instance.scale.weights[0]))
            yield self._offer(instance.network(polish(instance, plans, enough, self._deadline)))

    def _excess(self, ratio: mpq) -> mpq:
        allowed = self.best.bound.value * (1 if self._size <= _SMALL else ratio)
        return max(self.best.network.length - allowed, 0)

    def _keep(self, solution: Solution) -> Solution:
        self.best = solution
        return solution

    def _offer(self, network: Network) -> Solution:
        is_shorter = network.length < self.best.network.length
        return self._keep(replace(self.best, network=network) if is_shorter else self.best)


def _cheaper(largest: int) -> str:
    note = (
        f"a staircase of {largest} terminals is past the limit of {limits.STAIRCASE} for an exact "
        "table, so a cheaper rule served it; the network is valid and the bound is true"
    )
    warnings.warn(note, InputWarning, stacklevel=2)
    return note


def _network(instance: Instance, plans: dict[int, Plan]) -> Network:
    return instance.network({k: plan.runs() for k, plan in plans.items()})

"""The search from end to end: ever shorter networks and higher bounds, each made exact."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.checker.verify import verify
from exactmmn.errors import InputError
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.instance import Bound, Instance, Solution
from exactmmn.solvers.standing import show_standing
from exactmmn.solvers.tiles.certificate import bound_of
from exactmmn.solvers.tiles.effort import TILE, Effort, Spent, exact_cost, setup_cost
from exactmmn.solvers.tiles.network import chosen_sides, network_of
from exactmmn.solvers.tiles.plane import Plane, TooFine
from exactmmn.solvers.tiles.potentials import flattened, leaves_of, tightened
from exactmmn.solvers.tiles.precision import Precision, coarse, fine, finest
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.routes import Route, Routes, widest
from exactmmn.solvers.tiles.tiling import Tiling
from exactmmn.solvers.tiles.windows import improve

# Efforts, in the units of `Effort`.
_NARROW, _NARROW_PER_TERMINAL = 20.0, 0.025
_SPARE = 0.15  # until this much is spent, `narrow` stops only at an optimum
_LEAST, _PER_PAIR, _MOST = 10.0, 0.25, 300.0
_PER_TERMINAL = 0.25  # more, for as long as the ratio is above _CLOSE
_FIRST_REPORT = 20.0  # before this much is spent, a search makes nothing exact on the way

_CLOSE = mpq(1001, 1000)
_MARGIN = mpq(100001, 100000)  # on a rough ratio, for what making it exact may lose
_TILES_PER_UNIT, _MOST_TILES = 100, 15_000  # that the staircases may take at first
_MOST_ARCS = 5_000_000
_YIELD = mpq(3, 5)  # what a box adds to the bound, over its shorter side; a low guess
_FEW = 100  # terminals, up to which `narrow` takes all boxes
_TINY = 30  # terminals, up to which `narrow` solves as finely as an optimum needs


def narrow(
    instance: Instance, start: Solution, deadline: float | None, wanted: mpq
) -> Iterator[Solution]:
    """Search with a fixed effort, until the ratio of length to bound is at most the wanted one.

    Where the bound lacks little, a few wide boxes may supply that at a fraction of the cost.
    """
    n, routes = len(instance.terminals), Routes(instance)
    effort = Effort(_NARROW + _NARROW_PER_TERMINAL * n, deadline)

    def is_enough(ratio: Number) -> bool:
        return effort.spent > _SPARE and ratio <= wanted

    with suppress(OutOfTime, Spent, TooFine, InputError):
        plane = _plane(instance, routes, effort)
        best, reach = start, routes.reach_within(_TILES_PER_UNIT * _NARROW)
        lacking = plane.fixed((start.network.length / wanted - start.bound.value) / _YIELD)
        if n > _FEW and (some := widest(plane, routes.on(plane, reach), lacking)):
            relaxation = Relaxation(_tiled(plane, some, effort), coarse(plane.depth), effort)
            next(improve(relaxation))
            if (bound := _bound(relaxation, False)) and bound.value > start.bound.value:
                yield (best := replace(start, bound=bound))
            if best.network.length <= wanted * best.bound.value:
                return
        search = _Search(plane, routes, reach, effort)
        # Where lines nearly tie, making a coarse bound exact can cost all that it has gained.
        for precision in (fine,) if n <= _TINY else (coarse, fine):
            with suppress(Spent):
                for better in search.run(best, precision, is_enough):
                    yield (best := better)
            if not search.rough_ratio <= wanted < best.network.length / best.bound.value:
                return


def prove(instance: Instance, start: Solution, deadline: float | None) -> Iterator[Solution]:
    """Search for the optimum with an effort that depends on n, or until OutOfTime is raised."""
    n, routes = len(instance.terminals), Routes(instance)
    usual = min(_LEAST + _PER_PAIR * math.comb(n, 2), _MOST)
    effort = Effort(math.inf if deadline else usual + _PER_TERMINAL * n, deadline)

    def is_enough(ratio: Number) -> bool:
        if not deadline and ratio <= _CLOSE:
            effort.limit = usual
        return effort.spent > effort.limit

    best, reach = start, routes.reach_within(min(_TILES_PER_UNIT * usual, _MOST_TILES))
    with suppress(Spent, TooFine, InputError):
        plane = _plane(instance, routes, effort)
        while not routes.is_whole(reach):
            for better in _Search(plane, routes, reach, effort).run(best, coarse, is_enough):
                yield (best := better)
            reach *= 2
        search = _Search(plane, routes, reach, effort)
        for precision in fine, finest:
            for better in search.run(best, precision, is_enough):
                yield (best := better)
            if best.optimal:
                return


class _Search:
    """One tiling, with the shortest network that its flows have given so far."""

    def __init__(self, plane: Plane, routes: Routes, reach: int, effort: Effort) -> None:
        self._tiling = tiling = _tiled(plane, routes.on(plane, reach), effort)
        self._effort, self._exact_cost = effort, exact_cost(plane)
        self._rest: Network | None = routes.rest(reach)
        self._relaxation = Relaxation(tiling, coarse(plane.depth), effort)
        self._sides: Array | None = None  # of a network that is not yet built
        self._length: int | None = None
        self.rough_ratio: Number = mpq(2)  # of length to bound, at the last pause

    def run(
        self,
        best: Solution,
        precision: Callable[[int], Precision],
        is_enough: Callable[[Number], bool],
    ) -> Iterator[Solution]:
        """Until the flows have no fault, or the ratio of length to bound is enough.

        If a fault is left, it gives what it has, and then raises Spent or OutOfTime.
        """
        relaxation, effort = self._relaxation, self._effort
        relaxation.precision = precision(self._tiling.plane.depth)
        relaxation.potentials = {}  # a coarser solve's errors would pass for slack
        state, rounded, reported = None, 0.0, effort.spent
        try:
            for _ in improve(relaxation):
                state, arcs = relaxation.frozen(), relaxation.size()
                if effort.spent > 1.25 * rounded:
                    rounded = effort.spent
                    self._round(state)
                length, bound = self._standing(state, best)
                show_standing(length, bound)
                self.rough_ratio = length / bound
                if is_enough(self.rough_ratio * _MARGIN):
                    break
                _require_room(self._exact_cost, arcs, effort)
                effort.reserve = self._exact_cost * arcs
                if effort.spent > 3 * reported + 10 * self._exact_cost * arcs + _FIRST_REPORT:
                    reported = effort.spent  # so that Ctrl-C loses little
                    for better in self._report(state, best, False):
                        yield (best := better)
                    state = None
        except (OutOfTime, Spent):
            yield from self._report(state, best, False) if state else ()
            raise
        is_done = relaxation.is_faultless()
        yield from self._report(relaxation, best, is_done and self._rest is None)
        if not is_done:
            raise Spent

    def _round(self, state: Relaxation) -> None:
        sides = chosen_sides(state)
        length = self._tiling.tracks.forced + self._tiling.tracks.length[sides].sum()
        if self._length is None or length <= self._length + state.precision.tolerance:
            self._sides, self._length = sides, length

    def _standing(self, state: Relaxation, best: Solution) -> tuple[Number, Number]:
        """Roughly the length and the bound that a report would now have."""
        unit = self._tiling.plane.unit
        length = self._length * unit + (self._rest.length if self._rest else 0)
        bound = (self._tiling.tracks.forced + state.values.sum()) * unit
        return min(length, best.network.length), max(bound, best.bound.value)

    def _report(self, state: Relaxation, best: Solution, is_done: bool) -> Iterator[Solution]:
        """The network and the bound made exact, if either is better than the best."""
        status("making the network exact")
        if is_done:
            self._length = None  # rough lengths may not tell the optimum from an earlier network
        self._round(state)
        found = replace(best, network=self._shorter(best.network))
        status("making the bound exact")
        if not found.optimal and (bound := _bound(state, is_done)):
            found = replace(found, bound=max(best.bound, bound, key=lambda each: each.value))
        if found.network is not best.network or found.bound is not best.bound:
            yield found

    def _shorter(self, known: Network) -> Network:
        if self._sides is None:
            return known
        plane, network = self._tiling.plane, network_of(self._tiling, self._sides, self._rest)
        self._sides = None
        # The search takes lines for equal that agree to many digits. The checker does not.
        record = Record(plane.ball, plane.terminals, network.segments())
        return network if network.length < known.length and verify(record) else known


def _plane(instance: Instance, routes: Routes, effort: Effort) -> Plane:
    if routes.largest > limits.STAIRCASE:
        raise Spent
    effort.pay(setup_cost(instance))
    return Plane(instance.ball, instance.terminals)


def _tiled(plane: Plane, routes: list[Route], effort: Effort) -> Tiling:
    tiling, each = Tiling(plane, routes), exact_cost(plane)
    for done in range(len(routes)):
        status(f"tiling: route {done} of {len(routes)}")
        before = tiling.size
        tiling.add_route()
        effort.pay(TILE * plane.m * (tiling.size - before))
        _require_room(each, 5 * tiling.size, effort)
    return tiling


def _require_room(each: float, arcs: int, effort: Effort) -> None:
    """`each` is the cost of making one arc exact."""
    if arcs > _MOST_ARCS or each * arcs > effort.limit:
        raise Spent


def _bound(state: Relaxation, is_done: bool) -> Bound | None:
    leaves = leaves_of(state)
    if is_done and leaves and state.precision.error is not None:
        with suppress(OutOfTime):
            if bound := bound_of(state, leaves, tightened(state, leaves)):
                return bound
    return bound_of(state, leaves, flattened(state, leaves))

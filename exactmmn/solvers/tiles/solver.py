"""One demand on one tiling: ever shorter networks and higher bounds, each made exact."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exactmmn.checker.verify import verify
from exactmmn.errors import InputError
from exactmmn.geometry.network import Network
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.instance import Solution
from exactmmn.solvers.setbacks import Stopped, setback
from exactmmn.solvers.standing import show_standing
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.certificate import exact_bound
from exactmmn.solvers.tiles.effort import TILE, Effort, exact_cost
from exactmmn.solvers.tiles.network import Draft, draft_of, network_of
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import Precision, coarse, fine, finest
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.routes import Demand
from exactmmn.solvers.tiles.tiling import Tiling
from exactmmn.solvers.tiles.windows import improve

_MARGIN = mpq(100001, 100000)  # on a rough ratio, for what making it exact may lose

TOO_LARGE = "the model would be too large for the search; fewer terminals or directions would help"
UNMENDABLE = (
    "some paths can slide between lines that nearly tie, where the search cannot pin them down; "
    "more time would not help, but coordinates with fewer digits might"
)


class Solver:
    """It keeps the best solution so far, which each search yields whenever it improves."""

    def __init__(
        self, problem: Problem, plane: Plane, demand: Demand, start: Solution, effort: Effort
    ) -> None:
        self.best, self._problem, self._rest = start, problem, demand.rest
        self._effort, self._exact_cost = effort, exact_cost(plane)
        self._tiling = tiled(plane, demand, effort)
        self._relaxation = Relaxation(self._tiling, coarse(plane.depth), effort)
        self._draft: Draft | None = None  # the shortest so far
        self._is_built = True
        self._rough_ratio: Number = mpq(2)  # of length to bound, at the last pause

    def narrow(self, wanted: mpq) -> Iterator[Solution]:
        """Until the ratio of length to bound is the wanted one, or the effort is spent."""

        def is_enough(ratio: Number) -> bool:
            return self._effort.spent > settings.SPARE_EFFORT and ratio <= wanted

        def suffices(bound: int) -> bool:
            """With the network that is known, so that no draft is needed."""
            length, unit = self.best.network.length, self._tiling.plane.unit
            return bound > 0 and is_enough(length / (bound * unit) * _MARGIN)

        self._relaxation.settle_for(suffices)
        # Where lines nearly tie, making a coarse bound exact can cost all that it has gained.
        for precision in (
            (fine,) if len(self._problem.terminals) <= settings.TINY else (coarse, fine)
        ):
            with suppress(Stopped):
                yield from self.run(precision, is_enough)
            if not self._rough_ratio <= wanted < self.best.network.length / self.best.bound.value:
                return

    def prove(self, is_enough: Callable[[Number], bool]) -> Iterator[Solution]:
        """Until the optimum is proved. Otherwise it raises Stopped or OutOfTime."""
        for precision in (coarse, fine, finest)[self._tiling.plane.depth > 0 :]:
            try:
                yield from self.run(precision, is_enough)
            except Stopped as why:
                if precision is not coarse or str(why) != UNMENDABLE:
                    raise
            if self.best.optimal:
                return
        raise Stopped(UNMENDABLE)

    def run(
        self, precision: Callable[[int], Precision], is_enough: Callable[[Number], bool]
    ) -> Iterator[Solution]:
        """Until the rough bound meets a network, or their ratio is enough.

        If a gap is left, it gives what it has, and then raises Stopped or OutOfTime.
        """
        relaxation, effort = self._relaxation, self._effort
        relaxation.start_afresh(precision(self._tiling.plane.depth))
        state, rounded, reported, is_cut_short = None, 0.0, effort.spent, False
        try:
            for _ in improve(relaxation):
                state, arcs = relaxation.frozen(), relaxation.size()
                if effort.spent > 1.25 * rounded:
                    rounded = effort.spent
                    self._round(state)
                length, bound = self._standing(state)
                show_standing(length, bound)
                self._rough_ratio = length / bound if bound > 0 else self._rough_ratio
                if self._has_met(state) or (is_cut_short := is_enough(self._rough_ratio * _MARGIN)):
                    break
                _require_room(self._exact_cost, arcs, effort)
                effort.reserve = self._exact_cost * arcs
                if effort.spent > 3 * reported + 10 * effort.reserve + settings.FIRST_REPORT:
                    reported = effort.spent  # so that Ctrl-C loses little
                    yield from self._report(state, False)
                    state = None
        except (OutOfTime, Stopped):
            yield from self._report(state, False) if state else ()
            raise
        if is_done := relaxation.is_faultless():
            self._draft = None  # rough lengths may not tell the optimum from an earlier network
        is_done |= self._has_met(relaxation)
        yield from self._report(relaxation, is_done and self._rest is None)
        if not is_done:
            raise effort.stopped() if is_cut_short else Stopped(UNMENDABLE)

    def _round(self, state: Relaxation) -> None:
        if state.is_sufficient() and not state.is_faultless():
            return
        draft = draft_of(state)
        if self._draft is None or draft.length <= self._draft.length + state.precision.tolerance:
            self._draft, self._is_built = draft, False

    def _standing(self, state: Relaxation) -> tuple[Number, Number]:
        """Roughly the length and the bound that a report would now have."""
        unit, length = self._tiling.plane.unit, self.best.network.length
        if self._draft is not None:
            length = min(
                length, self._draft.length * unit + (self._rest.length if self._rest else 0)
            )
        return length, max(state.bound() * unit, self.best.bound.value)

    def _has_met(self, state: Relaxation) -> bool:
        """Whether the rough bound is as long as a known network, so that no fault matters."""
        noise = state.precision.noise * self._tiling.plane.unit
        return self._standing(state)[0] <= state.bound() * self._tiling.plane.unit + noise

    def _report(self, state: Relaxation, is_done: bool) -> Iterator[Solution]:
        """The network and the bound made exact, if either is better than the best."""
        found = self.best
        try:
            status("making the network exact")
            self._round(state)
            found = replace(found, network=self._shorter(found.network))
            status("making the bound exact")
            if not found.optimal and (bound := exact_bound(self._problem, state, is_done)):
                found = replace(found, bound=max(found.bound, bound, key=lambda each: each.value))
        except InputError as error:
            raise setback("the search's exact numbers are past a limit", error) from None
        if found.network is not self.best.network or found.bound is not self.best.bound:
            self.best = found
            yield found

    def _shorter(self, known: Network) -> Network:
        if self._draft is None or self._is_built:
            return known
        network, self._is_built = network_of(self._tiling, self._draft, self._rest), True
        if network.length >= known.length:
            return known
        # The search takes lines for equal that agree to many digits. The checker does not.
        if not (verdict := verify(Record.of(self._problem, network.segments()))):
            setback("the checker refused a network of the search", ValueError(verdict.reason))
        return network if verdict else known


def tiled(plane: Plane, demand: Demand, effort: Effort) -> Tiling:
    tiling, each = Tiling(plane, demand), exact_cost(plane)
    for done in range(len(demand.routes)):
        status(f"tiling: route {done} of {len(demand.routes)}")
        before = tiling.size
        tiling.add_route()
        effort.pay(TILE * plane.m * (tiling.size - before))
        _require_room(each, 5 * tiling.size, effort)
    return tiling


def _require_room(each: float, arcs: int, effort: Effort) -> None:
    """`each` is the cost of making one arc exact."""
    if arcs > settings.MOST_ARCS:
        raise Stopped(TOO_LARGE)
    if each * arcs > effort.limit:
        raise effort.stopped()

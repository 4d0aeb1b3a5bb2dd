"""A bound and a network, with a table for each long staircase and tiles for all the rest."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.tables import evaluate
from exactmmn.checker.bounds.tiles.budget import PastLimit
from exactmmn.checker.verify import verify
from exactmmn.errors import InputError
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.column import Array
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.solvers.deadline import OutOfTime
from exactmmn.solvers.instance import Bound, Instance, Solution
from exactmmn.solvers.setbacks import Stopped, setback
from exactmmn.solvers.tables.cells import Cell, facing_cells, with_cells
from exactmmn.solvers.tables.chains import Chain, long_fronts
from exactmmn.solvers.tables.facing import Facing
from exactmmn.solvers.tables.joint import solved_jointly
from exactmmn.solvers.tables.splits import SplitProgram
from exactmmn.solvers.tables.zones import Fenced, apart, crossing, fences
from exactmmn.solvers.tiles import settings
from exactmmn.solvers.tiles.all_pairs import AllPairs
from exactmmn.solvers.tiles.certificate import exact_bound
from exactmmn.solvers.tiles.effort import Effort, exact_cost, plane_for
from exactmmn.solvers.tiles.local_boxes import demand_of
from exactmmn.solvers.tiles.network import draft_of, network_of
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import coarse, fine
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.routes import Box, Demand, Route
from exactmmn.solvers.tiles.solver import tiled
from exactmmn.solvers.tiles.windows import improve

_JOINT_SIZE = 150  # terminals; on more, one program for all is slow, and the gap is small anyway
_ROUNDS = 6  # of the search on tiles, where no proof is in sight; later ones add under 0.01%


def for_all_pairs(
    instance: Instance, chains: list[Chain], start: Solution, deadline: float | None, thorough: bool
) -> Iterator[Solution]:
    """Better solutions, if it finds any. If `thorough`, it has the effort of `optimal`."""
    pairs = AllPairs(instance)

    def demand(plane: Plane) -> Demand:
        return pairs.demand(plane, pairs.largest)

    return _search(instance.problem, chains, demand, start, deadline, thorough)


def for_root(
    problem: Problem, start: Solution, deadline: float | None, thorough: bool
) -> Iterator[Solution]:
    """Likewise. It gives nothing, at the cost of sorting, unless many sinks are on one chain."""
    chains = long_fronts(problem)
    return _search(problem, chains, lambda on: demand_of(problem, on), start, deadline, thorough)


def _search(
    problem: Problem,
    chains: list[Chain],
    demand_on: Callable[[Plane], Demand],
    best: Solution,
    deadline: float | None,
    thorough: bool,
) -> Iterator[Solution]:
    if not chains:
        return
    n = len(problem.terminals)
    limit = settings.BEST_EFFORT + settings.BEST_EFFORT_PER_TERMINAL * n
    if thorough:
        limit = settings.MOST_EFFORT + settings.EFFORT_PER_TERMINAL * n
    effort = Effort(limit / 2, deadline)
    try:
        plane = plane_for(problem, effort)
        search = _Search(problem, plane, demand_on(plane), chains, effort)
        bound, splits = search.bound()
        if bound.value > best.bound.value:
            yield (best := replace(best, bound=bound))
        if not best.optimal and (found := search.network(splits)).length < best.network.length:
            if not (verdict := verify(Record.of(problem, found.segments()))):
                raise Refuted(verdict.reason)
            yield replace(best, network=found)
    except (OutOfTime, Stopped, PastLimit):
        pass
    except (Refuted, InputError) as error:
        setback("the checker refused what the search with tables found", error)


class _Search:
    def __init__(
        self, problem: Problem, plane: Plane, demand: Demand, chains: list[Chain], effort: Effort
    ) -> None:
        """Each of its searches has the effort to itself."""
        self._problem, self._plane, self._chains, self._effort = problem, plane, chains, effort
        # A route's frame is the one in which it goes right and up.
        served = {(self._turned(chain), t) for chain in chains for t in chain.members.tolist()}
        rest = [
            route
            for route in demand.routes
            if not ((route.frame, route.start) in served and (route.walls or route.goes_on))
        ]
        self._demand = demand._replace(routes=rest)
        # Otherwise some routes cross a zone, where they pay nothing, so that a proof is rare.
        self._is_exact = plane.m == 2 or problem.kind == "root"

    def bound(self) -> tuple[Bound, dict[int, Array]]:
        """And for some chains, by their identity, the splits that suit the other paths."""
        problem, is_root = self._problem, self._problem.kind == "root"
        chains = self._chains if is_root else apart(self._plane, self._chains)
        cells = facing_cells(chains) if self._plane.m == 2 and not is_root else []
        rest, splits = self._rest(chains, self._fenced(chains, cells))
        evidence: dict[str, Any] = {
            name: rest.certificate["tiles"][name] if rest else []
            for name in ("points", "tiles", "groups")
        }
        evidence["tables"] = [chain.entry() for chain in chains]
        value, found = evaluate(problem, **evidence)
        discounts = [each.discounts() for each in found]
        if cells:
            facing = Facing(SplitProgram(problem, chains, discounts, cells, replace(self._effort)))
            evidence = with_cells(problem, evidence, chains, cells, facing.tree())
            value = evaluate(problem, **evidence)[0]
            discounts = list(map(facing.discounts, range(len(chains))))
        splits = splits or [c.splits(problem, d) for c, d in zip(chains, discounts, strict=True)]
        bound = Bound.checked(problem, "tables", value, evidence)
        return bound, dict(zip(map(id, chains), splits, strict=True))

    def network(self, splits: dict[int, Array]) -> Network:
        """The tables' runs are laid down, and all other paths may use them."""
        demand = Demand(list(self._demand.routes), list(self._demand.forced))
        for chain in self._chains:
            status(f"laying a staircase of {len(chain.members)} terminals")
            t, m = chain.terminals.tolist(), self._plane.m
            own = splits[id(chain)] if id(chain) in splits else chain.splits(self._problem, None)
            for i, k, j in own.tolist():
                runs = (k > i, t[k], (t[i], t[k])), (k + 1 < j, t[k + 1], (t[k + 1], t[j]))
                for axis, (is_run, member, lines) in enumerate(runs):
                    if is_run:
                        end = crossing(self._plane, chain, *lines)
                        demand.forced.append(((chain.frame + axis) % m, member, end))
                        if lines[axis] == t[-axis]:
                            self._carry_on(demand, chain, end)
        state = self._solved(self._relaxation(demand, []))
        return network_of(state.tiling, draft_of(state), None)

    def _carry_on(self, demand: Demand, chain: Chain, start: int) -> None:
        """From a near wall, a path must go on to a far wall, or else to the root."""
        plane, far = self._plane, crossing(self._plane, chain, chain.target, chain.beyond)
        families = chain.frame % plane.m, (chain.frame + 1) % plane.m
        walls = families if self._problem.kind == "all" else ()
        in_line = [j for j in families if plane.levels[start][j] == plane.levels[far][j]]
        if not in_line:
            route = Route(self._turned(chain), start, chain.target, far, walls, families)
            demand.routes.append(route)
        elif not walls:
            demand.forced.append((in_line[0], start, far))

    def _rest(self, chains: list[Chain], demand: Demand) -> tuple[Bound | None, list[Array]]:
        """The bound of the routes alone. If the tables had a say in it, also their splits."""
        if not self._is_exact and len(self._problem.terminals) <= _JOINT_SIZE:
            with suppress(Stopped):
                splits = solved_jointly(fenced := self._relaxation(demand, chains), chains)
                return exact_bound(self._problem, fenced, True), splits
        state = self._solved(whole := self._relaxation(demand, chains))
        return exact_bound(self._problem, state, self._is_exact and state is whole), []

    def _fenced(self, chains: list[Chain], cells: list[Cell]) -> Demand:
        """The demand outside the zones, and outside the cells between two of them."""
        boxes = [fence for chain in chains for fence in fences(self._plane, chain)]
        taken = set()
        for cell in cells:
            chain = chains[cell.chain]
            p, q = chain.terminals[cell.place : cell.place + 2].tolist()
            boxes += [(j, Box((chain.frame + 3) % 4, p, q)) for j in (0, 1)]
            taken |= {(p, q), (q, p)}
        routes = [r for r in self._demand.routes if (r.start, r.corner) not in taken]
        return self._demand._replace(routes=routes, fences=tuple(boxes))

    def _relaxation(self, demand: Demand, fenced: list[Chain]) -> Fenced:
        effort, plane = replace(self._effort), self._plane
        precision = (fine if self._is_exact else coarse)(plane.depth)
        return Fenced(tiled(plane, demand, effort), precision, effort, fenced)

    def _solved(self, relaxation: Relaxation) -> Relaxation:
        """As far as the effort and the time reach. It gives up if that is not even one round."""
        state = None
        try:
            for _ in islice(improve(relaxation), None if self._is_exact else _ROUNDS):
                state = relaxation.frozen()
                relaxation.effort.reserve = exact_cost(self._plane) * relaxation.size()
        except (Stopped, OutOfTime):
            if state is None:
                raise
            return state
        return relaxation

    def _turned(self, chain: Chain) -> int:
        return (chain.frame + self._plane.m) % (2 * self._plane.m)

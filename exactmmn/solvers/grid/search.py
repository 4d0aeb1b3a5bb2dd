"""The search for the optimum of a ball with four vertices."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.prices import proved_bound
from exactmmn.decomposition.frame import Frame
from exactmmn.decomposition.runs import Runs
from exactmmn.geometry.network import Network
from exactmmn.numbers.arrays.scale import encode
from exactmmn.solvers.deadline import OutOfTime, require_time
from exactmmn.solvers.grid.certificate import prices
from exactmmn.solvers.grid.coarse_grid import CoarseGrid
from exactmmn.solvers.grid.demands import BOX, Demands, Stuck
from exactmmn.solvers.grid.pair_grid import PairGrid
from exactmmn.solvers.grid.primal_dual import PrimalDual
from exactmmn.solvers.instance import Bound, Instance, Solution
from exactmmn.solvers.setbacks import Stopped, setback

_QUIET_WORK = 50_000  # a search shorter than this many edges yields only its result
_TERMS = 2**320  # room in an encoded algebraic number for sums of amounts over a denominator


def search(
    instance: Instance, start: Solution, deadline: float | None, effort: int | None = None
) -> Iterator[Solution]:
    """Ever better solutions, up to a proved optimum, the deadline, or a model that is too large.

    With an `effort`, it does not branch, and stops once its subproblems have held that many edges.
    """
    with suppress(OutOfTime, Stopped):
        yield from prove(instance, start, deadline, effort)


def prove(
    instance: Instance, start: Solution, deadline: float | None, effort: int | None = None
) -> Iterator[Solution]:
    """The same, but it raises OutOfTime or Stopped where it cannot go on."""
    require_time(deadline)
    instance = _widened(instance)
    frame, pairs = instance.frames[0], instance.problem.pairs
    demands = Demands.of(frame) if pairs is None else Demands.of_pairs(frame, pairs)
    if not len(demands):
        return
    grid = (
        CoarseGrid(demands, deadline)
        if pairs is None
        else PairGrid(demands, deadline, effort is not None)
    )
    state, best, reported = PrimalDual(grid, deadline), start, 0
    while not best.optimal:
        goes_on = state.improve(effort is None) and (effort is None or state.work < effort)
        if goes_on and state.work - reported < max(len(state.flow), _QUIET_WORK):
            continue
        reported, network = state.work, _network(instance, state)
        if network.length < best.network.length:
            yield (best := replace(best, network=network))
        if not best.optimal and (bound := _bound(instance, state)).value > best.bound.value:
            yield (best := replace(best, bound=bound))
        if state.is_stuck and not best.optimal:
            raise Stuck
        if not goes_on:
            return


def _widened(instance: Instance) -> Instance:
    if instance.scale.field.degree == 1:
        return instance
    axes = instance.frames[0].x, instance.frames[0].y
    scale, (x, y) = encode([instance.scale.column(axis.at) for axis in axes], _TERMS)
    return replace(instance, scale=scale, frames={0: Frame.of(x, y)})


def _network(instance: Instance, state: PrimalDual) -> Network:
    """The stretches, and one path of each flow. A stranded one goes straight on to its wall."""
    model, demands = state.model, state.model.demands
    on_wall = (demands.kind[model.demand] == BOX) & (model.piece < 0)
    taken, sides = model.one_path(state.flow) & ~on_wall, []
    stranded = model.stranded(taken.astype(float))
    for axis in 0, 1:
        edges = np.flatnonzero(taken & (model.axis == axis))
        along, across = demands.coordinates[axis], demands.coordinates[1 - axis]
        paths = model.line[edges], model.start[edges], model.end[edges]
        exits = stranded[model.axis[stranded] == axis]
        onward = model.line[exits], model.start[exits], demands.corner[axis, model.demand[exits]]
        found = paths, onward, demands.stretches(axis)
        sides.append(tuple((across[line], along[u], along[v]) for line, u, v in found))
    return instance.network({0: Runs(*sides)})


def _bound(instance: Instance, state: PrimalDual) -> Bound:
    """The checker says what the prices are worth, so no fault here can make a false claim."""
    try:
        data = prices(state, instance.scale)
        value = proved_bound(data["amounts"], data["groups"], instance.problem)
    except OverflowError as error:
        raise Stuck from error
    except Refuted as error:
        raise setback("the checker refused a bound of the search", error) from error
    return Bound.checked(instance.problem, "prices", value, data)

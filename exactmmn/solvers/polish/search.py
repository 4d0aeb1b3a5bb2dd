"""Choosing the windows, within an effort that is counted in grid points."""

import time
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping

import numpy as np

from exactmmn.decomposition.runs import Runs
from exactmmn.progress import status
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.plan import Plan
from exactmmn.solvers.polish.occupancy import Occupancy
from exactmmn.solvers.polish.reroute import reroute
from exactmmn.solvers.polish.units import Unit, units_of

_WINDOWS = 500, 1_500
_EFFORT = 100_000


def polish(
    instance: Instance, plans: Mapping[int, Plan], enough: int | None, deadline: float | None = None
) -> dict[int, Runs]:
    """Runs no longer than the plans'. Stops once `enough`, on the instance's scale, is saved.

    If that is None, the effort has no fixed limit. It takes each unit about twice at most.
    """
    units = units_of(plans)
    occupancy, saved, effort = Occupancy(instance, units), 0, 0
    limit = 2 * sum(unit.size() for unit in units)  # windows overlap
    limit = limit if enough is None else min(limit, _EFFORT)
    for window in _windows([unit for unit in units if unit.routes]):
        saved += _improve(occupancy, window)
        effort += sum(unit.size() for unit in window)
        status(f"polishing: {min(100 * effort // limit, 100)}% of the effort allowed")
        is_enough = effort >= limit or (enough is not None and saved >= enough)
        if is_enough or (deadline and time.monotonic() >= deadline):
            break
    pieces = defaultdict(list)
    for run in (run for unit in units for run in unit.runs if run.low < run.high):
        pieces[run.k, run.axis].append(run[2:])
    dtype = instance.frames[0].x.at.dtype
    arrays = {key: (tuple(np.array(rows, dtype).T),) for key, rows in pieces.items()}
    return {k: Runs(arrays.get((k, 0), ()), arrays.get((k, 1), ())) for k in plans}


def _improve(occupancy: Occupancy, window: list[Unit]) -> int:
    """Route the window afresh, and keep the new routes only if they are exactly shorter."""
    for unit in window:
        occupancy.remove(unit)
    saved = 0
    if paths := reroute(occupancy, [route for unit in window for route in unit.routes]):
        saved = occupancy.price(run for unit in window for run in unit.runs)
        saved -= occupancy.price(run for path in paths for run in path)
        if saved > 0:
            remaining = iter(paths)
            for unit in window:
                unit.runs = [run for _ in unit.routes for run in next(remaining)]
    for unit in window:
        occupancy.add(unit)
    return max(saved, 0)


def _windows(units: list[Unit]) -> Iterator[list[Unit]]:
    """Units that share terminals, gathered breadth first around those with the most to save.

    Each pass takes larger windows, as small ones have given what they can.
    """
    touching = defaultdict(list)
    for unit in units:
        for terminal in unit.terminals:
            touching[terminal].append(unit)
    for most in _WINDOWS:
        done: set[Unit] = set()
        for seed in sorted(units, key=Unit.spare_length, reverse=True):
            window: list[Unit] = []
            queue, seen, size = deque([] if seed in done else [seed]), {seed}, 0
            while queue and size < most:
                window.append(unit := queue.popleft())
                size += unit.size()
                near = dict.fromkeys(
                    u for t in unit.terminals for u in touching[t] if u not in seen
                )
                seen.update(near)
                queue.extend(near)
            if window:
                done.update(window)
                yield window
            if len(window) == len(units):
                return

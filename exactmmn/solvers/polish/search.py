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

_WINDOW = 4_000
_EFFORT = 100_000
_PASSES = 3


def polish(
    instance: Instance, plans: Mapping[int, Plan], enough: int | None, deadline: float | None = None
) -> dict[int, Runs]:
    """Runs no longer than the plans'. Stops once `enough`, on the instance's scale, is saved.

    If that is None, the effort is not fixed, but takes every unit once.
    """
    units = units_of(plans)
    occupancy, saved, effort = Occupancy(instance, units), 0, 0
    limit = _EFFORT if enough is not None else sum(unit.size() for unit in units)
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
    """Units that share terminals, gathered breadth first. Each pass starts somewhere else."""
    touching = defaultdict(list)
    for unit in units:
        for terminal in unit.terminals:
            touching[terminal].append(unit)
    for turn in range(_PASSES):
        start = len(units) * turn // _PASSES
        waiting = dict.fromkeys(units[start:] + units[:start])
        queue: deque[Unit] = deque()
        while waiting:
            window, size = [], 0
            queue = deque(next(([unit] for unit in queue if unit in waiting), []))
            while waiting and size < _WINDOW:
                unit = queue.popleft() if queue else next(iter(waiting))
                if waiting.pop(unit, True) is None:
                    window.append(unit)
                    size += unit.size()
                    queue.extend(u for t in unit.terminals for u in touching[t] if u in waiting)
            yield window
            if len(window) == len(units):
                return

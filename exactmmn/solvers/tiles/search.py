"""The search from end to end: ever shorter networks and higher bounds, each made exact."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from exactmmn.checker.verify import verify
from exactmmn.errors import InputError
from exactmmn.progress import status
from exactmmn.record import Record
from exactmmn.solvers.highs import OutOfTime
from exactmmn.solvers.instance import Instance, Solution
from exactmmn.solvers.tiles.certificate import bound_of
from exactmmn.solvers.tiles.effort import Effort, Spent
from exactmmn.solvers.tiles.network import chosen_sides, network_of
from exactmmn.solvers.tiles.plane import Plane, TooFine
from exactmmn.solvers.tiles.precision import fine, finest
from exactmmn.solvers.tiles.potentials import flattened, leaves_of, tightened
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.routes import routes_of
from exactmmn.solvers.tiles.tiling import Tiling
from exactmmn.solvers.tiles.windows import improve


def search(instance: Instance, best: Solution, effort: Effort) -> Iterator[Solution]:
    try:
        plane = Plane(instance.ball, instance.terminals)
    except TooFine:
        return
    tiling = Tiling(plane, routes_of(instance, plane))
    for _ in tiling.routes:
        tiling.add_route()
    relaxation = Relaxation(tiling, fine(plane.depth), effort)
    for precision in fine, finest:
        relaxation.precision = precision(plane.depth)
        state, is_done = None, False
        with suppress(OutOfTime, Spent):
            for _ in improve(relaxation):
                state = relaxation.frozen()
            is_done = True
        for best in _reports(state, best, is_done) if state else ():
            yield best
        if best.optimal or not is_done:
            return


def _reports(state: Relaxation, best: Solution, is_done: bool) -> Iterator[Solution]:
    plane = state.tiling.plane
    network = network_of(state, chosen_sides(state))
    # The search took lines for equal that agree to many digits. The checker sees if they were not.
    if network.length < best.network.length and verify(
        Record(plane.ball, plane.terminals, network.segments())
    ):
        yield (best := replace(best, network=network))
    leaves = leaves_of(state)
    for make_exact in (tightened, flattened)[not is_done or not leaves :]:
        if not best.optimal and (bound := bound_of(state, leaves, make_exact(state, leaves))):
            if bound.value > best.bound.value:
                yield replace(best, bound=bound)
            return

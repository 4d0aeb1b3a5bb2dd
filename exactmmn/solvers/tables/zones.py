"""Where the zones of chains lie in the plane of the search on tiles."""

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.tables.chains import Chain
from exactmmn.solvers.tiles.effort import Effort
from exactmmn.solvers.tiles.guess import by_route
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.plane import Plane
from exactmmn.solvers.tiles.precision import Precision, coarse
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.routes import Box
from exactmmn.solvers.tiles.tiling import Tiling


def crossing(plane: Plane, chain: Chain, beside: int, beyond: int) -> int:
    """The point with the x of one terminal and the y of another, in the chain's frame."""
    k, j = chain.frame % plane.m, (chain.frame + 1) % plane.m
    return plane.crossing(j, plane.levels[beside][j], k, plane.levels[beyond][k])


def fences(plane: Plane, chain: Chain) -> list[tuple[int, Box]]:
    """The zone in each of its families, cut along that family so that few lines cross each box."""
    found, t = [], chain.terminals.tolist()
    for i in range(1, len(t) - 1):
        for axis, ends in enumerate([(t[0], t[i + 1]), (t[i - 1], t[-1])]):
            box = Box(chain.frame, crossing(plane, chain, *ends), t[i])
            found.append(((chain.frame + axis) % plane.m, box))
    return found


def apart(plane: Plane, chains: list[Chain]) -> list[Chain]:
    """The chains, less each whose zone may meet that of a longer one in a family of both.

    Zones of one direction never meet (`proofs/strips.md`).
    """
    kept: list[tuple[Chain, Array, Array]] = []
    for chain in sorted(chains, key=lambda chain: -len(chain.terminals)):
        t = chain.terminals.tolist()
        corners = [crossing(plane, chain, u, v) for u in (t[0], t[-2]) for v in (t[1], t[-1])]
        hull = np.array([plane.levels[corner] for corner in corners], object)
        low, high = hull.min(axis=0), hull.max(axis=0)
        if not any(
            (chain.frame - other.frame) % plane.m in (1, plane.m - 1)
            and ((low <= top) & (bottom <= high)).all()
            for other, bottom, top in kept
        ):
            kept.append((chain, low, high))
    return [chain for chain, _, _ in kept]


def edges_under(tiling: Tiling, chain: Chain, track: Array) -> Array:
    """For each track: t in the left edge of member t, s + 2 + t in its down edge, or else -1."""
    plane, tracks = tiling.plane, tiling.tracks
    xs, ys = plane.place(chain.frame, chain.terminals)
    (x1, y1), (x2, y2) = (plane.place(chain.frame, c[track]) for c in (tracks.apex, tracks.low))
    x, y = np.maximum(x1, x2), np.maximum(y1, y2)
    t, is_side = _above(xs, x), tracks.low[track] == tracks.high[track]
    is_left = is_side & (y1 == y2) & (y == ys[t]) & (xs[0] < x) & (x <= xs[t])
    is_down = is_side & (x1 == x2) & (x == xs[t]) & (ys[t + 1] < y) & (y <= ys[t])
    return np.select([is_left, is_down], [t, len(xs) + t], -1)


def _above(xs: Array, x: Array) -> Array:
    """The place of the first member that is not left of x, or else of the last."""
    return 1 + np.searchsorted(xs[1:-2], x)


class Fenced(Relaxation):
    """A flow that crosses a zone pays nothing there, and no finer mesh can mend that."""

    def __init__(
        self, tiling: Tiling, precision: Precision, effort: Effort, chains: list[Chain]
    ) -> None:
        super().__init__(tiling, precision, effort)
        self._chains = chains

    def mendable(self, routes: Array) -> Array:
        arcs, plane, tracks = super().mendable(routes), self.tiling.plane, self.tiling.tracks
        for chain in self._chains:
            track, (xs, ys) = self.track[arcs], plane.place(chain.frame, chain.terminals)
            is_free = ((tracks.family[track] - chain.frame) % plane.m < 2) & ~self.pays[arcs]
            for ends in tracks.apex, tracks.low, tracks.high:
                x, y = plane.place(chain.frame, ends[track])
                above = _above(xs, x)
                is_free &= (xs[0] <= x) & (x <= xs[above]) & (ys[-1] <= y) & (y <= ys[above])
            arcs = arcs[~is_free]
        return arcs

    def take(self, model: Model, arcs: Array, flow: Array, potential: Array) -> None:
        """Flows and potentials from another program than its own."""
        tolerance = coarse(self.tiling.plane.depth).tolerance
        self.precision = Precision(tolerance << 2, tolerance >> 2)  # rounds to short numbers
        self._take_flow(model, arcs, np.minimum(flow, 1))
        self.values[model.routes] = -potential[model.starts]
        self.potentials |= by_route(model, potential, self.meshes)

"""The flow model on a mesh, whose dual solutions are potentials (`proofs/potentials.md`).

Each route sends one unit along its tracks, and a track is paid for once. A chord hands its flow to
the two ends of the side that it meets, which no real path can do. So with chords the model gives a
lower bound, and without them it gives networks.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exactmmn.checker.bounds.mesh import Mesh, Route
from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.offgrid.cells import Plane
from exactmmn.solvers.offgrid.precision import Precision


@dataclass(frozen=True, eq=False)
class Model:
    """An *arc* is a track that a route may use. A *node* is a vertex that a route may visit."""

    mesh: Mesh
    routes: Sequence[Route]
    precision: Precision  # of the lengths and the weights
    length: Array  # of each track
    route: Array  # of each arc
    track: Array  # of each arc
    ends: Array  # for each arc, three nodes: its track's apex, low and high
    weights: Array  # for each arc, what a unit of flow brings to those nodes
    nodes: Array  # sorted; route * (number of points) + vertex

    @staticmethod
    def of(plane: Plane, mesh: Mesh, routes: Sequence[Route]) -> "Model":
        level, precision, (gauge, stride) = plane.rough(), plane.precision, plane.gauges
        k, apex, low, high = mesh.family, mesh.apex, mesh.low, mesh.high
        bits, one, j = precision.bits, precision.one, gauge[k]
        height = np.maximum(level[k, high] - level[k, low], 1)
        share = ((level[k, apex] - level[k, low]) << bits) // height
        change = level[j, low] - level[j, apex] + (share * (level[j, high] - level[j, low]) >> bits)
        length = np.abs(change * stride[k] >> bits)

        admitted = [mesh.admitted(route) for route in routes]
        track = np.concatenate(admitted)
        route = np.repeat(np.arange(len(routes)), [len(tracks) for tracks in admitted])
        sense = np.concatenate([mesh.senses(*pair) for pair in zip(routes, admitted, strict=True)])
        weights = (
            np.column_stack([np.full(len(k), -one, object), one - share, share])
            * _forward(mesh)[:, None]
        )
        visited = np.column_stack([apex, low, high])[track] + route[:, None] * level.shape[1]
        nodes, ends = np.unique(visited.ravel(), return_inverse=True)
        weights = weights[track] * sense[:, None]
        return Model(
            mesh, routes, precision, length, route, track, ends.reshape(-1, 3), weights, nodes
        )

    @property
    def is_chord(self) -> Array:
        """For each arc."""
        return self.ends[:, 1] != self.ends[:, 2]

    def rises(self, potentials: Array) -> Array:
        """For values at the nodes, the rise along each arc."""
        return (self.weights * potentials[self.ends]).sum(1) >> self.precision.bits

    def places(self) -> tuple[Array, Array]:
        """The route and the vertex of each node."""
        return np.divmod(self.nodes, len(self.mesh.frames.x[0]))

    def terminals(self) -> tuple[Array, Array]:
        """The first and the last node of each route."""
        offsets = np.arange(len(self.routes)) * len(self.mesh.frames.x[0])
        ends = np.array([(route.start, route.end) for route in self.routes]).T
        first, last = np.searchsorted(self.nodes, offsets + ends)
        return first, last


def _forward(mesh: Mesh) -> Array:
    """1 if a track leaves its apex along b_k, and -1 if along -b_k. No float decides this."""
    x, count = np.array(mesh.frames.x), len(mesh.frames.x[0])
    a, b, c = mesh.triangles.T
    sides, opposite = np.concatenate([a * count + b, b * count + c, c * count + a]), np.r_[c, a, b]
    order = np.argsort(sides)
    rising = mesh.low * count + mesh.high
    found = order[np.searchsorted(sides, rising, sorter=order) % len(order)]
    is_left = (sides[found] == rising) & (opposite[found] == mesh.apex)
    is_before = x[mesh.family, mesh.apex] < x[mesh.family, mesh.low]
    return np.where(np.where(mesh.low == mesh.high, is_before, is_left), 1, -1)

"""From flows on legal sides to a network."""

import numpy as np

from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Segments
from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.offgrid.cells import Plane
from exactmmn.solvers.offgrid.model import Model
from exactmmn.solvers.offgrid.precision import to_floats
from exactmmn.solvers.offgrid.relaxation import TRACE, Flows, Relaxation

_DIVES = 12


def rounded(plane: Plane, relaxation: Relaxation, flows: Flows) -> Network | None:
    """Buy the part-used track on which most is spent and solve again, until the flows are whole."""
    model = relaxation.model
    length = to_floats(model.length, model.precision.bits)
    for _ in range(_DIVES):
        spent = np.where((flows.usage > TRACE) & (flows.usage < 1 - TRACE), flows.usage * length, 0)
        if not spent.any():
            break
        track = int(spent.argmax())
        relaxation.buy(track)
        length[track], flows = 0, relaxation.solve() or flows
    return _walked(plane, model, flows.flow)


def _walked(plane: Plane, model: Model, flows: Array) -> Network | None:
    """Follow each route's greatest flow. Arcs are exact, so a walk that arrives is monotone."""
    arcs = np.flatnonzero(~model.is_chord & (flows > TRACE))
    arcs = arcs[np.argsort(flows[arcs], kind="stable")]
    ends = model.ends[arcs, :2]
    step = dict(np.where(model.weights[arcs, :1] < 0, ends, ends[:, ::-1]).tolist())
    vertex, edges = model.places()[1].tolist(), set()
    for node, last in zip(*model.terminals(), strict=True):
        while node != last:
            if node not in step:
                return None
            edges.add((vertex[node], vertex[step[node]]))
            node = step[node]
    segments = [(plane.points[p], plane.points[q]) for p, q in sorted(edges)]
    return Network.of(plane.ball, Segments.of(segments))

"""The linear program of a model, solved to the model's precision.

Where floats are too coarse, the duals are refined: the program is solved again with its reduced
costs, magnified, in place of its costs, and the new duals correct the old.
"""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.offgrid.effort import Effort, MeteredProgram
from exactmmn.solvers.offgrid.model import Model
from exactmmn.solvers.offgrid.precision import to_floats, to_integers

TRACE = 1e-6  # a smaller flow is rounding noise
_TOLL = 1000  # a shunned chord costs one part in this many more
_DEAR = 20  # a magnified cost is cut off at 2**_DEAR


@dataclass(frozen=True, eq=False)
class Flows:
    """An optimal solution. Its value and potentials are integers of the model's precision."""

    value: int
    potentials: Array  # at each node
    flow: Array  # on each arc
    usage: Array  # the greatest flow on each track
    chords: list[int]  # the tracks that carry flow and are not sides


class Relaxation:
    """Columns: arcs, shared tracks, and the room left on a track by each arc that shares it.

    Rows: nodes, and arcs that share. A track with a single arc is paid for by that arc.
    """

    def __init__(self, model: Model, effort: Effort, deadline: float | None) -> None:
        self.model, self._deadline = model, deadline
        self._program = program = MeteredProgram(effort)
        is_shared = np.bincount(model.track, minlength=len(model.length)) > 1
        self._sharing = sharing = np.flatnonzero(is_shared[model.track])
        counts = len(model.track), is_shared.sum(), len(sharing)
        arcs, tracks, self._rooms = (program.add_columns(np.zeros(count)) for count in counts)
        self._payer = np.zeros(len(model.length), np.int64)  # the column that pays for each track
        self._payer[model.track], self._payer[is_shared] = arcs, tracks
        self._cost, self._is_open = np.zeros(sum(counts), object), np.ones(sum(counts), bool)
        self._cost[self._payer[model.track]] = model.length[model.track]

        demand = np.zeros(len(model.nodes))
        first, last = model.terminals()
        demand[first], demand[last] = -1, 1
        weights = to_floats(model.weights, model.precision.bits)
        arc, end = np.nonzero(np.abs(weights) > 1e-9)
        program.add_rows(demand, demand, model.ends[arc, end], arc, weights[arc, end])
        columns = np.concatenate([self._payer[model.track[sharing]], sharing, self._rooms])
        rows, signs = np.tile(np.arange(len(sharing)), 3), np.repeat([1, -1, -1], len(sharing))
        program.add_rows(np.zeros(len(sharing)), 0, rows, columns, signs)

    def solve(self) -> Flows | None:
        """None if HiGHS gives up at once. If it does so later, the duals are less precise."""
        program, precision = self._program, self.model.precision
        costs, bits = self._cost, precision.bits
        duals, values = np.zeros(program.shape[0], object), None
        for _ in range(1 + -(-precision.extra_bits // 16)):
            cut_off = np.minimum(costs * self._is_open, 1 << (bits + _DEAR))
            program.set_costs(np.arange(len(costs)), to_floats(cut_off, bits))
            if not (answer := program.solve(self._deadline)):
                break
            duals, values = duals + to_integers(answer.duals, bits), answer.values
            if not precision.extra_bits:
                break
            costs = self._reduced(duals)
            error = max(-costs[self._is_open].min(), np.abs(costs[values > TRACE]).max())
            if 16 * error < precision.tolerance:
                break
            bits = error.bit_length()
        return None if values is None else self._flows(duals, values)

    def _reduced(self, duals: Array) -> Array:
        model, costs = self.model, self._cost.copy()
        prices = duals[len(model.nodes) :]
        costs[: len(model.track)] -= model.rises(duals)
        costs[self._sharing] += prices
        costs[self._rooms] += prices
        np.subtract.at(costs, self._payer[model.track[self._sharing]], prices)
        return costs

    def _flows(self, duals: Array, values: Array) -> Flows:
        model = self.model
        first, last = model.terminals()
        flow, usage = values[: len(model.track)], np.zeros(len(model.length))
        np.maximum.at(usage, model.track, flow)
        chords = np.unique(model.track[model.is_chord & (flow > TRACE)]).tolist()
        value = (duals[last] - duals[first]).sum()
        return Flows(value, duals[: len(model.nodes)], flow, usage, chords)

    def shun_chords(self) -> None:
        """Many flows may be optimal. Prefer those that nearly keep to legal sides."""
        chords = np.unique(self.model.track[self.model.is_chord])
        self._cost[self._payer[chords]] += self.model.length[chords] // _TOLL

    def close_chords(self) -> None:
        arcs = np.flatnonzero(self.model.is_chord)
        self._is_open[arcs] = False
        self._program.set_bounds(arcs, 0, 0)

    def buy(self, track: int) -> None:
        self._cost[self._payer[track]] = 0

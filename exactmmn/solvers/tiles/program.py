"""The linear program of some routes, while all others keep their prices.

Each route sends one unit of flow. A track costs its *room*, the length that the other routes'
prices leave of it, times the greatest flow that pays there. The duals are the potentials, and the
*price* of an arc is the rise of the potential along it.

Where floats are too coarse, the duals are refined: the program is solved again with its reduced
costs, magnified, in place of its costs, and the new duals correct the old. A guess at the
duals is corrected in the same way, which takes far fewer steps than a start from nothing.
"""

from dataclasses import dataclass

import numpy as np

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.highs import Answer, Program
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles.effort import Effort
from exactmmn.solvers.tiles.model import Model
from exactmmn.solvers.tiles.precision import Precision, to_floats, to_integers

TRACE = 1e-6  # a smaller flow is rounding noise
# A flow can circle through a chord, which lets off a little each time. Without this limit,
# rounding could make that unbounded.
_MOST = 64.0
_OPTIONS = {
    "presolve": "off",
    "dual_feasibility_tolerance": 1e-9,
    "dual_simplex_cost_perturbation_multiplier": 0.0,  # it would spoil a good start
    "simplex_dual_edge_weight_strategy": 1,  # Devex
}
_STALLED = 4  # steps for each row
_DEAR = 20  # a magnified cost is cut off at 2**_DEAR


@dataclass(frozen=True, eq=False)
class Optimum:
    value: int
    potential: Array  # at each node
    price: Array  # of each arc
    flow: Array  # on each arc
    is_barred: Array  # for each arc
    face: Array  # the columns that an optimal flow may use
    is_capped: bool  # whether `_MOST` holds a flow back, so that the prices do not quite fit


class FlowProgram:
    """Columns: arcs, tracks on which several arcs pay, and the slack of each such arc.

    Rows: nodes, then those arcs.
    """

    def __init__(self, model: Model, room: Array, precision: Precision, effort: Effort) -> None:
        """`room` is for each arc."""
        self.has_basis, self._guess = False, np.zeros(len(model.is_goal), object)
        self.model, self.precision, self._effort = model, precision, effort
        plane, tracks, count = model.tiling.plane, model.tiling.tracks, len(model.track)
        is_used = ~model.is_goal[model.ends].all(axis=1)
        self._paying = np.flatnonzero(model.pays & is_used & (room > (precision.error or 0)))
        _, first, which, users = np.unique(
            model.track[self._paying], return_index=True, return_inverse=True, return_counts=True
        )
        is_shared, first = users > 1, self._paying[first]
        self._sharing = sharing = self._paying[is_shared[which]]
        self._payer = count + (np.cumsum(is_shared) - 1)[which[is_shared[which]]]
        self._slack = count + is_shared.sum() + np.arange(len(sharing))
        self._cost = np.zeros(count + is_shared.sum() + len(sharing), object)
        self._cost[first[~is_shared]] = room[first[~is_shared]]
        self._cost[count : count + is_shared.sum()] = room[first[is_shared]]
        self._columns = np.concatenate([np.flatnonzero(is_used), np.arange(count, len(self._cost))])

        share = to_floats(tracks.share[model.track], plane.shift)
        weights = np.column_stack([-np.ones(count), 1 - share, share]) * model.sign[:, None]
        arc, end = np.nonzero((np.abs(weights) > 1e-9) & ~model.is_goal[model.ends])
        rows = len(model.is_goal) + np.arange(len(sharing))
        self._entries = (
            np.concatenate([model.ends[arc, end], rows, rows, rows]),
            np.concatenate([arc, self._payer, sharing, self._slack]),
            np.concatenate([weights[arc, end], np.repeat([1.0, -1.0, -1.0], len(rows))]),
        )
        self._demand = np.zeros(len(model.is_goal) + len(rows))
        self._demand[model.starts] = -1
        self._program = self._restricted(self._columns)
        self._is_open = np.ones(len(self._columns), bool)

    def start_near(self, potential: Array) -> None:
        """Let the next solve start from these potentials, and not from the last basis."""
        self.has_basis, self._guess = False, potential
        self._program.forget()

    def solve(self, is_barred: Array | None = None) -> Optimum:
        """The optimum without the barred arcs."""
        model, plane, columns = self.model, self.model.tiling.plane, self._columns
        count, nodes = len(model.track), len(model.is_goal)
        is_barred = np.zeros(count, bool) if is_barred is None else is_barred
        is_open = ~np.concatenate([is_barred, np.zeros(len(self._cost) - count, bool)])[columns]
        changed, self._is_open = np.flatnonzero(is_open != self._is_open), is_open
        self._program.set_bounds(changed, 0, _MOST * is_open[changed])

        if not self.has_basis:
            self.has_basis, self._start = True, self._completed(self._guess, is_barred)
        (duals, costs), bits = self._start, plane.bits
        values, is_capped = np.zeros(len(self._cost)), False
        for _ in range(plane.bits // 24):
            answer = self._answer(np.minimum(to_floats(costs, bits) * is_open, 2.0**_DEAR))
            duals, values[columns] = duals + to_integers(answer.duals, bits), answer.values
            potential = np.where(model.is_goal, 0, duals[:nodes])
            rise = model.rises(potential)
            costs = self._reduced(rise, duals[nodes:])[columns]
            if self.precision.error is None:
                break
            error = max(-costs[is_open].min(), np.abs(costs[answer.values > TRACE]).max())
            if error < self.precision.error:
                break
            if is_capped := bits == error.bit_length() and not answer.duals.any():
                break
            bits = error.bit_length()
        self._start = duals, costs
        price = np.zeros(count, object)
        paying = self._paying[~is_barred[self._paying]]
        price[paying] = np.maximum(rise[paying], 0)
        face = columns[is_open & ((costs <= self.precision.tolerance) | (values[columns] > 0))]
        value = -potential[model.starts].sum()
        return Optimum(value, potential, price, values[:count], is_barred, face, is_capped)

    def _completed(self, potential: Array, is_barred: Array) -> tuple[Array, Array]:
        """Duals with these potentials, and their reduced costs. Spare room is shared evenly."""
        rise = self.model.rises(potential)
        prices = np.maximum(rise[self._sharing], 0) * ~is_barred[self._sharing]
        spare = self._cost.copy()
        np.subtract.at(spare, self._payer, prices)
        users = np.bincount(self._payer)[self._payer]
        prices = np.maximum(prices + spare[self._payer] // users, 0)
        return np.concatenate([potential, prices]), self._reduced(rise, prices)[self._columns]

    def preferred_flow(self, optimum: Optimum, reluctance: Array) -> Array:
        """Of the optimal flows, one with the least sum of flow times reluctance."""
        if optimum.is_capped:  # only this flow shows the chord that must be cut
            return np.minimum(optimum.flow, 1)
        program, face = self._restricted(optimum.face), optimum.face
        arcs = face[face < len(reluctance)]
        program.set_costs(np.arange(len(arcs)), reluctance[arcs])
        program.configure(presolve="on")
        if not (answer := self._effort.solve(program)):  # presolve may take a tight face for empty
            program.configure(presolve="off")
            if not (answer := self._effort.solve(program)):
                return optimum.flow
        flow = np.zeros(len(reluctance))
        flow[arcs] = answer.values[: len(arcs)]
        return flow

    def _answer(self, costs: Array) -> Answer:
        """Where HiGHS fails or stalls, it starts afresh with more careful options."""
        every = np.arange(len(costs))
        self._program.set_costs(every, costs)
        if answer := self._effort.solve(self._program, _STALLED * len(self._demand)):
            return answer
        for presolve in "on", "off":
            self._effort.pay(0)
            self._program = self._restricted(self._columns)
            self._program.configure(
                presolve=presolve, dual_simplex_cost_perturbation_multiplier=1.0
            )
            self._program.set_bounds(every, 0, _MOST * self._is_open)
            self._program.set_costs(every, costs)
            if answer := self._effort.solve(self._program):
                return answer
        self._effort.pay(0)
        raise Stopped("floating point has failed the search; rounder coordinates might help")

    def _restricted(self, columns: Array) -> Program:
        place = np.full(len(self._cost), -1)
        place[columns] = np.arange(len(columns))
        row, column, value = self._entries
        kept = place[column] >= 0
        program = Program(**_OPTIONS)
        program.add_columns(np.zeros(len(columns)), 0, _MOST)
        program.add_rows(self._demand, self._demand, row[kept], place[column[kept]], value[kept])
        return program

    def _reduced(self, rise: Array, prices: Array) -> Array:
        costs = self._cost.copy()
        costs[: len(rise)] -= rise
        costs[self._sharing] += prices
        costs[self._slack] += prices
        np.subtract.at(costs, self._payer, prices)
        return costs

"""The linear program of some routes, while all others keep their prices.

Each route sends one unit of flow. A track costs its *room*, the length that the other routes'
prices leave of it, times the greatest flow that pays there. The duals are the potentials, and the
*price* of an arc is the rise of the potential along it.

Where floats are too coarse, the duals are refined: the program is solved again with its reduced
costs, magnified, in place of its costs, and the new duals correct the old. A guess at the
duals is corrected in the same way. With a basis that fits the guess, that takes a small part of
the steps of a start from nothing.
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
_SMALL = 1e-9  # the least weight or reduced cost that HiGHS tells from 0
_OPTIONS = {
    "presolve": "off",
    "dual_feasibility_tolerance": _SMALL,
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
        self.start_near(np.zeros(len(model.is_goal), object), np.zeros(len(model.track)))
        self.model, self.precision, self._effort = model, precision, effort
        count = len(model.track)
        self._mesh = np.bincount(model.route)[model.route].mean()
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

        weights = model.weights
        arc, end = np.nonzero((np.abs(weights) > _SMALL) & ~model.is_goal[model.ends])
        rows = len(model.is_goal) + np.arange(len(sharing))
        self._entries = (
            np.concatenate([model.ends[arc, end], rows, rows, rows]),
            np.concatenate([arc, self._payer, sharing, self._slack]),
            np.concatenate([weights[arc, end], np.repeat([1.0, -1.0, -1.0], len(rows))]),
        )
        self._demand = np.zeros(len(model.is_goal) + len(rows))
        self._demand[model.starts] = -1
        self._program = self._whole()
        self._is_open = np.ones(len(self._columns), bool)

    def start_near(self, potential: Array, flow: Array) -> None:
        """Let the next solve start from these potentials and flows, and not from the last basis."""
        self.has_basis, self._guess, self._flow = False, potential, flow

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
            self._choose_basis()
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
        """Duals with these potentials, and their reduced costs. Payers share any excess evenly."""
        rise = self.model.rises(potential)
        prices = np.maximum(rise[self._sharing], 0) * ~is_barred[self._sharing]
        paying = np.flatnonzero(prices > 0)
        payer, spare = self._payer[paying], self._cost.copy()
        np.subtract.at(spare, payer, prices[paying])
        excess = np.minimum(spare[payer], 0) // np.bincount(payer)[payer]
        prices[paying] = np.maximum(prices[paying] + excess, 0)
        return np.concatenate([potential, prices]), self._reduced(rise, prices)[self._columns]

    def _choose_basis(self) -> None:
        """Only columns without a reduced cost, so that the basis has the guessed duals.

        Each node takes one arc that leaves it, and that of the old flow if it can.
        """
        model, flow, nodes = self.model, self._flow, len(self.model.is_goal)
        is_tight, is_basic = np.zeros((2, len(self._cost)), bool)
        costs = to_floats(self._start[1], model.tiling.plane.bits)
        is_tight[self._columns] = self._is_open & (np.abs(costs) < _SMALL)
        is_spare = np.ones(len(self._demand), bool)  # the rows that no column has taken

        has_one_tail = ~model.is_chord | (model.sign > 0)
        arcs = np.flatnonzero(is_tight[: len(flow)] & has_one_tail & ~model.is_goal[model.tail])
        arcs = arcs[np.argsort(-flow[arcs], kind="stable")]
        tails, first = np.unique(model.tail[arcs], return_index=True)
        is_basic[arcs[first]], is_spare[tails] = True, False

        is_used = is_basic[self._sharing] & (flow[self._sharing] > 0.5)
        rows = np.flatnonzero(is_used & is_tight[self._payer])
        payers, first = np.unique(self._payer[rows], return_index=True)
        is_basic[payers], is_spare[nodes + rows[first]] = True, False
        rows = np.flatnonzero(is_spare[nodes:] & is_tight[self._slack])
        is_basic[self._slack[rows]], is_spare[nodes + rows] = True, False
        self._program.start_at(is_basic[self._columns], is_spare)

    def preferred_flow(self, optimum: Optimum, reluctance: Array, may_move: Array) -> Array:
        """Of the optimal flows, one with the least sum of flow times reluctance.

        An arc that may not move is used only if it is in use already.
        """
        count, is_open = len(reluctance), np.zeros(len(self._cost), bool)
        is_open[optimum.face] = True
        is_open[:count] &= may_move | (optimum.flow > 0)
        is_open[self._payer[~is_open[self._sharing] & ~is_open[self._slack]]] = False
        is_needed = np.zeros(len(is_open), bool)
        is_needed[self._payer[is_open[self._sharing]]] = True
        is_open[self._payer] &= is_needed[self._payer]
        has_row = np.ones(len(self._demand), bool)
        has_row[len(self.model.is_goal) :] = is_open[self._sharing]
        is_open[self._slack] &= is_open[self._sharing]

        program, arcs = self._part(is_open, has_row), np.flatnonzero(is_open[:count])
        program.set_costs(np.arange(len(arcs)), reluctance[arcs])
        for presolve in "on", "off":  # presolve may take a tight face for empty
            program.configure(presolve=presolve)
            if answer := self._effort.solve(program):
                flow = np.zeros(count)
                flow[arcs] = answer.values[: len(arcs)]
                return flow
        return optimum.flow

    def _answer(self, costs: Array) -> Answer:
        """Where HiGHS fails or stalls, it starts afresh with more careful options."""
        every = np.arange(len(costs))
        self._program.set_costs(every, costs)
        if answer := self._effort.solve(self._program, _STALLED * len(self._demand), self._mesh):
            return answer
        for presolve in "on", "off":
            self._effort.pay(0)
            self._program = self._whole()
            self._program.configure(
                presolve=presolve, dual_simplex_cost_perturbation_multiplier=1.0
            )
            self._program.set_bounds(every, 0, _MOST * self._is_open)
            self._program.set_costs(every, costs)
            if answer := self._effort.solve(self._program, mesh=self._mesh):
                return answer
        self._effort.pay(0)
        raise Stopped("floating point has failed the search; rounder coordinates might help")

    def _whole(self) -> Program:
        is_open = np.zeros(len(self._cost), bool)
        is_open[self._columns] = True
        return self._part(is_open, np.ones(len(self._demand), bool), keeps_empty_rows=True)

    def _part(self, has_column: Array, has_row: Array, keeps_empty_rows: bool = False) -> Program:
        row, column, value = self._entries
        kept = has_column[column] & has_row[row]
        if not keeps_empty_rows:
            has_row = np.bincount(row[kept], minlength=len(has_row)) > 0
        rows, columns = (np.cumsum(mask) - 1 for mask in (has_row, has_column))
        program, demand = Program(**_OPTIONS), self._demand[has_row]
        program.add_columns(np.zeros(has_column.sum()), 0, _MOST)
        program.add_rows(demand, demand, rows[row[kept]], columns[column[kept]], value[kept])
        return program

    def _reduced(self, rise: Array, prices: Array) -> Array:
        costs = self._cost.copy()
        costs[: len(rise)] -= rise
        costs[self._sharing] += prices
        costs[self._slack] += prices
        np.subtract.at(costs, self._payer, prices)
        return costs

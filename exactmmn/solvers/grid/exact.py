"""Exact duals from a floating-point solver, for integer costs of any size.

The duals of a basis are found to ever more places by iterative refinement, until continued
fractions give their denominator. If they show that the basis is not quite optimal, the reduced
costs are magnified and the solver goes on from there.
"""

import math
from fractions import Fraction

import numpy as np

from exactmmn.numbers.arrays.column import Array, height
from exactmmn.solvers.deadline import require_time
from exactmmn.solvers.grid.demands import Stuck
from exactmmn.solvers.grid.model import NOISE, sums
from exactmmn.solvers.highs import INFINITY, Program

_COST_BITS = 20  # of the greatest cost that the solver sees
_FAULT_BITS = 4  # of the worst reduced cost, once magnified
_STEP_BITS = 40  # that one solve in floats adds to the duals
_PLACES = 12, 48, 192, 768, 3072  # binary places of the duals, tried in turn
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX, _STEEPEST_EDGE = 1, 4, 2


class ExactProgram:
    """Minimise cost . x subject to A x >= floor and lower <= x <= upper."""

    def __init__(self, upper: Array, floor: Array, row: Array, column: Array, sign: Array) -> None:
        self._lower, self._upper = np.zeros(len(upper)), upper.copy()
        self._row, self._column, self._sign = row, column, sign
        self._program = Program(
            presolve="off",
            simplex_scale_strategy=0,
            simplex_dual_edge_weight_strategy=_STEEPEST_EDGE,
            dual_simplex_cost_perturbation_multiplier=0.0,
        )
        self._columns = self._program.add_columns(self._lower, self._lower, upper)
        self._rows = self._program.add_rows(floor, INFINITY, row, column, sign)

    def set_bounds(self, columns: Array, lower: Array, upper: Array) -> None:
        new = np.flatnonzero((self._lower[columns] != lower) | (self._upper[columns] != upper))
        self._lower[columns], self._upper[columns] = lower, upper
        self._program.set_bounds(columns[new], lower[new], upper[new])

    def rough(self, cost: Array, deadline: float | None) -> Array:
        """An optimal x for costs in floats."""
        return self._optimum(cost, _DUAL_SIMPLEX, deadline)

    def solve(self, cost: Array, guide: Array, deadline: float | None) -> tuple[Array, Array, int]:
        """An optimal x in floats, and the exact duals as integers over a denominator.

        The search starts from the optimum for `guide`, a cost near to a multiple of the true one.
        """
        bits = height(guide).bit_length()
        values = self._optimum(rough_costs(guide), _DUAL_SIMPLEX, deadline)
        for _ in range(32 + bits // 4):
            duals, reduced, denominator = self._duals(cost, deadline)
            could_rise = (reduced < 0) & (values < self._upper - NOISE)
            could_fall = (reduced > 0) & (values > self._lower + NOISE)
            fault = max(height(reduced[could_rise | could_fall]), height(duals[duals < 0]))
            if not fault:
                return values, duals, denominator
            shift = fault.bit_length() - _FAULT_BITS
            on_rows = _scaled(duals, shift)[self._row] * self._sign
            magnified = _scaled(reduced, shift) + np.bincount(self._column, on_rows, len(cost))
            values = self._optimum(magnified, _PRIMAL_SIMPLEX, deadline)
        raise Stuck

    def _optimum(self, cost: Array, strategy: int, deadline: float | None) -> Array:
        self._program.configure(simplex_strategy=strategy)
        self._program.set_costs(self._columns, cost)
        if (answer := self._program.solve(deadline)) is None:
            raise Stuck
        return answer.values

    def _combined(self, duals: Array) -> Array:
        """The duals times the matrix."""
        used = np.flatnonzero((duals != 0)[self._row])
        terms = duals[self._row[used]] * self._sign[used]
        return sums(self._column[used], terms, len(self._columns))

    def _duals(self, cost: Array, deadline: float | None) -> tuple[Array, Array, int]:
        """The duals of the basis and the reduced costs, as integers over a denominator."""
        duals, known = np.zeros(len(self._rows), object), 0
        if not len(duals):
            return duals, cost, 1
        if (basis := self._program.basis()) is None:
            raise Stuck
        for places in _PLACES:
            duals = self._refined(duals << (places - known), cost << places, basis, deadline)
            known, denominator = places, _denominator(duals, places)
            rounded = (duals * denominator + (1 << (places - 1))) >> places
            reduced = cost * denominator - self._combined(rounded)
            if not reduced[basis[basis >= 0]].any():
                return rounded, reduced, denominator
        raise Stuck

    def _refined(self, duals: Array, cost: Array, basis: Array, deadline: float | None) -> Array:
        """The integers next to the duals of this cost. Each round solves for the exact error."""
        last = math.inf
        while True:
            require_time(deadline)
            error = np.append(cost - self._combined(duals), 0)[np.maximum(basis, -1)]
            if (bits := height(error).bit_length()) >= last:
                raise Stuck
            shift, last = max(bits - _STEP_BITS, 0), bits
            step = np.rint(self._program.basic_duals((error >> shift).astype(float)))
            step[-1 - basis[basis < 0]] = 0
            duals = duals + (step.astype(np.int64).astype(object) << shift)
            if not shift:
                return duals


def rough_costs(cost: Array) -> Array:
    return _scaled(cost, height(cost).bit_length() - _COST_BITS)


def _denominator(values: Array, places: int) -> int:
    """A likely common denominator of numbers given to this many binary places."""
    common, one = 1, 1 << places
    for value in sorted(set((values & (one - 1)).tolist())):
        rest = Fraction(value * common % one, one)
        common *= rest.limit_denominator(max(math.isqrt(one) // (8 * common), 1)).denominator
    return common


def _scaled(values: Array, shift: int) -> Array:
    """The integers over 2**shift, as floats, cut off at the greatest cost."""
    dropped, most = max(shift - 64, 0), 1 << max(shift + _COST_BITS, 0)
    return np.ldexp((np.clip(values, -most, most) >> dropped).astype(float), dropped - shift)

"""Linear and integer programs on HiGHS. It works in floating point, so it only ever proposes."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from threading import Event
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from exactmmn.numbers.arrays.column import Array

INFINITY = highspy.kHighsInf

_QUICK_ENTRIES = 20_000  # a linear program this small ends before Ctrl-C would seem ignored
_POLL_SECONDS = 0.1


class OutOfTime(Exception):
    """The deadline has passed."""


def require_time(deadline: float | None) -> None:
    if deadline is not None and time.monotonic() >= deadline:
        raise OutOfTime


@dataclass(frozen=True, eq=False)
class Answer:
    """The reduced cost of a column is its cost less the sum of entry times dual."""

    objective: float
    values: Array
    duals: Array  # of the rows; meaningless for an integer program
    optimal: bool  # false if a limit stopped an integer program that had a solution


class Program:
    """Minimise cost . x within bounds on x and on the rows. A change keeps the last basis."""

    def __init__(self, **options: Any) -> None:
        self._highs = highspy.Highs()
        self._integral = False
        self.configure(**{"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, **options})

    def configure(self, **options: Any) -> None:
        """Set options of HiGHS by their names."""
        for name, value in options.items():
            _require(self._highs.setOptionValue(name, value))

    @property
    def shape(self) -> tuple[int, int]:
        return self._highs.getNumRow(), self._highs.getNumCol()

    @property
    def steps(self) -> int:
        """The simplex steps of the last solve."""
        return max(self._highs.getInfo().simplex_iteration_count, 0)

    def add_columns(
        self,
        cost: ArrayLike,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = INFINITY,
        integral: bool = False,
    ) -> Array:
        """New variables, in no row yet. Returns their indices."""
        count, nothing = np.size(cost), np.zeros(0, np.int32)
        index = self.shape[1] + np.arange(count)
        vectors = (_floats(vector, count) for vector in (cost, lower, upper))
        starts = np.zeros(count, np.int32)
        _require(self._highs.addCols(count, *vectors, 0, starts, nothing, np.zeros(0)))
        if integral:
            self.make_integral(index)
        return index

    def add_rows(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        row: ArrayLike,
        column: ArrayLike,
        value: ArrayLike,
    ) -> Array:
        """One new row for each entry of `lower`. Returns their indices.

        The entries are (row, column, value), in any order and each place once. `row` counts from
        the first new row.
        """
        count, order = np.size(lower), np.argsort(row, kind="stable")
        index = self.shape[0] + np.arange(count)
        starts = np.searchsorted(np.asarray(row)[order], np.arange(count))
        entries = _indices(starts), _indices(column)[order], _floats(value, len(order))[order]
        bounds = _floats(lower, count), _floats(upper, count)
        _require(self._highs.addRows(count, *bounds, len(order), *entries))
        return index

    def make_integral(self, columns: Array) -> None:
        kinds = np.full(len(columns), highspy.HighsVarType.kInteger.value, np.uint8)
        _require(self._highs.changeColsIntegrality(len(columns), _indices(columns), kinds))
        self._integral = self._integral or len(columns) > 0

    def set_costs(self, columns: Array, cost: ArrayLike) -> None:
        count = len(columns)
        _require(self._highs.changeColsCost(count, _indices(columns), _floats(cost, count)))

    def set_bounds(self, columns: Array, lower: ArrayLike, upper: ArrayLike) -> None:
        count = len(columns)
        bounds = _floats(lower, count), _floats(upper, count)
        _require(self._highs.changeColsBounds(count, _indices(columns), *bounds))

    def solve(self, deadline: float | None = None) -> Answer | None:
        """The best solution found, or None if there is none: infeasible, or HiGHS gave up.

        Raises OutOfTime at the deadline, unless an integer program has a solution by then.
        """
        require_time(deadline)
        highs, statuses = self._highs, highspy.HighsModelStatus
        left = INFINITY if deadline is None else max(deadline - time.monotonic(), 0.0)
        self.configure(time_limit=left + (0.0 if self._integral else highs.getRunTime()))
        if self._integral or highs.getNumNz() > _QUICK_ENTRIES:
            self._run_interruptibly()
        else:
            self._run()
        status = highs.getModelStatus()
        optimal = status in (statuses.kOptimal, statuses.kModelEmpty)
        feasible = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        if optimal or (self._integral and feasible):
            solution = highs.getSolution()
            values, duals = np.array(solution.col_value), np.array(solution.row_dual)
            return Answer(highs.getObjectiveValue(), values, duals, optimal)
        if status == statuses.kTimeLimit:
            raise OutOfTime
        return None

    def basis(self) -> Array | None:
        """The basic variables after a linear solve: a column, or -1 - row for a row's slack."""
        status, variables = self._highs.getBasicVariables()
        return None if status == highspy.HighsStatus.kError else np.array(variables, np.int64)

    def basic_duals(self, cost: Array) -> Array:
        """The duals that the last basis would have if the variables of `basis` had these costs."""
        status, duals = self._highs.getBasisTransposeSolve(_floats(cost, len(cost)))
        _require(status)
        return np.array(duals)

    def _run(self) -> None:
        """HiGHS keeps a scheduler for each thread, and refuses one that others sized otherwise."""
        highspy.Highs.resetGlobalScheduler(False)
        try:
            self._highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(False)

    def _run_interruptibly(self) -> None:
        """Python handles signals only between its own steps, so HiGHS gets a thread of its own."""
        highs, stop = self._highs, Event()

        def poll(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        hooks = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt
        for hook in hooks:
            hook.subscribe(poll)
        worker = ThreadPoolExecutor(1)
        try:
            running = worker.submit(self._run)
            while not wait([running], _POLL_SECONDS).done:
                pass
            running.result()
        finally:
            stop.set()
            worker.shutdown(wait=False)
        for hook in hooks:
            hook.unsubscribe(poll)


def _floats(values: ArrayLike, count: int) -> Array:
    return np.ascontiguousarray(np.broadcast_to(np.asarray(values, np.float64), count))


def _indices(values: ArrayLike) -> Array:
    return np.asarray(values, np.int32)


def _require(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a program; please report this")

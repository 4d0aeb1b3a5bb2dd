"""Linear programs on HiGHS. It works in floating point, so it only ever proposes."""

import time
from dataclasses import dataclass
from threading import Event, Thread
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.deadline import OutOfTime, require_time

INFINITY = highspy.kHighsInf

_QUICK_ENTRIES = 20_000  # a linear program this small ends before Ctrl-C would seem ignored
_POLL_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class Answer:
    """The reduced cost of a column is its cost less the sum of entry times dual."""

    values: Array
    duals: Array  # of the rows


class Program:
    """Minimise cost . x within bounds on x and on the rows. A change keeps the last basis."""

    def __init__(self, **options: Any) -> None:
        self._highs = highspy.Highs()
        self.configure(**{"output_flag": False, "threads": 1, **options})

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
        self, cost: ArrayLike, lower: ArrayLike = 0.0, upper: ArrayLike = INFINITY
    ) -> Array:
        """New variables, in no row yet. Returns their indices."""
        count, nothing = np.size(cost), np.zeros(0, np.int32)
        index = self.shape[1] + np.arange(count)
        vectors = (_floats(vector, count) for vector in (cost, lower, upper))
        starts = np.zeros(count, np.int32)
        _require(self._highs.addCols(count, *vectors, 0, starts, nothing, np.zeros(0)))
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

    def set_costs(self, columns: Array, cost: ArrayLike) -> None:
        count = len(columns)
        _require(self._highs.changeColsCost(count, _indices(columns), _floats(cost, count)))

    def set_bounds(self, columns: Array, lower: ArrayLike, upper: ArrayLike) -> None:
        count = len(columns)
        bounds = _floats(lower, count), _floats(upper, count)
        _require(self._highs.changeColsBounds(count, _indices(columns), *bounds))

    def start_at(self, is_basic: Array, has_basic_slack: Array) -> None:
        """Start from a basis, as a mask of the columns and one of the rows. Others are at 0."""
        basis, kinds = highspy.HighsBasis(), highspy.HighsBasisStatus
        statuses = np.array([kinds.kLower, kinds.kBasic], object)
        basis.col_status = statuses[is_basic.astype(np.int64)].tolist()
        basis.row_status = statuses[has_basic_slack.astype(np.int64)].tolist()
        basis.alien = False
        _require(self._highs.setBasis(basis))

    def solve(self, deadline: float | None = None) -> Answer | None:
        """An optimum, or None: the program is infeasible, or HiGHS gave up.

        Raises OutOfTime at the deadline.
        """
        require_time(deadline)
        highs, statuses = self._highs, highspy.HighsModelStatus
        left = INFINITY if deadline is None else max(deadline - time.monotonic(), 0.0)
        self.configure(time_limit=left + highs.getRunTime())
        self._run_apart()
        status = highs.getModelStatus()
        if status in (statuses.kOptimal, statuses.kModelEmpty):
            solution = highs.getSolution()
            return Answer(np.array(solution.col_value), np.array(solution.row_dual))
        if status == statuses.kTimeLimit:
            raise OutOfTime
        return None

    def basis(self) -> Array | None:
        """The basic variables after a solve: a column, or -1 - row for a row's slack."""
        status, variables = self._highs.getBasicVariables()
        return None if status == highspy.HighsStatus.kError else np.array(variables, np.int64)

    def basic_duals(self, cost: Array) -> Array:
        """The duals that the last basis would have if the variables of `basis` had these costs."""
        status, duals = self._highs.getBasisTransposeSolve(_floats(cost, len(cost)))
        _require(status)
        return np.array(duals)

    def _run(self) -> None:
        self._highs.run()

    def _run_apart(self) -> None:
        """Run on a thread of its own, for two reasons.

        HiGHS keeps a scheduler for each thread. The caller's may be sized otherwise, or be at work
        if we are inside a callback. And Python handles Ctrl-C only between its own steps.
        """
        highs, stop, done = self._highs, Event(), Event()
        failures: list[Exception] = []

        def poll(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        def work() -> None:
            try:
                self._run()
            except Exception as error:
                failures.append(error)
            finally:
                done.set()

        is_long = highs.getNumNz() > _QUICK_ENTRIES
        hooks = (highs.cbSimplexInterrupt, highs.cbIpmInterrupt) if is_long else ()
        for hook in hooks:
            hook.subscribe(poll)
        try:
            try:
                Thread(target=work, daemon=False).start()
            except RuntimeError:  # Python is shutting down, so no other solve is to come
                work()
            while not done.wait(_POLL_SECONDS):
                pass
        finally:
            stop.set()
        for hook in hooks:
            hook.unsubscribe(poll)
        if failures:
            raise failures[0]


def _floats(values: ArrayLike, count: int) -> Array:
    return np.ascontiguousarray(np.broadcast_to(np.asarray(values, np.float64), count))


def _indices(values: ArrayLike) -> Array:
    return np.asarray(values, np.int32)


def _require(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a program; please report this")

"""Flows between staircase walls, each a lower bound for one direction (`proofs/minimum-cut.md`)."""

import numpy as np

from exactmmn.checker.bounds.certificate import (
    Refuted,
    confirm,
    entries,
    indices,
    members,
    numbers,
)
from exactmmn.checker.bounds.staircases import upper_staircases
from exactmmn.geometry.ball import change_frame
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.numbers.arrays.ranks import both_orders, small_keys
from exactmmn.numbers.arrays.scale import encode, total
from exactmmn.numbers.fields.field import Number
from exactmmn.problem import Problem
from exactmmn.progress import status

THEOREM = (
    "the staircase table and the minimum cut (proofs/staircase-table.md, proofs/minimum-cut.md)"
)
KINDS = ("all", "direction")


def verify(data: object, problem: Problem) -> Number:
    """max OPT_k and sum OPT_k / 2 are lower bounds, over any set of directions."""
    bounds: dict[int, Number] = {}
    for flow in entries(data, "flows"):
        k, stated, *arcs = members(flow, "direction", "bound", "from", "to", "amount")
        indices([k], "direction", problem.ball.directions)
        if k in bounds or problem.direction not in (None, k):
            raise Refuted(f"direction {k} is listed twice, or is not the one that was solved")
        status(f"checking the flow of direction {k}")
        try:
            names = 2 * len(problem.terminals)
            source, sink = indices(arcs[0], "from", names), indices(arcs[1], "to", names)
            bound = _bound(problem, k, source, sink, numbers(arcs[2], "amount"))
            bounds[k] = confirm(stated, bound)
        except Refuted as error:
            raise Refuted(f"direction {k}: {error}") from None
    if not bounds:
        raise Refuted("no direction is listed")
    return max(*bounds.values(), sum(bounds.values()) / 2)


def _bound(problem: Problem, k: int, source: Array, sink: Array, amounts: Column) -> Number:
    if not len(source) == len(sink) == len(amounts):
        raise Refuted("from, to and amount differ in length")
    placed, n = change_frame(problem.ball, problem.terminals, None, k), len(problem.terminals)
    scale, (x, y, amount) = encode([placed.x, placed.y, amounts], 64 * n + len(amounts))
    by_x, by_y = both_orders(*small_keys(x), *small_keys(y))
    widths, heights = np.diff(x[by_y]), np.diff(y[by_x])  # of strips, where they are positive

    upper, lower = (
        upper_staircases(x, y, by_x, by_y),
        upper_staircases(-x, -y, by_x[::-1], by_y[::-1]),
    )
    is_upper = np.repeat([True, False], [len(upper.leader), len(lower.leader)])
    column = np.concatenate([upper.column, n - 2 - lower.column])
    row = np.concatenate([upper.row, n - 2 - lower.row])
    f = np.concatenate([upper.cost, lower.cost], axis=2)
    gain_v, gain_h = f[0, 0] - f[1, 0], f[0, 0] - f[0, 1]
    overlap = f[1, 1] + f[0, 0] - f[1, 0] - f[0, 1]

    named = np.full(2 * n, -1)
    named[np.concatenate([2 * upper.leader, 2 * lower.leader + 1])] = np.arange(len(row))
    i, j = named[source], named[sink]
    _require((i >= 0) & (j >= 0), "names no staircase")
    _require(amount > 0, "has no positive amount")
    on_v = is_upper[i] & ~is_upper[j] & (column[i] == column[j]) & (row[i] < row[j])
    on_h = ~is_upper[i] & is_upper[j] & (row[i] == row[j]) & (column[j] < column[i])
    _require((i == j) | on_v | on_h, "joins two staircases that are not in conflict")

    def load(staircase: Array, carried: Array) -> Array:
        loads = np.zeros(len(row), amount.dtype)
        np.add.at(loads, staircase, carried)
        return loads

    _require((load(i, amount * (i == j)) <= overlap)[i], "is past its staircase's overlap")
    _require((load(i, amount) <= np.where(is_upper, gain_v, gain_h))[i], "overloads its source")
    _require((load(j, amount) <= np.where(is_upper, gain_h, gain_v))[j], "overloads its sink")
    strips = total(widths[widths > 0]) + total(heights[heights > 0])
    return scale.number(strips + total(f[0, 0] - gain_v - gain_h) + total(amount))


def _require(holds: Array, fault: str) -> None:
    if not holds.all():
        raise Refuted(f"arc {np.argmin(holds)} {fault}")

"""The part `flows`: the staircases of each direction, and what flows through their walls."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from exactmmn.checker.bounds.certificate import numbers
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.arrays.ranks import both_orders, inverse, last_before
from exactmmn.witness.plane import Plane
from exactmmn.witness.plans import counted
from exactmmn.witness.quadratic import ZERO, Quadratic
from exactmmn.witness.routes import Routes


def by_flows(routes: Routes, part: Sequence[Mapping[str, Any]]) -> str:
    plane, k = routes.plane, routes.problem.direction
    flows = {flow["direction"]: flow for flow in part}
    directions = range(plane.directions) if k is None else [k]
    listed = [_staircases(plane, flows[j]) if j in flows else [] for j in directions]
    return "flows " + counted([counted(stairs, "\n") for stairs in listed], "\n")


def _staircases(plane: Plane, flow: Mapping[str, Any]) -> list[str]:
    carried: dict[tuple[int, int], Quadratic] = defaultdict(lambda: ZERO)  # by name and wall
    amounts = plane.numbers(numbers(flow["amount"], "amount"))
    for source, sink, amount in zip(flow["from"], flow["to"], amounts, strict=True):
        if source != sink:  # an upper staircase, of even name, sends through its first wall
            carried[source, source % 2] += amount
            carried[sink, source % 2] += amount

    by_x, by_y = both_orders(*(plane.levels(flow["direction"], axis) for axis in (0, 1)))
    vertical, horizontal = _strips(inverse(by_y)[by_x]), _strips(inverse(by_x)[by_y])
    listed = []
    for is_lower, step in enumerate((1, -1)):
        for (column, row), members in _members(by_x[::step], by_y[::step]).items():
            if is_lower:
                column, row = len(by_x) - 2 - column, len(by_x) - 2 - row
            name = 2 * members[0][0] + is_lower
            places = counted([f"{i + 1} {j + 1}" for _, i, j in members])
            listed.append(
                f"{1 - is_lower} {vertical[column]} {horizontal[row]} {places} "
                f"{carried.get((name, 0), 0)} {carried.get((name, 1), 0)}"
            )
    return listed


def _strips(other_rank: Array) -> list[int]:
    """The number of the strip in each gap of an order, counted from the last."""
    return np.cumsum((np.diff(other_rank) > 0)[::-1])[::-1].tolist()


def _members(by_x: Array, by_y: Array) -> dict[tuple[int, int], list[tuple[int, int, int]]]:
    """For the column and row of each upper staircase, its terminals with their two ranks."""
    rank_x, rank_y = inverse(by_x), inverse(by_y)
    a, b = last_before(by_x, rank_y), last_before(by_y, rank_x)
    inside = (a >= 0) & (rank_x > rank_x[a] + 1) & (rank_y > rank_y[b] + 1)
    terminals = by_x[inside[by_x]]
    columns = rank_x[a], rank_y[b], np.arange(len(a)), rank_x, rank_y
    groups = defaultdict(list)
    for column, row, t, i, j in np.stack(columns, 1)[terminals].tolist():
        groups[column, row].append((t, i, j))
    return groups

"""A network cut into units that can be routed again one by one: strips and staircases.

The network is valid as long as each strip has a path and each staircase terminal reaches one of its
far walls (`proofs/generating-pairs.md`), so no unit relies on the route of another.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from exactmmn.numbers.arrays.column import Array
from exactmmn.solvers.plan import Plan, Switched

_PART = 20  # terminals of a staircase that are routed together
_NEIGHBOURS = 2  # a switch may move to the ends of this many strips on either side


class Run(NamedTuple):
    """A segment of frame k: horizontal if `axis` is 0, and at y = `line`; otherwise vertical."""

    k: int
    axis: int
    line: int
    low: int
    high: int


class Route(NamedTuple):
    """A grid to cross from its first corner: to the opposite corner, or else to either far side."""

    k: int
    x: list[int]
    y: list[int]
    to_corner: bool


@dataclass(eq=False)
class Unit:
    routes: list[Route]  # none if the unit has no choice
    runs: list[Run]
    terminals: list[int]  # units that share one belong in the same window

    def size(self) -> int:
        return sum(len(route.x) * len(route.y) for route in self.routes)

    def spare_length(self) -> int:
        """The most that it could save: a strip its switch, and a staircase all."""
        line = self.runs[0].axis if self.routes[0].to_corner else None
        return sum(run.high - run.low for run in self.runs if run.axis != line)


def units_of(plans: Mapping[int, Plan]) -> list[Unit]:
    units: list[Unit] = []
    for k, plan in plans.items():
        stairs = plan.staircases
        rows = _strips(k, 0, plan.horizontal, stairs.row, stairs.column)
        columns = _strips(k, 1, plan.vertical, stairs.column, stairs.row)
        units += [*rows.values(), *columns.values()]
        units += _staircases(k, plan, columns, rows)
    return units


def _strips(
    k: int, axis: int, switched: Switched, strip: Array, crossing: Array
) -> dict[int, Unit]:
    """The strips along one axis, by row. A staircase of `strip[i]` stands at `crossing[i]`."""
    strips = switched.strips
    x, y = strips.frame.x.at.tolist(), strips.frame.y.at.tolist()
    order = strips.frame.y.order.tolist()
    wanted: dict[int, list[int]] = {}
    for row, wall in zip(strip.tolist(), strips.frame.x.ranked(crossing).tolist(), strict=True):
        wanted.setdefault(row, []).append(wall)
    units = {}
    for row, switch in zip(strips.row.tolist(), switched.switch.tolist(), strict=True):
        p, q = order[row : row + 2]
        runs = [
            Run(k, axis, y[p], x[p], switch),
            Run(k, 1 - axis, switch, y[p], y[q]),
            Run(k, axis, y[q], switch, x[q]),
        ]
        nearby = [x[t] for t in order[max(row - _NEIGHBOURS, 0) : row + _NEIGHBOURS + 2]]
        stops = {at for at in [switch, *nearby, *wanted.get(row, [])] if x[p] <= at <= x[q]}
        grid = sorted(stops), [y[p], y[q]]
        has_choice = x[p] < x[q] and y[p] < y[q]
        route = Route(k, grid[axis], grid[1 - axis], True)
        units[row] = Unit([route] * has_choice, runs, [p, q])
    return units


def _staircases(
    k: int,
    plan: Plan,
    columns: dict[int, Unit],
    rows: dict[int, Unit],
) -> Iterator[Unit]:
    """The first splits of a long staircase stay, and are the walls of the parts between them."""
    stairs = plan.staircases
    x, y = (axis.at[stairs.members].tolist() for axis in (stairs.frame.x, stairs.frame.y))
    members, end_x, end_y = stairs.members.tolist(), plan.ends.x.tolist(), plan.ends.y.tolist()
    stays = (plan.ends.among > _PART).tolist()
    walls = (*stairs.walls(False, False), *stairs.walls(True, True))
    table = (stairs.first, stairs.first + stairs.size, stairs.column, stairs.row, *walls)
    for first, stop, column, row, far_x, far_y, near_x, near_y in zip(
        *(array.tolist() for array in table), strict=True
    ):
        for is_fixed, part in groupby(range(first, stop), stays.__getitem__):
            own = list(part)
            left = far_x if is_fixed or own[0] == first else x[own[0] - 1]
            bottom = far_y if is_fixed or own[-1] + 1 == stop else y[own[-1] + 1]
            runs = [Run(k, 0, y[i], *sorted((x[i], end_x[i]))) for i in own]
            runs += [Run(k, 1, x[i], *sorted((y[i], end_y[i]))) for i in own]
            # A run that ends on a near wall goes on along that strip, so the unit holds that too.
            if riders := [y[i] for i in own if end_x[i] == near_x]:
                runs += _clipped(columns[column].runs, 1, far_x, bottom, riders[0])
            if riders := [x[i] for i in own if end_y[i] == near_y]:
                runs += _clipped(rows[row].runs, 0, far_y, left, riders[-1])
            if is_fixed:
                yield Unit([], runs, [])
                continue
            xs, ys = [near_x, *(x[i] for i in own)], [near_y, *(y[i] for i in own)]
            routes = [Route(k, _side(xs, x[i], left), _side(ys, y[i], bottom), False) for i in own]
            strips = columns[column].terminals + rows[row].terminals
            yield Unit(
                routes, runs, [members[i] for i in own] + strips * (len(own) == stop - first)
            )


def _clipped(path: list[Run], axis: int, far: int, wall: int, rider: int) -> list[Run]:
    """The part of a strip's path from a rider to the other wall, less what lies on the far side."""
    low, high = sorted((wall, rider))
    along = [run for run in path if run.axis == axis and run.line != far]
    switch = [run for run in path if run.axis != axis and low <= run.line <= high]
    return switch + [r._replace(low=max(low, r.low), high=min(high, r.high)) for r in along]


def _side(own: list[int], start: int, wall: int) -> list[int]:
    """The lines of a staircase in one of its boxes, from the terminal to a wall."""
    low, high = sorted((start, wall))
    return sorted({wall, *(at for at in own if low <= at <= high)}, reverse=start > wall)

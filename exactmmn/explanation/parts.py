"""The decomposition of one direction in the user's own coordinates, for reading and drawing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.geometry.ball import Ball, change_frame
from exactmmn.geometry.points import Points
from exactmmn.listing import Listed, Listing
from exactmmn.numbers.arrays.column import Array
from exactmmn.numbers.fields.field import Number, Point, Segment
from exactmmn.problem import Problem
from exactmmn.solvers.cut import optima
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.paper import completions, side_staircases
from exactmmn.solvers.plan import Switched


@dataclass(frozen=True)
class Strip:
    """Two terminals that are neighbours in x order (vertical) or in y order, and that rise."""

    start: Point
    end: Point
    vertical: bool
    degenerate: bool  # both terminals lie on one of its sides
    extent: Number  # its height if vertical, else its width
    switch: Segment  # where its path crosses from one side to the other


@dataclass(frozen=True)
class Crossing:
    vertical: Strip
    horizontal: Strip


@dataclass(frozen=True)
class Staircase:
    crossing: Crossing
    upper: bool
    terminals: tuple[Point, ...]  # falling from left to right
    origin: Point  # the corner of the crossing that faces the terminals


@dataclass(frozen=True, kw_only=True, repr=False)
class Parts(Listed):
    """One direction taken apart. "Horizontal" means along b_k, and "vertical" along b_(k+1)."""

    ball: Ball
    direction: int
    terminals: Points
    strips: tuple[Strip, ...]  # with the switches of the optimal network
    crossings: tuple[Crossing, ...]  # those that own a staircase or end a strip
    staircases: tuple[Staircase, ...]
    generating_pairs: tuple[tuple[Point, Point], ...]  # Lemma 3.6
    lambda_h: Number
    lambda_v: Number
    completions: Mapping[str, Number] = field(hash=False)  # lower, upper, left and right
    optimum: Number
    segments: tuple[Segment, ...]  # an optimal network of this direction
    listing: Listing | None = field(default=None, compare=False)


def instance_of(parts: Parts) -> Instance:
    return Instance.of(Problem(parts.ball, parts.terminals, parts.direction))


def parts_of(instance: Instance, k: int) -> Parts:
    """The instance must be that of direction k alone."""
    number, terminals = instance.scale.number, list(instance.terminals)
    sides = completions(side_staircases(instance.frames[k]))
    optimum = optima(instance)[k]
    plan = optimum.plan()
    across, up = plan.horizontal, plan.vertical
    rows, columns = (
        strips_of(instance, across, terminals, False),
        strips_of(instance, up, terminals, True),
    )
    staircases = _staircases(instance, optimum.staircases, columns, rows, terminals)

    places = set(
        zip(optimum.staircases.column.tolist(), optimum.staircases.row.tolist(), strict=True)
    )
    for strips, step in (across.strips, 1), (up.strips, -1):
        other = strips.frame.x
        for crossing in strips.last_crossing(), other.rank[other.after[strips.start]] - 1:
            places.update(
                p[::step] for p in zip(crossing.tolist(), strips.row.tolist(), strict=True)
            )
    pairs = [(strip.start, strip.end) for strip in (*rows.values(), *columns.values())]
    for staircase in staircases:
        base = staircase.crossing.horizontal
        pairs += [
            (base.start, t) if staircase.upper else (t, base.end) for t in staircase.terminals
        ]
    return Parts(
        ball=instance.ball,
        direction=k,
        terminals=instance.terminals,
        strips=(*rows.values(), *columns.values()),
        crossings=tuple(Crossing(columns[i], rows[j]) for i, j in sorted(places)),
        staircases=staircases,
        generating_pairs=tuple(dict.fromkeys(pairs)),
        lambda_h=number(across.strips.extent()),
        lambda_v=number(up.strips.extent()),
        completions={name: number(side.length) for name, side in sides.items()},
        optimum=number(optimum.length),
        segments=tuple(instance.network({k: plan.runs()}).segments()),
    )


def in_plane(instance: Instance, x: Array, y: Array) -> Points:
    """The points that have these encoded coordinates in the instance's one frame."""
    placed = Points(instance.scale.column(x), instance.scale.column(y))
    return change_frame(instance.ball, placed, instance.direction, None)


def strips_of(
    instance: Instance, switched: Switched, terminals: list[Point], vertical: bool
) -> dict[int, Strip]:
    strips, step = switched.strips, -1 if vertical else 1
    x, y = strips.frame.x.at, strips.frame.y.at
    low, high = (
        in_plane(instance, *(switched.switch, y[t])[::step]) for t in (strips.start, strips.end)
    )
    extents = instance.scale.column(x[strips.end] - x[strips.start]).numbers()
    table = zip(strips.row.tolist(), strips.start, strips.end, extents, low, high, strict=True)
    return {
        row: Strip(terminals[p], terminals[q], vertical, bool(y[p] == y[q]), extent, (u, v))
        for row, p, q, extent, u, v in table
    }


def _staircases(
    instance: Instance,
    found: Staircases,
    columns: dict[int, Strip],
    rows: dict[int, Strip],
    terminals: list[Point],
) -> tuple[Staircase, ...]:
    origins = in_plane(instance, *found.walls(True, True))
    groups = np.split(found.members, found.first)[1:]
    table = zip(
        found.column.tolist(), found.row.tolist(), found.sign.tolist(), groups, origins, strict=True
    )
    return tuple(
        Staircase(
            Crossing(columns[i], rows[j]),
            sign > 0,
            tuple(terminals[t] for t in group[::sign]),
            origin,
        )
        for i, j, sign, group, origin in table
    )

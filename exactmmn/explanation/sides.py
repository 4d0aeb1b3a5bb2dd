"""One side network and its completion: what Algorithm 1 of the paper chooses, and why."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from exactmmn.decomposition.staircases import Staircases
from exactmmn.decomposition.strips import Strips
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Parts, Strip, in_plane, instance_of, strips_of
from exactmmn.explanation.table import Table
from exactmmn.geometry.points import Segments
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.solvers.instance import Instance
from exactmmn.solvers.paper import SIDES, Completion
from exactmmn.solvers.plan import Switched

SideName = Literal["lower", "upper", "left", "right"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Side:
    """In the paper, lower and upper are S^h_1 and S^h_2, and right and left S^v_1 and S^v_2."""

    explanation: Parts
    name: str
    network: Segments  # that side of every horizontal strip, or of every vertical one
    extent: Number  # its length: Lambda_h or Lambda_v
    strips: tuple[Strip, ...]  # those of the explanation, with the switches of this completion
    tables: tuple[Table, ...]  # a staircase here may also hold the end of a strip (line 7)
    segments: Segments  # the completion, the side network included
    length: Number  # Lambda_h + Lambda_v + the lengths of the tables

    def __repr__(self) -> str:
        return f"<Side: {self.name}, of direction {self.explanation.direction}>"


def side_of(parts: Parts, name: str | None = None) -> Side:
    """By default, the first side whose completion is shortest."""
    if name is None:
        name = min(parts.completions, key=parts.completions.__getitem__)
    elif not isinstance(name, str) or name not in SIDES:
        raise InputError(f"unknown side {quote(name)}; use {', '.join(SIDES)}")
    instance, k, move = instance_of(parts), parts.direction, SIDES[name]
    frame, terminals = instance.frames[k], list(parts.terminals)
    completion = Completion.of(Staircases.of(move(frame), with_strip_ends=True))
    network, switches = instance.network({k: move(completion.sides())}), move(completion.switches())
    rows = strips_of(instance, Switched(Strips.of(frame), switches.x), terminals, False)
    columns = strips_of(
        instance, Switched(Strips.of(frame.transposed()), switches.y), terminals, True
    )
    return Side(
        explanation=parts,
        name=name,
        network=network.segments(),
        extent=network.length,
        strips=(*rows.values(), *columns.values()),
        tables=_tables(instance, k, name, completion, terminals),
        segments=instance.network({k: move(completion.runs())}).segments(),
        length=instance.scale.number(completion.length),
    )


def _tables(
    instance: Instance, k: int, name: str, completion: Completion, terminals: list[Point]
) -> tuple[Table, ...]:
    found, mirrored = completion.staircases, name in ("left", "right")
    turn = -1 if name in ("upper", "right") else 1
    x, y = found.walls(*completion.near_walls())[:: -1 if mirrored else 1]
    corners, groups = in_plane(instance, turn * x, turn * y), np.split(found.members, found.first)
    return tuple(
        Table(
            ball=instance.ball,
            direction=k,
            terminals=tuple(terminals[t] for t in group),
            corner=corner,
            upper=sign == turn,
            mirrored=mirrored,
        )
        for sign, group, corner in zip(found.sign.tolist(), groups[1:], corners, strict=True)
    )

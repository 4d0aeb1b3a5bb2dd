"""The frame of a direction for the page: every coordinate is a rank in one of two exact lists."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactmmn.geometry.ball import Ball, change_frame, in_frame
from exactmmn.geometry.network import Network
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column, align, combine
from exactmmn.numbers.arrays.ranks import levels
from exactmmn.numbers.arrays.scale import encode
from exactmmn.numbers.fields.field import Field, Point, Segment
from exactmmn.pictures.viewport import exponent_of, extremes, floats

_SMALLEST_FAULT = 100  # it is drawn no smaller than 10 to minus this


@dataclass(frozen=True)
class Placement:
    """Floats measure from the anchor, so a fault there keeps its detail however small it is."""

    anchor: Point
    exponent: int

    @staticmethod
    def of(ball: Ball, terminals: Points, fault: Segment | None) -> "Placement":
        placed = change_frame(ball, terminals, None, 0)
        size = max(high - low for low, high in map(extremes, (placed.x, placed.y)))
        if fault is None:
            return Placement(terminals[0], exponent_of(size or mpq(1)))
        small = ball.distance(*fault) or mpq(1)
        exponent = min(exponent_of(max(size, small)), exponent_of(small) + _SMALLEST_FAULT)
        return Placement(fault[0], exponent)


@dataclass(frozen=True, eq=False)
class Grid:
    """The distinct x and y of one frame, in order, and the ranks in them of all that is shown."""

    ball: Ball
    direction: int
    x: Column
    y: Column
    terminals: tuple[Array, Array]
    stray: tuple[Array, Array]  # the ends of segments that follow no line of a frame
    networks: Mapping[str, dict[str, list[int]]]

    @staticmethod
    def of(
        ball: Ball, k: int, terminals: Points, networks: Mapping[str, Network], stray: Points
    ) -> "Grid":
        points = [change_frame(ball, group, None, k) for group in (terminals, stray)]
        xs, ys = [group.x for group in points], [group.y for group in points]
        for network in networks.values():
            across, up = network.families[k], network.verticals(k)
            xs += [up.line, across.start, across.end]
            ys += [across.line, up.start, up.end]
        (x, u), (y, v) = _ranked(xs), _ranked(ys)
        lines = {
            name: {
                "horizontal": rows(v[i], u[i + 1], u[i + 2]),
                "vertical": rows(u[i], v[i + 1], v[i + 2]),
            }
            for name, i in zip(networks, range(2, len(xs), 3), strict=True)
        }
        return Grid(ball, k, x, y, (u[0], v[0]), (u[1], v[1]), lines)

    def data(self, placement: Placement) -> dict[str, Any]:
        x, y = align([self.x, self.y])
        anchor = in_frame(self.ball, self.direction, placement.anchor)
        # Enough for the decimal of a number whose terms cancel far down. The script sees if not.
        bits = 4 * max(x.height, y.height).bit_length() + 256
        drawn = []
        for column, origin in zip((x, y), anchor, strict=True):
            ones = Column((np.ones(len(column), np.int64),))
            drawn.append(floats(combine((mpq(1), column), (-origin, ones)), placement.exponent))
        return {
            "x": drawn[0].tolist(),
            "y": drawn[1].tolist(),
            "exact": _integers(x, y, bits),
            "toPlane": self._to_plane(x, bits),
            "terminals": rows(*self.terminals),
            "stray": rows(*self.stray),
            **self.networks,
        }

    def _to_plane(self, like: Column, bits: int) -> dict[str, Any]:
        """Where each basis element lands as an x of the frame, and then as a y."""
        degree = like.field.degree
        units = np.eye(2 * degree, dtype=np.int64)
        basis = Points(*(Column(tuple(half), 1, like.field) for half in np.split(units, 2)))
        images = change_frame(self.ball, basis, self.direction, None)
        x, y = align([images.x, images.y])
        return _integers(x, y, bits)


def rows(*columns: Array) -> list[int]:
    """The entries of the columns, row after row, in one flat list."""
    return np.column_stack(columns).ravel().tolist()


def _ranked(columns: list[Column]) -> tuple[Column, list[Array]]:
    """The distinct values in order, and the ranks of each column among them."""
    values = Column.concatenate(columns)
    ranks = levels(*encode([values])[1])
    distinct = values.take(np.unique(ranks, return_index=True)[1]).reduced()
    return distinct, np.split(ranks, np.cumsum([len(column) for column in columns[:-1]]))


def _integers(x: Column, y: Column, bits: int) -> dict[str, Any]:
    """Two aligned columns, as texts: JSON's numbers would be rounded when they are read."""

    def texts(column: Column) -> list[list[str]]:
        return [[str(mpq(value)) for value in part.tolist()] for part in column.parts]

    values = [1 << bits, *x.field.approximations(bits)[1:]]
    return {
        "basis": _terms(x.field),
        "values": [str(mpq(value)) for value in values],
        "denominator": str(mpq(x.denominator)),
        "x": texts(x),
        "y": texts(y),
    }


def _terms(field: Field) -> list[tuple[int, str]]:
    """The index and the name of each basis element, in the order in which the field writes them."""

    def compare(i: int, j: int) -> int:
        both = field.text([mpq(k in (i, j)) for k in range(field.degree)])
        return -1 if both == f"{field.names[i]} + {field.names[j]}" else 1

    return [(i, field.names[i]) for i in sorted(range(field.degree), key=cmp_to_key(compare))]

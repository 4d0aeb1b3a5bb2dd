"""A network in the nearest doubles, for Python tools that take nothing else."""

from typing import Any

import numpy as np

from exactmmn.errors import InputError
from exactmmn.geometry.points import Points
from exactmmn.numbers.arrays.column import Array, Column
from exactmmn.record import Record

_NAMES = ("x1", "y1", "x2", "y2")


def doubles(column: Column) -> Array:
    """Each number as its nearest double."""
    try:
        if column.field.degree > 1:
            return np.array(list(map(float, column.numbers())), float)
        if max(column.height, column.denominator) <= 2**53:  # both are exact, and so one rounding
            return column.parts[0].astype(float) / column.denominator
        return np.array([top / column.denominator for top in column.parts[0].tolist()], float)
    except OverflowError:
        raise InputError(
            "a number is past the range of floats; use the exact `segments` instead"
        ) from None


def positions(points: Points) -> list[tuple[float, float]]:
    return list(zip(doubles(points.x).tolist(), doubles(points.y).tolist(), strict=True))


def segment_table(result: Record) -> Array:
    p, q = result.segments.starts, result.segments.ends
    table = np.empty(len(p), [(name, float) for name in _NAMES])
    for name, column in zip(_NAMES, (p.x, p.y, q.x, q.y), strict=True):
        table[name] = doubles(column)
    return table


def parent_table(result: Record) -> Array:
    from exactmmn.exports.graph import parents_of

    nodes, parents = parents_of(result)
    kinds = [("id", int), ("x", float), ("y", float), ("parent", int), ("terminal", bool)]
    table = np.empty(len(nodes), kinds)
    table["id"], table["parent"] = np.arange(len(nodes)), parents
    table["x"], table["y"] = doubles(nodes.x), doubles(nodes.y)
    table["terminal"] = table["id"] < len(result.problem.terminals)
    return table


def geometry(result: Record) -> dict[str, Any]:
    ends = map(positions, (result.segments.starts, result.segments.ends))
    return {
        "type": "GeometryCollection",
        "geometries": [
            {"type": "MultiLineString", "coordinates": list(zip(*ends, strict=True))},
            {"type": "MultiPoint", "coordinates": positions(result.terminals)},
        ],
    }


def plain_graph(exact: Any) -> Any:
    """The same graph with only integers, floats, booleans and texts, which any format holds."""
    graph, number = type(exact)(**exact.graph), {point: i for i, point in enumerate(exact)}
    for point, (x, y) in zip(exact, positions(Points.of(list(exact))), strict=True):
        texts = {"x_exact": str(point[0]), "y_exact": str(point[1])}
        graph.add_node(number[point], x=x, y=y, **exact.nodes[point], **texts)
    edges = list(exact.edges(data="length"))
    lengths = doubles(Column.of([length for _, _, length in edges])).tolist()
    for (p, q, _), length in zip(edges, lengths, strict=True):
        graph.add_edge(number[p], number[q], length=length, weight=length)
    return graph

"""A network as Python programs hold it: a graph, a geometry, a data frame, or rows."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning, located, quote
from exactmmn.geometry.points import Points, Segments
from exactmmn.readers.names import named_axes
from exactmmn.readers.networks.columns import ASK_NAMES, IN_ORDER, from_columns, named_columns
from exactmmn.readers.networks.drawing import Drawing, confirmed, placed_points, with_setting
from exactmmn.readers.networks.geometries import from_geojson
from exactmmn.readers.python_tables import given_point, given_segments, plain_column, table_columns
from exactmmn.readers.shapes import is_geojson


def given_network(value: Any) -> Drawing:
    """Each kind is known by its attributes, so none of the libraries that make them is imported."""
    if isinstance(value, Segments):
        return Drawing(value)
    if is_geojson(document := getattr(value, "__geo_interface__", value)):
        return from_geojson(document)
    if hasattr(value, "nodes") and hasattr(value, "edges"):
        return _from_graph(value)
    if isinstance(value, Mapping):
        return _from_columns(list(map(str, value)), list(value.values()))
    if table := table_columns(value):
        return _from_columns(*table, getattr(value, "index", None))
    if not isinstance(value, Iterable) or isinstance(value, str | bytes) or np.isscalar(value):
        raise InputError(f"expected a result, a path, or a network, not {quote(value)}")
    return _from_rows(list(value) if getattr(value, "ndim", 1) else [value])


def _from_rows(rows: list[Any]) -> Drawing:
    first = rows[0] if rows else ()
    if is_geojson(getattr(first, "__geo_interface__", first)):
        return from_geojson([getattr(row, "__geo_interface__", row) for row in rows])
    if isinstance(first, Mapping) or len(getattr(first, "_fields", ())) > 2:
        records = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
        names = list(records[0])
        columns = [[r.get(n) if isinstance(r, Mapping) else None for r in records] for n in names]
        return _from_columns(list(map(str, names)), columns)
    return Drawing(given_segments([(r[:2], r[2:]) if _is_flat(r) else r for r in rows]))


def _is_flat(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.shape == (4,)
    return isinstance(row, list | tuple) and len(row) == 4


def _from_columns(names: list[str], columns: list[Any], labels: Any = None) -> Drawing:
    """`labels` are those of the rows, which the parents of a tree may refer to."""
    found = IN_ORDER if names == ["0", "1", "2", "3"] else named_columns(names)
    if found is None:
        raise InputError(f"the names {quote(', '.join(names))} make no segment; {ASK_NAMES}")
    if found.doubt:
        warnings.warn(f"{quote(', '.join(names))} {found.doubt}", InputWarning, stacklevel=6)
    if isinstance(first := columns[found.ends[0]], Mapping):  # as from DataFrame.to_dict()
        labels = list(first)
        columns = [
            [c[row] for row in labels] if isinstance(c, Mapping) and c.keys() == first.keys() else 0
            for c in columns
        ]
    columns = [*columns, labels]
    lengths = [
        len(c) if isinstance(c, Sized) and not isinstance(c, str | Mapping) else None
        for c in columns
    ]
    of_tree = () if found.parent is None else (found.parent, found.node, found.terminal)
    used = {lengths[at] for at in (*found.ends, *found.exact, *of_tree) if at is not None}
    if None in used or len(used) > 1:
        raise InputError("the coordinates must be columns of one length, with the same rows")
    found = found._replace(spare=[at for at in (*found.spare, -1) if lengths[at] in used])

    def cells(index: int) -> Sequence[Any]:
        return list(plain_column(columns[index]))

    def points(x: Sequence[Any], y: Sequence[Any]) -> Points:
        return placed_points(list(zip(x, y, strict=True)), _row)

    return from_columns(found, cells, points, _row)


def _row(index: int) -> str:
    return f"row {index}"


def _from_graph(graph: Any) -> Drawing:
    """Each edge is a straight segment."""
    nodes = list(graph.nodes(data=True))

    def place(index: int) -> str:
        return f"node {quote(nodes[index][0])}"

    given, exact, marks = [], [], []
    for index, (node, data) in enumerate(nodes):
        with located(place(index)):
            given.append(_position(node, data))
            is_ours = "x_exact" in data and "y_exact" in data
            exact.append((data["x_exact"], data["y_exact"]) if is_ours else given[-1])
            if (mark := data.get("terminal", False)) not in (True, False):
                raise InputError(f"terminal must be true or false, not {quote(repr(mark))}")
            marks.append(bool(mark))
    points = confirmed(placed_points(exact, place), Points.of(given), place)
    number = {node: index for index, (node, _) in enumerate(nodes)}
    ends = np.array([(number[u], number[v]) for u, v in graph.edges()], np.int64).reshape(-1, 2)
    segments = Segments(points.take(ends[:, 0]), points.take(ends[:, 1]))
    terminals = points.take(np.flatnonzero(marks)) if any(marks) else None
    return with_setting(Drawing(segments, terminals), graph.graph)


def _position(node: Any, data: Mapping[Any, Any]) -> Any:
    names = [name for name in data if isinstance(name, str)]
    if "pos" in data:
        position = data["pos"]
    elif axes := named_axes(names, advice="name the coordinates x and y"):
        position = data[names[axes[0]]], data[names[axes[1]]]
    elif isinstance(node, tuple):
        position = node
    else:
        raise InputError(
            'it has no position; give each node "x" and "y", or "pos" as in '
            'networkx.set_node_attributes(graph, pos, "pos")'
        )
    return given_point(position, limits.RESULT_DIGITS)

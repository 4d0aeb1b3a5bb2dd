"""A result for other tools: NetworkX, GeoJSON and CSV."""

import json
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from exactmmn.errors import InputError, InputWarning, quote
from exactmmn.files.atomic import PathLike, atomic_write
from exactmmn.geometry.ball import vertices_text
from exactmmn.geometry.points import Points
from exactmmn.numbers.expressions.convert import decimal_text
from exactmmn.numbers.fields.field import Number, Point
from exactmmn.record import CHOSEN_FORMAT, Record, wanted_keys

if TYPE_CHECKING:
    import networkx


def to_networkx(
    result: Record, *, max_crossings: int = 500_000, exact: bool = True
) -> "networkx.Graph":
    """The network as a graph whose nodes are exact points: terminals, ends and crossings.

    A node has the attribute `terminal`, and `name` if it has one. An edge has its exact `length`,
    and the same as `weight`. Crossings can be quadratic in number, so they are counted first, and
    too many are refused.

    With `exact=False` the nodes are 0, 1, 2 and so on, with the floats `x` and `y`, and lengths are
    floats. Such a graph can be drawn, and saved in any of NetworkX's formats.

    >>> import exactmmn as mmn
    >>> graph = to_networkx(mmn.solve([(0, 0), (2, 1)]))
    >>> len(graph), graph.nodes[2, 1]
    (3, {'terminal': True})
    """
    from exactmmn.exports.floats import plain_graph
    from exactmmn.exports.graph import record_graph

    _require_result(result)
    graph = record_graph(result, max_crossings)
    setting = _setting(Record.of(result.problem, []))  # its indices count distinct terminals
    if "pairs" in setting and not exact:  # GraphML holds no list
        setting["pairs"] = json.dumps(setting["pairs"])
    graph.graph.update(setting)
    return graph if exact else plain_graph(graph)


def export(result: Record, path: PathLike, *, parents: bool = False) -> None:
    """Write the segments as CSV (.csv), or the segments and terminals as GeoJSON (.geojson).

    Both give each coordinate twice: as a decimal that may be rounded, and exactly as text. With
    `parents`, the CSV of a tree with a root has a row for each node, with the row of its parent.

    >>> import exactmmn as mmn
    >>> export(mmn.solve([(0, 0), (2, 0)], root=(0, 0)), "tree.csv", parents=True)
    >>> from pathlib import Path
    >>> print(Path("tree.csv").read_text(), end="")
    id,x,y,parent,terminal,x_exact,y_exact
    0,0,0,-1,1,0,0
    1,2,0,0,1,2,0
    """
    _require_result(result)
    writer = require_export_format(path, parents)
    with atomic_write(path) as stream:
        stream.writelines(line.encode("ascii") for line in writer(result))


def require_export_format(
    path: PathLike, parents: bool = False
) -> Callable[[Record], Iterator[str]]:
    """The writer that the suffix names."""
    suffix = os.path.splitext(path)[1].lower() if isinstance(path, str | os.PathLike) else ""
    if parents:
        if suffix != ".csv":
            raise InputError(f"cannot export to {quote(path)}: a table of parents is a .csv file")
        return _parents_csv
    if suffix not in (".csv", ".geojson"):
        raise InputError(f"cannot export to {quote(path)}: the name must end in .csv or .geojson")
    return _csv if suffix == ".csv" else _geojson


def _require_result(result: object) -> None:
    if not isinstance(result, Record):
        raise InputError(f"expected a Result, not a {quote(type(result).__name__)}")


def _setting(result: Record) -> dict[str, Any]:
    """What `check` needs, besides terminals and segments, to read an export back."""
    setting: dict[str, Any] = {"ball": vertices_text(result.ball)}
    if wanted := wanted_keys(result):
        return {"format": CHOSEN_FORMAT} | setting | wanted
    return setting | ({} if result.direction is None else {"direction": result.direction})


def _decimal(number: Number) -> str:
    """An integer in full; else the nearest double or, past the range of doubles, 17 digits."""
    if (text := str(number)).lstrip("-").isdigit():
        return text
    try:
        value = float(number)
    except OverflowError:
        value = 0
    is_normal = sys.float_info.min <= abs(value) <= sys.float_info.max
    return repr(value) if is_normal else decimal_text(number, 16)


def _guarded(number: Number) -> str:
    """Exact text. In brackets, `-1/2` is no formula to a spreadsheet, and `1/2` no date."""
    text = str(number)
    return text if text.lstrip("-").isdigit() else f"({text})"


def _csv(result: Record) -> Iterator[str]:
    yield "x1,y1,x2,y2,x1_exact,y1_exact,x2_exact,y2_exact\n"
    for p, q in result.segments:
        yield ",".join([*map(_decimal, p + q), *map(_guarded, p + q)]) + "\n"


def _parents_csv(result: Record) -> Iterator[str]:
    from exactmmn.exports.graph import parents_of

    nodes, parents = parents_of(result)
    count = len(result.problem.terminals)
    yield "id,x,y,parent,terminal,x_exact,y_exact\n"
    for row, (p, parent) in enumerate(zip(nodes, parents, strict=True)):
        cells = row, *map(_decimal, p), parent, int(row < count), *map(_guarded, p)
        yield ",".join(map(str, cells)) + "\n"


def _geojson(result: Record) -> Iterator[str]:
    segments = result.segments
    points = Points.concatenate([result.terminals, segments.starts, segments.ends]).distinct()
    positions = {p: (_decimal(p[0]), _decimal(p[1])) for p in points}
    doubles = {(float(x), float(y)) for x, y in positions.values()}
    if len(doubles) < len(positions) or any(
        abs(c) > sys.float_info.max for p in doubles for c in p
    ):
        warnings.warn(
            "double precision cannot hold these points apart or in range, so a GeoJSON reader will "
            'see another network; the property "exact" has the true coordinates',
            InputWarning,
            stacklevel=3,
        )

    def position(point: Point) -> str:
        return "[{}, {}]".format(*positions[point])

    def feature(kind: str, shape: str, coordinates: str, exact: object, name: str = "") -> str:
        geometry = f'{{"type": "{shape}", "coordinates": {coordinates}}}'
        properties = json.dumps(
            {"kind": kind, "exact": exact} | ({"name": name} if name else {}), default=str
        )
        return f'{{"type": "Feature", "geometry": {geometry}, "properties": {properties}}}'

    yield json.dumps({"type": "FeatureCollection", **_setting(result)})[:-1] + ', "features": [\n'
    for p, q in segments:
        yield feature("segment", "LineString", f"[{position(p)}, {position(q)}]", (p, q)) + ",\n"
    names = result.names
    for index, p in enumerate(result.terminals):
        yield ",\n" * (index > 0) + feature(
            "terminal", "Point", position(p), p, names[index] if names else ""
        )
    yield "\n]}\n"

"""GeoJSON and WKT: lines are the network, and points are its terminals."""

from collections.abc import Iterable, Mapping
from itertools import chain, filterfalse, repeat
from typing import Any

import numpy as np

from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Segments
from exactmmn.readers.networks.drawing import Drawing, confirmed, placed_points, with_setting
from exactmmn.readers.numerals import Place
from exactmmn.readers.shapes import POINT, POLYGON, Shape, geojson_shapes, is_flat


def from_geojson(document: Any) -> Drawing:
    """Our own export also has the ball, the direction, and each coordinate exactly."""
    members = document if isinstance(document, Mapping) else {"features": document}
    shapes = list(geojson_shapes(document))
    features = members.get("features")
    exact = [_exact(features[s.place - 1], s) for s in shapes] if isinstance(features, list) else []
    drawing = from_shapes(shapes, lambda place: f"feature {place}", exact)
    return with_setting(drawing, members)


def from_shapes(shapes: Iterable[Shape], place: Place, exact: Iterable[Any] = ()) -> Drawing:
    """`exact` has, for each shape, its positions unrounded or None."""
    given: list[Any] = []
    unrounded: list[Any] = []
    places: list[int] = []
    starts: list[int] = []
    terminals: list[int] = []
    for shape, true in zip(shapes, chain(exact, repeat(None)), strict=False):
        try:
            _require_flat_chain(shape)
        except InputError as error:
            raise InputError(f"{place(shape.place)}: {error}") from None
        own = range(len(given), len(given) + len(shape.positions))
        if shape.kind == POINT:
            terminals += own
        else:
            starts += own[:-1]
        given += (tuple(position[:2]) for position in shape.positions)
        unrounded += true or given[own.start :]
        places += [shape.place] * len(own)

    def where(index: int) -> str:
        return place(places[index])

    points = placed_points(given, where)
    if unrounded != given:
        points = confirmed(placed_points(unrounded, where), points, where)
    first = np.array(starts, np.int64)
    segments = Segments(points.take(first), points.take(first + 1))
    return Drawing(segments, points.take(np.array(terminals)) if terminals else None)


def _require_flat_chain(shape: Shape) -> None:
    if shape.kind == POLYGON:
        raise InputError("a polygon is no part of a network; write its boundary as a line")
    if shape.kind != POINT and len(shape.positions) == 1:
        raise InputError("a line needs two positions or more")
    for position in filterfalse(is_flat, shape.positions):
        raise InputError(f"a position has the third coordinate {quote(position[2])}")


def _exact(feature: Any, shape: Shape) -> Any:
    properties = feature.get("properties")
    if not isinstance(properties, Mapping) or properties.get("kind") not in ("segment", "terminal"):
        return None
    if (exact := properties.get("exact")) is None:
        return None
    positions = [exact] if shape.kind == POINT else exact
    if not isinstance(positions, list) or len(positions) != len(shape.positions):
        raise InputError(f'feature {shape.place}: the property "exact" does not fit its geometry')
    return positions

"""GeoJSON (RFC 7946) and well-known text (WKT), taken apart into points, lines and polygons.

Shapely would round the coordinates to floats; here they stay as they were written.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.readers.numerals import pattern

POINT, LINE, POLYGON = "point", "line", "polygon"
WKT_TAG = (
    r"(?i:(?:SRID=\d+;\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|"
    r"GEOMETRYCOLLECTION)\s*+(ZM|Z|M)?\s*+(?=\(\s*[-+.\d(]|\(\s*[A-Z]{5}|EMPTY\b))"
)
_BRACKETS = r"\((?:[^()]++|" * 8 + "(?!)" + r")*+\)" * 8
WKT_WHOLE = rf"{WKT_TAG}(?:{_BRACKETS}|(?i:EMPTY))"  # finds the end, and checks nothing

# For each type: what it is made of, and how many lists enclose a position.
_TYPES = {
    "point": (POINT, 0),
    "multipoint": (POINT, 1),
    "linestring": (LINE, 1),
    "linearring": (LINE, 1),
    "multilinestring": (LINE, 2),
    "polygon": (POLYGON, 2),
    "multipolygon": (POLYGON, 3),
}
_MEMBERS = {"featurecollection": "features", "geometrycollection": "geometries"}


class Shape(NamedTuple):
    kind: str  # POINT for one or more points, LINE for one chain, POLYGON for one ring
    positions: Sequence[Sequence[Any]]  # each holds x, y and perhaps more
    place: int  # the number of its GeoJSON feature from 1, or where its WKT starts in the text
    name: str = ""


def is_flat(position: Sequence[Any]) -> bool:
    """Many programs write a height of 0 where they know none."""
    try:
        return len(position) < 3 or to_number(position[2]) == 0
    except InputError:
        return False


def is_geojson(value: object) -> bool:
    kind = value.get("type") if isinstance(value, Mapping) else None
    return isinstance(kind, str) and kind.lower() in (*_TYPES, *_MEMBERS, "feature")


def holds_shapes(value: Any) -> bool:
    """Whether it is GeoJSON, and not merely a record whose `type` is "point"."""
    return is_geojson(value) and bool(
        value.keys() & {*_MEMBERS.values(), "geometry", "coordinates"}
    )


def geojson_shapes(document: Any) -> Iterator[Shape]:
    """The shapes of a GeoJSON object, or of a list of them, in order."""
    is_collection = is_geojson(document) and document["type"].lower() == "featurecollection"
    features = document.get("features") if is_collection else document
    for place, feature in enumerate(features if _is_list(features) else [features], 1):
        try:
            yield from _geometry(feature, place)
        except InputError as error:
            raise InputError(f"feature {place}: {error}") from None


def _geometry(value: Any, place: int) -> Iterator[Shape]:
    if not is_geojson(value):
        raise InputError("it has no geometry" if value is None else "this is no GeoJSON geometry")
    name = value["type"].lower()
    if name == "feature":
        yield from _geometry(value.get("geometry"), place)
    elif name in _MEMBERS:
        for member in _listed(value.get(_MEMBERS[name])):
            yield from _geometry(member, place)
    else:
        kind, depth = _TYPES[name]
        coordinates = _listed(value.get("coordinates"))
        if coordinates:
            yield from _parts(kind, coordinates if depth else [coordinates], depth, place)


def _parts(kind: str, lists: Any, depth: int, place: int) -> Iterator[Shape]:
    if depth > 1:
        for member in _listed(lists):
            yield from _parts(kind, member, depth - 1, place)
        return
    for position in _listed(lists):
        if len(_listed(position)) < 2 or any(map(_is_list, position)):
            raise InputError("a position must be a list of two or more numbers")
    yield Shape(kind, lists, place)


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def _listed(value: Any) -> Sequence[Any]:
    if not _is_list(value):
        raise InputError(f"expected a list, not {'null' if value is None else quote(value)}")
    return value


def wkt_shapes(text: str, start: int = 0) -> Iterator[Shape]:
    """The shapes of one or more WKT geometries. An error starts with its line."""
    cursor = _Cursor(text, start)
    try:
        while not cursor.take(r"[\s,;]*+(?:#.*+[\s,;]*+)*+(\Z)?", 1):
            yield from cursor.geometry(0)
    except InputError as error:
        raise InputError(f"line {line_at(text, cursor.position)}: {error}") from None


class _Cursor:
    def __init__(self, text: str, position: int) -> None:
        self.text, self.position = text, position
        self.is_measured = False  # the last number of a position is then no coordinate

    def take(self, expected: str, group: int = 0) -> re.Match[str] | None:
        """Move past what is expected, if it comes next. The match, if the group took part in it."""
        if found := pattern(expected).match(self.text, self.position):
            self.position = found.end()
        return found if found and found[group] is not None else None

    def need(self, expected: str, what: str) -> re.Match[str]:
        self.take(r"\s*")
        if found := self.take(expected):
            return found
        rest = self.text[self.position : self.position + 30].partition("\n")[0]
        raise InputError(f"expected {what} in WKT, not {quote(rest) if rest else 'its end'}")

    def members(self) -> Iterator[None]:
        """One step for each member of a list in brackets."""
        if not self.take(r"(?i)\s*EMPTY\b"):
            self.need(r"\(", "an opening bracket")
            yield
            while self.need("[,)]", "a comma or a closing bracket")[0] == ",":
                yield

    def geometry(self, nesting: int) -> Iterator[Shape]:
        if nesting > limits.NESTING:
            raise InputError(f"the nesting is past the limit of {limits.NESTING}")
        start = self.need(WKT_TAG, "a geometry such as POINT (1 2)")
        self.is_measured = "M" in (start[2] or "").upper()
        if (name := start[1].lower()) in _TYPES:
            yield from self.parts(*_TYPES[name], start.start())
        else:
            for _ in self.members():
                yield from self.geometry(nesting + 1)

    def parts(self, kind: str, depth: int, place: int) -> Iterator[Shape]:
        positions = []
        for _ in self.members():
            if depth > 1:
                yield from self.parts(kind, depth - 1, place)
            elif not (kind == POINT and self.take(r"(?i)\s*EMPTY\b")):
                enclosed = kind == POINT and self.take(r"\s*\(")  # MULTIPOINT has both spellings
                numbers = self.need(r"[^\s(),]++(?:\s++[^\s(),]++){1,3}", "two coordinates")
                cells = numbers[0].split()
                positions.append(cells[: max(2, len(cells) - self.is_measured)])
                if enclosed:
                    self.need(r"\)", "a closing bracket")
        if positions:
            yield Shape(kind, positions, place)

"""The points of GeoJSON, of WKT, and of a table with a column of WKT."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import limit_points
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.readers.numerals import exact_points, pattern, resembles_number
from exactmmn.readers.reading import Options, Reading, counted
from exactmmn.readers.rows import Row, ask_skip, count_numbers, fault, rows_of, split, trimmed
from exactmmn.readers.shapes import POINT, WKT_START, Shape, geojson_shapes, wkt_shapes
from exactmmn.readers.tables.header import names_in


class Wkt(NamedTuple):
    shapes: Iterable[Shape]  # the place of each is a position in the text
    format: str = "WKT"
    column: str = ""
    skipped: int = 0


def read_geojson(document: Any, options: Options) -> Reading:
    features = document.get("features") if isinstance(document, dict) else None
    shapes = (_unrounded(shape, features) for shape in geojson_shapes(document))
    return _points(shapes, lambda place: f"feature {place}", "GeoJSON", options)


def _unrounded(shape: Shape, features: Any) -> Shape:
    """`export` rounds a point and keeps it whole beside; that holds unless the point was moved."""
    is_point = shape.kind == POINT and len(shape.positions) == 1 and isinstance(features, list)
    properties = features[shape.place - 1].get("properties") if is_point else None
    exact = properties.get("exact") if isinstance(properties, dict) else None
    if isinstance(exact, list) and len(exact) == 2:
        with suppress(ValueError, TypeError, OverflowError):
            if [float(to_number(c)) for c in exact] == list(map(float, shape.positions[0])):
                return shape._replace(positions=[exact])
    return shape


def read_wkt(text: str, head: str, options: Options) -> Reading | None:
    if (wkt := find_wkt(text, head, options)) is None:
        return None
    reading = _points(wkt.shapes, lambda start: f"line {line_at(text, start)}", wkt.format, options)
    return reading._replace(columns=wkt.column, skipped=wkt.skipped)


def find_wkt(text: str, head: str, options: Options) -> Wkt | None:
    """The shapes, if the text is WKT, or a table with a column of it and none named x and y."""
    if not pattern(r"(?i)(?:POINT|STRING|POLYGON|COLLECTION)[ ZM]*(?:\(|EMPTY)").search(head):
        return None
    rows = rows_of(head, comments=options.comments)
    sample = list(islice((row for row in rows if not row.is_comment), 100))
    for index, row in enumerate(sample):
        found = _geometry_columns(row)
        if index == 0 and pattern(WKT_START).match(row.text) and not _has_other_cells(row, found):
            return Wkt(wkt_shapes(text))
        if found:
            break
        if names_in(row.text, ",", options.columns)[0]:
            return None
    else:
        return None
    separator, columns = found
    if options.columns and len(cells := split(row.text, separator)) > 2:
        chosen = [cells[c] for c in options.columns if isinstance(c, int) and c < len(cells)]
        if not any(map(_is_geometry, chosen)):
            return None
        cause = "--columns points at a column of WKT, which is read without it"
        raise fault(text, row.start, cause)
    if len(columns) > 1:
        raise fault(text, row.start, "more than one column holds geometries; keep one of them")
    above = [split(earlier.text, separator) for earlier in sample[max(index - 2, 0) : index]]
    if above and not _ends_in_header(above, columns[0]):
        last = sample[index - 1]
        raise fault(text, last.start, f"this row has no geometry; {ask_skip(text, last)}")
    shapes = _in_column(text, row, separator, columns[0], options)
    rows = rows_of(text, comments=options.comments)
    skipped = sum(r.is_comment or r.start < row.start for r in rows) - bool(index)
    return Wkt(shapes, "a table", f"WKT in column {columns[0] + 1}", skipped)


def _ends_in_header(above: list[list[str]], column: int) -> bool:
    """Whether the last line is a header, and not a row whose geometry is missing or damaged."""
    *titles, names = above
    name = "".join(names[column:][:1])
    is_second = any(len(trimmed(title)) == len(names) > 1 for title in titles)
    is_name = name and not resembles_number(name) and not pattern(r"\(\W*\d").search(name)
    return bool(is_name) and not is_second and not count_numbers(names)


def _geometry_columns(row: Row) -> tuple[str, list[int]] | None:
    """A separator that leaves whole geometries in cells, and those cells."""
    for separator in ",", "\t", "|", ";":
        cells = split(row.text, separator)
        columns = [index for index, cell in enumerate(cells) if _is_geometry(cell)]
        if columns and (len(cells) > 1 or separator == ";"):
            return separator, columns
    return None


def _is_geometry(cell: str) -> bool:
    is_closed = cell.count("(") == cell.count(")") and cell.upper().endswith((")", "EMPTY"))
    return is_closed and bool(pattern(WKT_START).match(cell))


def _has_other_cells(row: Row, found: tuple[str, list[int]] | None) -> bool:
    cells = split(row.text, found[0]) if found else []
    return any(cell and not _is_geometry(cell) and "SRID=" not in cell.upper() for cell in cells)


def _in_column(
    text: str, first: Row, separator: str, column: int, options: Options
) -> Iterator[Shape]:
    for row in rows_of(text, first.start, options.comments):
        cell = "".join(split(row.mark + row.text, separator)[column:][:1])
        if row.is_comment:
            if options.comments is None and _is_geometry(cell):
                cause = "this could be a comment or a point; settle it with --comments"
                raise fault(text, row.start, cause)
            continue
        try:
            shapes = list(wkt_shapes(cell))
        except InputError as error:
            raise fault(text, row.start, str(error).partition(": ")[2]) from None
        if not shapes:
            raise fault(text, row.start, f"{quote(row.text.strip())} has no geometry")
        yield from (shape._replace(place=row.start) for shape in shapes)


def _points(
    shapes: Iterable[Shape], place: Callable[[int], str], kind: str, options: Options
) -> Reading:
    x, y = options.columns or (0, 1)
    if isinstance(x, str) or isinstance(y, str):
        raise InputError("the coordinates of a geometry have no names; give --columns numbers")
    cells: list[str] = []
    places: list[int] = []
    others: list[Shape] = []
    for shape in shapes:
        if shape.kind != POINT:
            others.append(shape)
            continue
        for position in shape.positions:
            if len(position) <= max(x, y):
                raise InputError(f"{place(shape.place)}: there is no coordinate {max(x, y) + 1}")
            if not all(isinstance(c, str) for c in position):
                raise InputError(f"{place(shape.place)}: a coordinate is missing, or is no number")
            cells += position[x], position[y]
            places.append(shape.place)
        limit_points(len(places))
        if not options.columns and (high := next((p for p in shape.positions if is_high(p)), None)):
            cause = f"the point {quote(' '.join(high))} has a third coordinate"
            raise InputError(f"{place(shape.place)}: {cause}; pass --columns 1,2 to ignore it")
    if others and not cells:
        raise InputError(f"{place(others[0].place)}: there is a {others[0].kind}, but no point")
    points = exact_points(cells, lambda index: place(places[index // 2]), ".")
    if not others:
        return Reading(points, kind)
    cause = f"only points are read; {counted(len(others), 'other shape')} left out"
    return Reading(points, kind, doubts=(f"{place(others[0].place)}: {cause}",))


def is_high(position: Any) -> bool:
    """Many programs write a height of 0 where they know none."""
    return len(position) > 2 and not pattern(r"-?0(?:\.0*)?").fullmatch(position[2])

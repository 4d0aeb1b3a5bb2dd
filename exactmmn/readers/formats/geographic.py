"""The points of GeoJSON, of WKT, and of a table with a column of WKT."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import filterfalse, islice, takewhile
from typing import Any, NamedTuple

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import limit_points
from exactmmn.numbers.expressions.convert import to_number
from exactmmn.readers.account import Account, ask_skip, holds_data
from exactmmn.readers.names import name_column
from exactmmn.readers.numerals import exact_points, is_label, pattern, resembles_number
from exactmmn.readers.reading import Options, Reading, counted
from exactmmn.readers.rows import BLANKS, Row, count_numbers, fault, rows_of, split, trimmed
from exactmmn.readers.shapes import (
    POINT,
    WKT_TAG,
    WKT_WHOLE,
    Shape,
    geojson_shapes,
    is_flat,
    wkt_shapes,
)
from exactmmn.readers.tables.header import names_in
from exactmmn.readers.tables.layout import is_decoration

_STARTED = rf"\s*+{WKT_TAG}"
_PART = rf"\b{WKT_TAG}[(\s]++(?:[-+.\d][^\s(),]*+\s++[-+.\d]|{WKT_TAG})"  # `Point (1802)` is none


class Wkt(NamedTuple):
    shapes: Iterable[Shape]  # the place of each is a position in the text
    account: Account  # it is complete once the shapes have been taken
    format: str = "WKT"
    column: str = ""


def read_geojson(document: Any, options: Options) -> Reading:
    features = document.get("features") if isinstance(document, dict) else None
    shapes = (_described(shape, features) for shape in geojson_shapes(document))
    return _points(shapes, lambda place: f"feature {place}", "GeoJSON", options)


def _described(shape: Shape, features: Any) -> Shape:
    """`export` rounds a point and keeps it whole beside; that holds unless the point was moved."""
    is_point = shape.kind == POINT and len(shape.positions) == 1 and isinstance(features, list)
    properties = features[shape.place - 1].get("properties") if is_point else None
    if not isinstance(properties, dict):
        return shape
    shape = shape._replace(name=str(properties.get("name") or properties.get("label") or ""))
    if isinstance(exact := properties.get("exact"), list) and len(exact) == 2:
        with suppress(ValueError, TypeError, OverflowError):
            if [float(to_number(c)) for c in exact] == list(map(float, shape.positions[0])):
                return shape._replace(positions=[exact])
    return shape


def read_wkt(text: str, head: str, options: Options) -> Reading | None:
    if (wkt := find_wkt(text, head, options)) is None:
        return None
    reading = _points(wkt.shapes, lambda start: f"line {line_at(text, start)}", wkt.format, options)
    doubts = (*wkt.account.doubts(), *reading.doubts)
    return reading._replace(columns=wkt.column, skipped=wkt.account.skipped, doubts=doubts)


def find_wkt(text: str, head: str, options: Options) -> Wkt | None:
    """The shapes, if the text is WKT, or a table with a column of it and none named x and y."""
    if not pattern(rf"{WKT_TAG}(?!\([^\s(),]++\))").search(head):  # `Point (1/2)` is a label
        return None
    rows, account = rows_of(head, comments=options.comments), Account(text)
    sample = list(islice((row for row in rows if not row.is_comment), 100))
    start = sample[0].start if sample else len(text)
    if pattern(rf"""\s*+\[\s*+['"]{WKT_TAG}""").match(text, start):  # a list of texts
        return Wkt(wkt_shapes(pattern(r"""[]['"]""").sub(" ", text), start), account)
    has_label = pattern(rf"\s*+{WKT_WHOLE}[ \t,;]*+(?![\n#]|\Z|{WKT_TAG})").match(text, start)
    if pattern(_STARTED).match(text, start) and not has_label:
        return Wkt(wkt_shapes(text, start), account)
    titles = list(takewhile(lambda row: not pattern(_STARTED).match(text, row.start), sample))
    if titles != sample and not any(holds_data(title.text) for title in titles):
        start = sample[len(titles)].start
        if (first := pattern(rf"\s*+{WKT_WHOLE}").match(text, start)) and "\n" in first[0]:
            for title in titles:  # no table has a cell that runs over lines without quotes
                account.leave(title)
            return Wkt(wkt_shapes(text, start), account)
    earlier: list[Row] = []
    for row in sample:
        row = next(rows_of(text, row.start, options.comments))  # the head may have cut it short
        if separator := _separator(row, sample[-2:]):
            break
        if names_in(row.text, ",", options.columns)[0]:
            return None
        if not is_decoration(row, []):
            earlier.append(row)
    else:
        return None
    cells = _cells(row, separator)
    column = next(index for index, cell in enumerate(cells) if _is_geometry(cell))
    if options.columns and len(cells) > 2:
        if column not in options.columns:
            return None
        cause = "--columns points at a column of WKT, which is read without it"
        raise fault(text, row.start, cause)
    above = [split(title.text, separator) for title in earlier[-2:]]
    if above and not _ends_in_header(above, column):
        last = earlier[-1]
        raise fault(text, last.start, f"this row has no geometry; {ask_skip(text, last)}")
    texts = [index for index, cell in enumerate(cells) if cell and is_label(cell)]
    named = name_column(above[-1] if above else [], texts, [column])
    header = earlier[-1].start if earlier else None

    def shapes() -> Iterator[Shape]:
        for later in rows_of(text, comments=options.comments):
            cells = _cells(later, separator)
            if later.is_comment and options.comments is None and _is_geometry(_at(cells, column)):
                cause = "this could be a comment or a point; settle it with --comments"
                raise fault(text, later.start, cause)
            if later.start >= row.start and not later.is_comment:
                name = "" if named is None else _at(cells, named)
                yield from _in_row(text, later, cells, column, name)
            elif later.start != header:
                account.leave(later)

    return Wkt(shapes(), account, "a table", f"WKT in column {column + 1}")


def _ends_in_header(above: list[list[str]], column: int) -> bool:
    """Whether the last line is a header, and not a row whose geometry is missing or damaged."""
    *titles, names = above
    name = _at(names, column)
    is_second = any(len(trimmed(title)) == len(names) > 1 for title in titles)
    is_name = name and not resembles_number(name) and not pattern(r"\(\W*\d").search(name)
    return bool(is_name) and not is_second and not count_numbers(names)


def _cells(row: Row, separator: str) -> list[str]:
    """A geometry is one cell, whether or not it is quoted."""
    line, whole = row.mark + row.text, pattern(rf"\b{WKT_WHOLE}")
    found, gap = whole.finditer(line), pattern("\0")  # no text holds a zero byte
    return [gap.sub(lambda _: next(found)[0], c) for c in split(whole.sub("\0", line), separator)]


def _separator(row: Row, last: list[Row]) -> str | None:
    """What leaves a whole geometry in a cell of the row."""
    for separator in ",", "\t", "|", ";":
        if len(cells := _cells(row, separator)) > 1 and any(map(_is_geometry, cells)):
            return separator
    # Between spaces, the words of a title or a label could pass for one: `West Point (1802)`.
    found = [cell for cell in _cells(row, BLANKS) if _is_geometry(cell)]
    is_usual = any(pattern(WKT_TAG).search(other.text) for other in last)
    return BLANKS if is_usual and found and pattern(r"[\d.]\s+[-+.\d]").search(found[0]) else None


def _at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _is_geometry(cell: str) -> bool:
    return bool(pattern(WKT_WHOLE).fullmatch(cell))


def _in_row(text: str, row: Row, cells: list[str], column: int, name: str) -> list[Shape]:
    others = cells[:column] + cells[column + 1 :]
    if any(map(_is_geometry, others)):
        raise fault(text, row.start, "more than one column holds geometries; keep one of them")
    if part := next(filter(pattern(_PART).search, others), None):
        raise fault(text, row.start, f"{quote(part)} holds a geometry, or one that is cut short")
    try:
        shapes = list(wkt_shapes(_at(cells, column)))
    except InputError as error:
        raise fault(text, row.start, str(error).partition(": ")[2]) from None
    if not shapes:
        raise fault(text, row.start, f"{quote(row.text.strip())} has no geometry")
    return [shape._replace(place=row.start, name=name) for shape in shapes]


def _points(
    shapes: Iterable[Shape], place: Callable[[int], str], kind: str, options: Options
) -> Reading:
    x, y = options.columns or (0, 1)
    if isinstance(x, str) or isinstance(y, str):
        raise InputError("the coordinates of a geometry have no names; give --columns numbers")
    cells: list[str] = []
    places: list[int] = []
    names: list[str] = []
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
            names.append(shape.name)
        limit_points(len(places))
        high = next(filterfalse(is_flat, shape.positions), None)
        if high and not options.columns:
            cause = f"the point {quote(' '.join(high))} has a third coordinate"
            raise InputError(f"{place(shape.place)}: {cause}; pass --columns 1,2 to ignore it")
    if others and not cells:
        raise InputError(f"{place(others[0].place)}: there is a {others[0].kind}, but no point")
    points = exact_points(cells, lambda index: place(places[index // 2]), ".")
    cause = f"only points are read; {counted(len(others), 'other shape')} left out"
    doubts = tuple(f"{place(other.place)}: {cause}" for other in others[:1])
    return Reading(points, kind, doubts=doubts, names=tuple(names) if any(names) else None)

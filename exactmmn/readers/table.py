"""Plain text and CSV: one point a row."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, limit_points
from exactmmn.numbers.expressions.convert import parse_rational
from exactmmn.readers.layout import ASK_COLUMNS, Choice, Layout, find_layout, stated_count, trimmed
from exactmmn.readers.numerals import (
    decimal_mark,
    exact_points,
    is_number,
    pattern,
    resembles_number,
)
from exactmmn.readers.plain_rows import bulk_columns
from exactmmn.readers.rows import BLANKS, SEPARATORS, Row, fault, rows_of, split

_SUMMARY = r"(?i)(?:grand |sub)?totals?:?|(?:sum|summe|gesamt|mean|average):?"
_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 200_000


def read_table(text: str, choice: Choice | None, decimal: str | None) -> Points:
    """The points of a table. Its first rows settle the layout, and every other must agree."""
    if text.count("\n") > limits.POINTS:  # refuse before the work, not after it
        numbered = pattern(r"\n[^#%/!\d\n]*+\d").finditer(text)
        limit_points(sum(1 for _ in islice(numbered, 2 * limits.POINTS)) - _SAMPLE_ROWS)
    rest = rows_of(text)
    sample = _sample(rest)
    content = [row for row in sample if not row.is_comment]
    if not content:
        raise InputError("the file has no points")
    layout = find_layout(text, sample, choice)
    top = content[layout.first - 1].start if layout.first else -1
    head = [row for row in sample if row.is_comment and row.start > top] + content[layout.first :]
    head.sort(key=lambda row: row.start)

    points = _read_plain(text, head, content[layout.first], layout, decimal)
    if points is None:
        cells, starts = _coordinates(text, chain(head, rest), layout)
        if decimal is None:
            _refuse_doubtful_gaps(text, cells, starts, layout)
        points = exact_points(
            cells,
            lambda index: f"line {line_at(text, starts[index // 2])}",
            decimal,
            expect_point=layout.separator != ";",
        )
    if layout.count_row and (count := stated_count(layout.count_row)) != len(points):
        cause = f"a lone number must count the points, but it is {count} and {len(points)} follow"
        raise fault(text, layout.count_row.start, cause)
    return points


def _sample(rows: Iterator[Row]) -> list[Row]:
    sample: list[Row] = []
    count = size = 0
    for row in rows:
        if row.is_comment and len(sample) >= 10 * _SAMPLE_ROWS and sample[-1].is_comment:
            sample.pop()  # of a long run of comments, only the last can be a header
        sample.append(row)
        if not row.is_comment:
            count, size = count + 1, size + len(row.text)
            if count == _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and count > 2):
                break
    return sample


def _read_plain(
    text: str, head: Sequence[Row], first: Row, layout: Layout, decimal: str | None
) -> Points | None:
    """The points, if the rows from the first on are only decimals; None to read them one by one."""
    wanted = [layout.x, layout.y] + ([] if layout.index_column is None else [layout.index_column])
    if max(wanted) >= layout.width:
        return None
    body = text[first.start :]
    cells, starts = _coordinates(text, iter(head), layout)
    if decimal is None:
        try:
            _refuse_doubtful_gaps(text, cells, starts, layout)
            decimal = decimal_mark(cells, str, expect_point=layout.separator != ";")
        except InputError:  # a later row may settle it
            return None
    if "." in body and (decimal == "," or (decimal is None and layout.separator == ";")):
        return None
    if decimal == "," and layout.separator != ",":
        body = body.replace(",", ".")
    separator = None if layout.separator == BLANKS else layout.separator
    columns = bulk_columns(body, separator, layout.width, wanted)
    if columns is None:
        return None
    limit_points(len(columns[0]))
    for index in columns[2:]:
        if index.denominator > 1 or (np.diff(index.parts[0]) != 1).any():
            return None
    return Points(columns[0], columns[1])


def _coordinates(text: str, rows: Iterator[Row], layout: Layout) -> tuple[list[str], list[int]]:
    """The cells x, y, x, y and so on, and the position of each pair."""
    separator, _, header, _, x, y, index_column, width, _ = layout
    found: list[str] = []
    starts: list[int] = []
    origin, needed, is_summary = 0, max(x, y) + 1, pattern(_SUMMARY).fullmatch
    for row in rows:
        cells = split(row.text, separator)
        if row.is_comment:
            _refuse_doubtful_comment(text, row, cells, layout)
            continue
        if header and row.text == header.text:  # files joined end to end
            continue
        if len(cells) != width or width < needed:
            if row.text.strip().upper() in ("EOF", "END") and all(r.is_comment for r in rows):
                break
            _check_width(text, row, cells, layout)
        if not header and any(map(resembles_number, cells[layout.numbers_end :][:1])):
            raise _wrong_width(text, row, "a number too many", layout)
        if index_column is not None:
            number = _index_value(cells[index_column])
            origin = origin if starts else int(number == 1)
            if number != origin + len(starts):
                raise _no_index(text, row)
        if width > 2 and (word := next(filter(is_summary, cells), None)):
            raise fault(text, row.start, f"the row {quote(word)} is a summary, not a point")
        found += cells[x], cells[y]
        starts.append(row.start)
        if len(starts) > limits.POINTS:
            limit_points(len(starts))
    if index_column is not None and len(starts) == 1:
        raise _no_index(text, next(rows_of(text, starts[0])))
    return found, starts


def _index_value(label: str) -> object:
    """The value of a row number, which may be written `7`, `7:` or `7.0e+00`."""
    try:
        return parse_rational(label.rstrip(":)").replace(",", "."))
    except InputError:
        return None


def _no_index(text: str, row: Row) -> InputError:
    cause = f"{quote(row.text.strip())} has three numbers, and the first may not be a row number"
    return fault(text, row.start, f"{cause}; write one point a line, or {ASK_COLUMNS}")


def _check_width(text: str, row: Row, cells: list[str], layout: Layout) -> None:
    """Refuse a row of another width, unless that cannot have moved its coordinates."""
    is_named = layout.header is not None and layout.separator != BLANKS
    needed = max(layout.x + 1, layout.y + 1, 0 if is_named else layout.numbers_end)
    if len(cells) < needed:
        if not any(map(resembles_number, cells)):
            cause = f"{quote(row.text.strip())} is not a point; a comment starts with #"
            raise fault(text, row.start, cause)
        raise _wrong_width(text, row, "a coordinate missing", layout)
    extra = trimmed(cells)[layout.width :]
    is_label = layout.numbers_end < layout.width or layout.header is None
    if extra and (is_named or not is_label or resembles_number(cells[layout.numbers_end])):
        raise _wrong_width(text, row, "too many cells", layout)


def _wrong_width(text: str, row: Row, cause: str, layout: Layout) -> InputError:
    shape = f"{max(layout.width, 2)} columns separated by {SEPARATORS[layout.separator]}"
    if max(layout.x, layout.y) >= max(layout.width, 2):
        cause = f"no column {max(layout.x, layout.y) + 1}"
    return fault(text, row.start, f"{quote(row.text.strip())} has {cause}; the table has {shape}")


def _refuse_doubtful_comment(text: str, row: Row, cells: list[str], layout: Layout) -> None:
    """`#7,1,2` in a table with labels could be the point labelled `#7`."""
    is_row = len(cells) == layout.width > max(layout.x, layout.y) and min(layout.x, layout.y) > 0
    is_label = layout.index_column is None and pattern(r"#\S").match(text, row.start)
    if is_row and is_label and is_number(cells[layout.x]) and is_number(cells[layout.y]):
        cause = "this could be a comment or a point; put a space after #, or quote the label"
        raise fault(text, row.start, cause)


def _refuse_doubtful_gaps(text: str, cells: list[str], starts: list[int], layout: Layout) -> None:
    """Refuse what reads one way with the separator found, and another way with its rival."""
    doubtful = None
    if layout.separator == BLANKS and layout.width == 2 and layout.header is None:
        pair = pattern(r"-?[0-9]+,(?:0|[1-9][0-9]*)")  # `1,0 1,1` is also how a ball is written
        doubtful = 0 if all(map(pair.fullmatch, cells)) else None
    elif layout.separator == "\t" and layout.header is None:
        spaced = pattern(r"[0-9] [0-9]")
        doubtful = next((index for index, cell in enumerate(cells) if spaced.search(cell)), None)
    if doubtful is not None:
        cause = f"{quote(cells[doubtful])} could be one number or two; pass --decimal if it is one"
        raise fault(text, starts[doubtful // 2], cause)

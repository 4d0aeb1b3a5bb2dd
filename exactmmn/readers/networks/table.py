"""Plain text and CSV: one segment a row."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, Segments
from exactmmn.readers.networks.columns import ASK_NAMES, IN_ORDER, Columns, named_columns
from exactmmn.readers.networks.drawing import confirmed, placed_points
from exactmmn.readers.numerals import (
    decimal_mark,
    exact_points,
    is_number,
    pattern,
    resembles_number,
)
from exactmmn.readers.rows import (
    BLANKS,
    SEPARATORS,
    Row,
    choose_separator,
    count_numbers,
    fault,
    rows_of,
    separator_of,
    split,
    stated_count,
    trimmed,
)
from exactmmn.readers.tables.scan import SUMMARY

_SAMPLE_ROWS = 100


class _Line(NamedTuple):
    row: Row
    cells: list[str]


class _Head(NamedTuple):
    columns: Columns
    names: list[str]  # empty if there is no header
    count_row: Row | None  # a lone number above the segments


def read_segment_table(text: str, decimal: str | None) -> Segments:
    """Only what stands above the first segment may be anything else than a segment or a comment."""
    rows = list(rows_of(text))
    separator = _separator(text, [row for row in rows if not row.is_comment][:_SAMPLE_ROWS])
    lines = list(_lines(rows, separator))
    first = next((i for i, line in enumerate(lines) if _is_data(line)), len(lines))
    head = _head(text, lines[:first], is_all=first == len(lines))
    body = [line for line in lines[first:] if _is_segment(text, line, head)]
    if len(body) > limits.SEGMENTS:
        raise InputError(f"more than {limits.SEGMENTS} segments, which is the limit")
    if head.count_row and (count := stated_count(head.count_row)) != len(body):
        cause = f"a lone number must count the segments, but it is {count} and {len(body)} follow"
        raise fault(text, head.count_row.start, cause)
    if not body:
        return Segments.of([])

    def place(index: int) -> str:
        return f"line {line_at(text, body[index].row.start)}"

    def cells(columns: Sequence[int]) -> list[str]:
        return [line.cells[column] for line in body for column in columns]

    def end(part: slice) -> Points:
        rounded = exact_points(cells(ends[part]), lambda index: place(index // 2), decimal or ".")
        if not exact:
            return rounded
        texts = [_unbracketed(cell) for cell in cells(exact[part])]
        pairs = list(zip(texts[::2], texts[1::2], strict=True))
        return confirmed(placed_points(pairs, place), rounded, place)

    ends, exact = head.columns
    if decimal is None and (separator == ";" or any("," in cell for cell in cells(ends))):
        decimal = decimal_mark(cells(ends), lambda i: place(i // 4), expect_point=separator != ";")
    return Segments(end(slice(2)), end(slice(2, 4)))


def _separator(text: str, rows: list[Row]) -> str:
    if any(separator_of(row.text) for row in rows):
        return choose_separator(text, rows)
    last = rows[-1].text if rows else ""  # a header with no segment below it
    return next((separator for separator in SEPARATORS if separator in last), BLANKS)


def _lines(rows: list[Row], separator: str) -> Iterator[_Line]:
    """The pairs of a line such as `(0, 0) (2, 1)` come as rows of their own, and are joined."""
    for _, group in groupby(rows, lambda row: row.start):
        row, *others = group
        if others:
            row = row._replace(text=separator.join(part.text for part in (row, *others)))
        yield _Line(row, split(row.text, separator))


def _is_data(line: _Line) -> bool:
    if line.row.is_comment or stated_count(line.row) is not None:
        return False
    return count_numbers(line.cells) >= 2 or is_number("".join(line.cells[:1]))


def _head(text: str, above: list[_Line], is_all: bool) -> _Head:
    columns, names, count = IN_ORDER, [], None
    for row, cells in above:
        with located(f"line {line_at(text, row.start)}"):
            if found := named_columns(cells) or (row.is_comment and _named_apart(row)):
                columns, names = found, trimmed(cells) if named_columns(cells) else row.text.split()
            elif row.is_comment:
                continue
            elif stated_count(row) is not None and count is None:
                count = row
            elif names or count or is_all or any(map(is_number, cells[:1])):
                raise InputError(f"expected x1 y1 x2 y2, not {quote(row.text.strip())}")
            elif row is above[-1].row and len(trimmed(cells)) >= 4:
                raise InputError(
                    f"{quote(row.text.strip())} is neither a segment nor a header; {ASK_NAMES}, "
                    "or start a title with #"
                )
    return _Head(columns, names, count)


def _named_apart(comment: Row) -> Columns | None:
    """A header in a comment may have spaces, whatever separates the cells."""
    return named_columns(comment.text.split())


def _is_segment(text: str, line: _Line, head: _Head) -> bool:
    """False for a comment or a repeated header. Any other row must have the table's shape."""
    (row, cells), ends = line, head.columns.ends
    width, filled = len(head.names) or 4, trimmed(cells)
    if head.names and filled == head.names:  # files joined end to end
        return False
    if row.is_comment:
        is_plain = row.mark.strip() == "#" and row.text[:1].isspace()
        is_labelled = len(cells) == width and min(ends) > 0 and not is_plain
        if is_labelled and all(is_number(cells[column]) for column in ends):
            cause = 'this could be a comment or a segment; start it with "# ", or quote the label'
            raise fault(text, row.start, cause)
        return False
    is_total = min(ends) > 0 and any(map(pattern(SUMMARY).fullmatch, cells[: min(ends)]))
    if len(filled) <= width <= len(cells) and not is_total:
        return True
    shown = quote(row.text.strip())
    if is_total:
        raise fault(text, row.start, f"{shown} looks like a total, not a segment; delete the row")
    if not any(map(resembles_number, cells)):
        raise fault(text, row.start, f"{shown} is not a segment; a comment starts with #")
    if head.names:
        cause = f"{shown} has {len(filled)} cells, but the header has {width}"
    else:
        cause = f"expected x1 y1 x2 y2, but {shown} has {len(filled)} cells"
        cause += f"; in a header, {ASK_NAMES}" * (len(filled) > 4)
    raise fault(text, row.start, cause)


def _unbracketed(cell: str) -> str:
    """Our CSV guards `-1/2` with brackets; without them it is read much faster."""
    return cell[1:-1] if cell[:1] + cell[-1:] == "()" and cell.count("(") == 1 else cell

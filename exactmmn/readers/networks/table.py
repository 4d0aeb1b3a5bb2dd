"""Plain text and CSV: one segment a row, one node of a tree a row, or blocks of points."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, pairwise, takewhile
from typing import NamedTuple

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, Segments
from exactmmn.readers.account import Account, is_indexed_header, suspected_head
from exactmmn.readers.names import find_axes
from exactmmn.readers.networks.columns import (
    ASK_NAMES,
    IN_ORDER,
    Columns,
    from_columns,
    named_columns,
)
from exactmmn.readers.networks.drawing import Drawing
from exactmmn.readers.numerals import (
    Place,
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
from exactmmn.readers.tables.layout import counts_rows, is_decoration
from exactmmn.readers.tables.scan import SUMMARY

_SAMPLE_ROWS = 100
_GAP = r'\n[ \t,;|"]*+\n'  # a spreadsheet keeps the separators of an empty row
_PLAIN = r"(?:[-\d][-+*/().,;|\t \deEsqrtcoinp]*+(?:\n|\Z))++"


class _Line(NamedTuple):
    row: Row
    cells: list[str]


class _Head(NamedTuple):
    columns: Columns
    names: list[str]  # empty if there is no header
    count_row: Row | None  # a lone number above the segments


def read_segment_table(text: str, decimal: str | None, account: Account) -> Drawing:
    """Only what stands above the first segment may be anything else than a segment or a comment."""
    sample = list(islice((row for row in rows_of(text) if not row.is_comment), _SAMPLE_ROWS))
    separator = _separator(text, sample)
    lines = _lines(rows_of(text), separator)
    above = list(takewhile(lambda line: not _is_data(line), lines))
    first = next(islice(_lines(rows_of(text), separator), len(above), None), None)
    head = _head(text, above, account, len(first.cells) if first else 0)
    if first is None:
        _require_count(text, head, 0)
        return Drawing(Segments.of([]))
    # Without an empty line between them, rows of two numbers are more likely to be terminals.
    gap = pattern(_GAP).search(text, first.row.start) if len(first.cells) == 2 else None
    is_blocks = gap and not head.names and any(not r.is_comment for r in rows_of(text, gap.end()))
    width, starts = len(head.names) or (2 if is_blocks else 4), []
    if not (every := _plain_cells(text[first.row.start :], separator, width)):
        body = [line for line in chain([first], lines) if _is_row(text, line, head, width)]
        every = [cell for line in body for cell in line.cells[:width]]
        starts = [line.row.start for line in body]
    if len(every) > width * limits.SEGMENTS:
        raise InputError(f"more than {limits.SEGMENTS} segments, which is the limit")

    def place(index: int) -> str:
        line = line_at(text, starts[index]) if starts else line_at(text, first.row.start) + index
        return f"line {line}"

    def cells(column: int) -> list[str]:
        return every[column::width]

    def points(x: Sequence[str], y: Sequence[str]) -> Points:
        return exact_points(_by_rows(x, y), lambda index: place(index // 2), decimal or ".")

    used = list(map(cells, range(2) if is_blocks else head.columns.ends))
    if decimal is None and (separator == ";" or any("," in "".join(column) for column in used)):
        decimal = decimal_mark(
            _by_rows(*used), lambda index: place(index // len(used)), expect_point=separator != ";"
        )
    axes = [find_axes(names) for line in above[-1:] for names in _spellings(line, width)]
    if is_blocks:
        x, y = used[::-1] if ([1], [0]) in axes else used
        return _from_blocks(text, head, starts, points(x, y), place)
    _require_count(text, head, len(used[0]))
    if not head.names:
        _doubt_plain_table(first, cells(0), cells(3), account)
        if ([0], [1]) in axes or ([1], [0]) in axes:
            account.doubt(above[-1].row, f"names one end only, but two are read; {ASK_NAMES}")
    return from_columns(head.columns, cells, points, place)


def _by_rows(*columns: Sequence[str]) -> list[str]:
    return list(chain.from_iterable(zip(*columns, strict=True)))


def _require_count(text: str, head: _Head, found: int) -> None:
    if head.count_row and (count := stated_count(head.count_row)) != found:
        cause = f"a lone number must count the segments, but it is {count} and {found} follow"
        raise fault(text, head.count_row.start, cause)


def _plain_cells(body: str, separator: str, width: int) -> list[str]:
    """A shortcut: all cells, if every line is as wide and has only numbers and expressions."""
    if not pattern(_PLAIN).fullmatch(body := body.rstrip("\n")) or "//" in body:
        return []
    mark = None if separator == BLANKS else separator
    if {len(line.split(mark)) for line in body.split("\n")} != {width}:
        return []
    return list(map(str.strip, body.replace("\n", separator).split(mark)))


def _from_blocks(
    text: str, head: _Head, starts: list[int], points: Points, place: Place
) -> Drawing:
    """As gnuplot draws them: a segment between neighbours, but not over an empty line."""
    joins = [not pattern(_GAP).search(text, *span) for span in pairwise(starts)]
    for index, sides in enumerate(pairwise([False, *joins, False])):
        if not any(sides):
            raise InputError(
                f"{place(index)}: between empty lines, this point has no other to join"
            )
    _require_count(text, head, len(first := np.flatnonzero(joins)))
    return Drawing(Segments(points.take(first), points.take(first + 1)))


def _doubt_plain_table(first: _Line, ids: list[str], parents: list[str], account: Account) -> None:
    """Four columns with no header are segments, though they may show that they are not."""
    known = {*ids}
    tops = [parent for parent in parents if parent not in known]
    is_tree = (len(ids) > 2 and tops == ["-1"]) or (len(ids) > 4 and tops == ["0"])
    if is_tree and counts_rows(sorted(ids, key=lambda own: (len(own), own))):
        cause = (
            "the rows may be the nodes of a tree; if so, put the header id x y parent above them"
        )
    elif other := suspected_head([first.cells], BLANKS, 0):
        cause = f"may be {other}; put the header x1 y1 x2 y2 in its place, or else above it"
    else:
        return
    account.doubt(first.row, f"is read as a segment, but {cause}")


def _separator(text: str, rows: list[Row]) -> str:
    if any(separator_of(row.text) for row in rows):
        return choose_separator(text, rows)
    last = rows[-1].text if rows else ""  # a header with no segment below it
    return next((separator for separator in SEPARATORS if separator in last), BLANKS)


def _lines(rows: Iterable[Row], separator: str) -> Iterator[_Line]:
    """The pairs of a line such as `(0, 0) (2, 1)` come as rows of their own, and are joined."""
    for _, group in groupby(rows, lambda row: row.start):
        row, *others = group
        if others:
            row = row._replace(text=separator.join(part.text for part in (row, *others)))
        yield _Line(row, split(row.text, separator))


def _is_data(line: _Line) -> bool:
    if (
        line.row.is_comment
        or stated_count(line.row) is not None
        or is_indexed_header(line.row.text)
    ):
        return False
    return count_numbers(line.cells) >= 2 or is_number("".join(line.cells[:1]))


def _head(text: str, above: list[_Line], account: Account, width: int) -> _Head:
    """`width` is that of the first row of data, or 0 if there is none."""
    names: list[str] = []
    columns, count = IN_ORDER, None
    for line in above:
        row, cells = line
        with located(f"line {line_at(text, row.start)}"):
            if found := _header(line, width):
                columns, names = found
                if columns.doubt:
                    account.doubt(row, columns.doubt)
            elif is_indexed_header(row.text) and len(cells) == 5:
                columns, names = Columns(range(1, 5)), cells
            elif row.is_comment or (names and is_decoration(row, cells, has_header=True)):
                continue
            elif stated_count(row) is not None and count is None:
                count = row
            elif names or count or not width or any(map(is_number, cells[:1])):
                raise InputError(f"expected x1 y1 x2 y2, not {quote(row.text.strip())}")
            elif row is above[-1].row and len(trimmed(cells)) >= 4:
                raise InputError(
                    f"{quote(row.text.strip())} is neither a segment nor a header; {ASK_NAMES}, "
                    "or start a title with #"
                )
            else:
                account.leave(row)
    return _Head(columns, names, count)


def _spellings(line: _Line, width: int) -> list[list[str]]:
    """The line as names for this many columns. They may follow `columns:`, with any separator."""
    rest = line.row.text.rpartition(": ")[2]
    ways = (trimmed(split(rest, separator)) for separator in SEPARATORS)
    return [names for names in (trimmed(line.cells), *ways) if len(names) == width]


def _header(line: _Line, width: int) -> tuple[Columns, list[str]] | None:
    """Names that fit the first row come before those that the rows will have to bear out."""
    ways = [*_spellings(line, width), trimmed(line.cells)]
    ways += [line.row.text.split()] * line.row.is_comment
    return next(((found, names) for names in ways if (found := named_columns(names))), None)


def _is_row(text: str, line: _Line, head: _Head, width: int) -> bool:
    """False for a comment or a repeated header. Any other row must have the table's shape."""
    (row, cells), ends = line, head.columns.ends
    filled = trimmed(cells)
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
        form = "x y" if width == 2 else "x1 y1 x2 y2"
        cause = f"expected {form}, but {shown} has {len(filled)} cells"
        cause += f"; in a header, {ASK_NAMES}" * (len(filled) > 4)
    raise fault(text, row.start, cause)

"""Plain text and CSV: one point a row. Each line is a point, is shown to be none, or is refused."""

from collections.abc import Iterator
from itertools import islice, permutations, takewhile

import numpy as np

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, limit_points
from exactmmn.readers.account import unused_numbers
from exactmmn.readers.numerals import decimal_mark, exact_points, pattern
from exactmmn.readers.plain_rows import bulk_columns
from exactmmn.readers.reading import Options, Reading
from exactmmn.readers.rows import BLANKS, SEPARATORS, Row, fault, rows_of
from exactmmn.readers.tables.layout import Layout, find_layout
from exactmmn.readers.tables.preamble import check_preamble
from exactmmn.readers.tables.scan import Scan

_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 200_000
_PAIR = r"-?[0-9]+,(?:0|[1-9][0-9]*)"  # one number, or two
_PART = r"(?:[^%s()\]\n]|\([^()\n]*+\))++"
_NAMED_PAIR = (  # `A = (1, 2)`, `A: (1; 2)`, `A(1, 2)`, or the `A,"(1, 2)"` of pandas
    r"(?m)^[ \t]*+(\w[\w'./-]*+(?=[ \t=:,;])|[A-Z]\d*+)[ \t=:,;]*+\"?[(\[]"
    rf"({_PART % ';'}(;){_PART % ';'}|{_PART % ','},{_PART % ','})[)\]]\"?[,;]?[ \t]*+$"
)


def read_table(text: str, options: Options) -> Reading:
    """The points of a table. Its first rows settle the layout, and every other must agree."""
    if text.count("\n") > limits.POINTS:  # refuse before the work, not after it
        lines = pattern(r"\n[^#%/!\d\n]*+\d").finditer(text)
        limit_points(sum(1 for _ in islice(lines, 2 * limits.POINTS)) - _SAMPLE_ROWS)
    sample = _sample(rows_of(text, comments=options.comments))
    numbered = [
        row.text for row in sample if not row.is_comment and pattern(r"\d").search(row.text)
    ]
    if 2 * sum(bool(pattern(_NAMED_PAIR).fullmatch(row)) for row in numbered) > len(numbered):
        text = pattern(_NAMED_PAIR).sub(lambda m: f'"{m[1]}"{m[3] or ","}{m[2]}', text)
        sample = _sample(rows_of(text, comments=options.comments))
    if all(row.is_comment for row in sample):
        cause = "; every line is a comment, unless you pass --comments none" * bool(sample)
        raise InputError(f"the file has no points{cause}")
    layout = find_layout(text, sample, options)
    head = takewhile(lambda row: row.start <= sample[-1].start, rows_of(text, 0, options.comments))
    scan = Scan(text, layout, options).over(head)
    points = _read_plain(scan) if layout.name_column is None else None
    if points is None:
        scan = Scan(text, layout, options).over(rows_of(text, 0, options.comments))
        if options.decimal is None:
            _refuse_doubtful_gaps(scan)
        points = exact_points(
            scan.cells,
            lambda index: f"line {line_at(text, scan.starts[index // 2])}",
            options.decimal,
            expect_point=layout.separator != ";",
        )
    kind = f"a table with {SEPARATORS[layout.separator]}"
    if options.decimal is None and layout.header is None and layout.separator != ";":
        _doubt_pairs(scan)
    if not layout.header and [name.lower() for name in scan.names[:3]] in (["x", "y"], ["y", "x"]):
        cause = "is read as a point, but x and y name the rows; write one point a line"
        scan.account.doubt(layout.first, cause)
    doubts = (*check_preamble(text, sample, layout, len(points), options), *scan.account.doubts())
    if layout.header is None and options.skip is None and len(layout.solid) == layout.width:
        doubts += unused_numbers(len(points), layout.width)
    if comma := next((cell for cell in scan.cells[:200] if "," in cell), None):
        kind += f", where {quote(comma)} is one number"
    return Reading(
        points, kind, _columns(layout), scan.account.skipped, doubts, tuple(scan.names) or None
    )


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


def _columns(layout: Layout) -> str:
    names = [f" {quote(name)}" for name in layout.names] if layout.names else ["", ""]
    return f"x is column {layout.x + 1}{names[0]}, y is column {layout.y + 1}{names[1]}"


def _read_plain(head: Scan) -> Points | None:
    """The points, if the rows from the first on are only decimals; None to read them one by one."""
    layout, decimal = head.layout, head.options.decimal
    wanted = [layout.x, layout.y] + ([] if layout.index_column is None else [layout.index_column])
    if max(wanted) >= layout.width or head.starts[:1] != [layout.first.start]:
        return None
    body = head.text[layout.first.start :]
    if decimal is None:
        try:
            _refuse_doubtful_gaps(head)
            decimal = decimal_mark(head.cells, str, expect_point=layout.separator != ";")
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


def _doubt_pairs(scan: Scan) -> None:
    """`1 11,23` is read with a decimal comma, but is also how a number and a pair are written."""
    for own, other in permutations([scan.cells[::2], scan.cells[1::2]]):
        if all(map(pattern(_PAIR).fullmatch, own)) and "," not in "".join(other):
            cause = (
                "is read with a decimal comma, which --decimal comma confirms; if the comma parts "
                "x from y, put a space in its place"
            )
            scan.account.doubt(scan.layout.first, cause)


def _refuse_doubtful_gaps(scan: Scan) -> None:
    """Refuse what reads one way with the separator found, and another way with its rival."""
    doubtful, layout, cells = None, scan.layout, scan.cells
    if layout.separator == BLANKS and layout.width == 2 and layout.header is None:
        doubtful = 0 if all(map(pattern(_PAIR).fullmatch, cells)) else None  # as a ball is written
    elif layout.separator == "\t" and layout.header is None:
        spaced = pattern(r"[0-9] [0-9]")
        doubtful = next((index for index, cell in enumerate(cells) if spaced.search(cell)), None)
    if doubtful is not None:
        cause = f"{quote(cells[doubtful])} could be one number or two; pass --decimal if it is one"
        raise fault(scan.text, scan.starts[doubtful // 2], cause)

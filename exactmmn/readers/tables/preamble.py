"""The top of a table, where a count or a header of numbers could pass for a point."""

from collections.abc import Iterator, Sequence

from exactmmn.errors import quote
from exactmmn.files.text import line_at
from exactmmn.readers.account import ask_skip, suspected_head
from exactmmn.readers.names import puts_y_first
from exactmmn.readers.numerals import is_number
from exactmmn.readers.reading import Options
from exactmmn.readers.rows import Row, fault, split, stated_count, trimmed
from exactmmn.readers.tables.header import comment_names
from exactmmn.readers.tables.layout import Layout, counts_rows


def check_preamble(
    text: str, sample: Sequence[Row], layout: Layout, count: int, options: Options
) -> Iterator[str]:
    """Refuse a top that does not agree with the `count` points read, and yield lesser doubts."""
    above = [row for row in sample if row.start < layout.first.start]
    for row in (row for row in above if not row.is_comment and row != layout.header):
        cells = trimmed(split(row.text, layout.separator))
        is_full = len(cells) == layout.width > max(layout.x, layout.y)
        if layout.header and is_full and is_number(cells[layout.x]) and is_number(cells[layout.y]):
            cause = "this looks like a point, but stands above the header"
            raise fault(text, row.start, f"{cause}; {ask_skip(text, row)}")
    counts = [row for row in above if not row.is_comment and stated_count(row) is not None]
    if counts and count not in map(stated_count, counts):
        stated = stated_count(row := counts[-1])
        cause = f"a lone number must count the points, but it is {stated} and {count} follow"
        raise fault(text, row.start, f"{cause}; {ask_skip(text, row)}")
    if not layout.header and not options.columns:
        for row in (row for row in above[-100:] if puts_y_first(row.text)):
            cause = "this names y before x, but is no header, so x is read first"
            yield f"line {line_at(text, row.start)}: {cause}; --columns settles it"
    if options.skip is None and (not layout.header or layout.header.is_comment) and count > 1:
        below = [row for row in sample if row.start >= layout.first.start]
        if text.startswith(below[0].text, below[0].start):  # in brackets it is surely a point
            yield from _check_first_rows(text, below, layout, count - 1)


def _check_first_rows(text: str, below: Sequence[Row], layout: Layout, rest: int) -> Iterator[str]:
    """`rest` points follow the first row."""
    rows = [row for row in below if not row.is_comment]
    table = [trimmed(split(row.text, layout.separator)) for row in rows]
    top, ids = table[0], [cells[0] for cells in table]
    is_beside = min(layout.x, layout.y) > 0
    is_counted = is_beside and counts_rows(ids)
    other = "" if is_counted else suspected_head(table, layout.separator, rest)
    is_sure = other and top[0] == str(rest) and layout.width > 2 and (is_beside or top[1] == "2")
    is_above_names = not layout.header and below[1:] and below[1].is_comment
    odd = int(bool(is_sure or (is_above_names and _names_axes(below[1], layout))))
    if is_beside and not is_counted:  # the row numbers may start further down
        odd = next((k for k in range(1, len(ids) // 2 + 1) if counts_rows(ids[k:])), odd)
    if odd and not counts_rows(ids[:odd]):
        row = rows[odd - 1]
        cause = f"{quote(row.text.strip())} is unlike the rows below, and may hold counts"
        raise fault(text, row.start, f"{cause}; {ask_skip(text, row)}, or else --skip 0")
    if other:
        yield (
            f"line {line_at(text, rows[0].start)}: {quote(rows[0].text.strip())} is read as a "
            f"point, but may be {other}; {ask_skip(text, rows[0])}, or else --skip 0"
        )


def _names_axes(comment: Row, layout: Layout) -> bool:
    return bool(comment_names(comment, layout.separator, layout.width, None))

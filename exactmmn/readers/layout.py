"""Where a table's points start, and which of its columns hold them, as its first rows show."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from exactmmn.errors import quote
from exactmmn.readers.names import ASK_COLUMNS, Choice, find_axes, same_name
from exactmmn.readers.numerals import is_number, pattern, resembles_number
from exactmmn.readers.rows import (
    BLANKS,
    SEPARATORS,
    Row,
    choose_separator,
    count_numbers,
    fault,
    separator_of,
    split,
)

_RULE = r"[\s|+:]*+[-=_]{3}[-=_\s|+:]*"
_UNIT = r"(?i)[(\[].*[)\]]|[mcdkµμun]?m|in|inch|mil|ft|px|deg|°|units?"


class Layout(NamedTuple):
    separator: str
    first: int  # the index of the first row of data
    header: Row | None
    count_row: Row | None  # a line that says how many points follow
    x: int
    y: int
    index_column: int | None  # it must count the rows, or x and y are in doubt
    width: int
    numbers_end: int  # the columns from here on hold only text


def find_layout(text: str, sample: Sequence[Row], choice: Choice | None) -> Layout:
    """The layout of the table whose first rows, comments among them, are the sample."""
    rows = [row for row in sample if not row.is_comment]
    separator = choose_separator(text, rows)
    table = [split(row.text, separator) for row in rows]
    at, names = _find_header(rows, table, separator, choice)
    data = [cells for cells in table[at + 1 :] if count_numbers(cells) >= 2]
    data = data or [cells for cells in table[at + 1 :] if any(map(resembles_number, cells))]
    if not data:
        raise fault(text, rows[-1].start, "no points follow")
    width = Counter(len(trimmed(cells)) for cells in data).most_common(1)[0][0]
    numeric = _numeric_columns([cells for cells in data if len(trimmed(cells)) == width])
    if not numeric:
        raise fault(text, rows[-1].start, f"expected numbers, not {quote(rows[-1].text)}")
    header = rows[at] if names else None
    first = at + 1 if names else _skip_titles(rows, table, width, numeric)
    while first + 1 < len(rows) and _is_decoration(rows[first], table[first]):
        first += 1
    if first == len(rows):
        raise fault(text, rows[-1].start, "no points follow")
    if header and separator == BLANKS and "," in rows[first].text and _by_commas(header, choice):
        cause = "commas separate the header's names, but here they seem to be decimal marks"
        raise fault(text, rows[first].start, cause)
    above = zip(rows[: at if names else first], table, strict=False)
    counts = [row for row, cells in above if _is_count(row, cells)]
    if header is None:
        header, names = _comment_header(sample, rows[first], separator, width, choice)
    if header is None and choice and isinstance(choice[0], str):
        wanted = " and ".join(map(quote, choice))
        raise fault(text, rows[0].start, f"no header names the columns {wanted}")

    index = None
    if header and len(names) == width - 1 and numeric[-1] == width - 1 and names[-1]:
        names, index = ["", *names], 0 if 0 in numeric else None  # R leaves row names unnamed
    if choice and isinstance(choice[0], int):
        x, y, index = int(choice[0]), int(choice[1]), None
    elif header:
        xs, ys = find_axes(names, choice)
        if len(xs) > 1 or len(ys) > 1:
            twins = " and ".join(quote(names[i]) for i in max(xs, ys, key=len)[:2])
            raise fault(text, header.start, f"{twins} could be the same axis; {ASK_COLUMNS}")
        x, y = xs[0], ys[0]
    else:
        _refuse_half_header(text, rows[:first], table[:first], width)
        x, y, index = _unnamed_columns(text, rows[first], table[first], numeric)
    for row, cells in zip(rows[: max(at, 0)], table, strict=False):
        if len(trimmed(cells)) == width > max(x, y) and is_number(cells[x]) and is_number(cells[y]):
            raise fault(text, row.start, "this looks like a point, but stands above the header")
    if header and choice and isinstance(choice[0], int) and separator == BLANKS:
        header = header if len(names) == width else None  # its names may hold spaces
    count = counts[-1] if counts else None
    width = len(names) if header else width
    return Layout(separator, first, header, count, x, y, index, width, numeric[-1] + 1)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def stated_count(row: Row) -> int | None:
    """The number on a line that holds one whole number and nothing else."""
    match = pattern(r'\s*"?([0-9]{1,18})"?\s*(?:#.*)?').fullmatch(row.text)
    return int(match[1]) if match else None


def _names(line: str, separator: str, choice: Choice | None, width: int = 0) -> list[str]:
    """The cells of the line, if they name both axes. A header may have a separator of its own."""
    for candidate in dict.fromkeys([separator, *SEPARATORS]):
        names = split(line, candidate)
        if candidate == BLANKS:  # keep `x (mm)` together, and `Pos X` if wider gaps part the names
            wide = pattern(r"\s{2,}|\t").split(line.strip())
            units = pattern(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?').findall(line)
            names = wide if len(wide) == width else [name.strip('"') for name in units]
        if len(names) > 1 and all(find_axes(names[:1000], choice)):
            return trimmed(names)
    return []


def _by_commas(header: Row, choice: Choice | None) -> bool:
    x, y = find_axes(split(header.text, ","), choice)
    return bool(x and y and x != y)


def _find_header(
    rows: Sequence[Row], table: Sequence[list[str]], separator: str, choice: Choice | None
) -> tuple[int, list[str]]:
    """The last row to name both axes before numbers follow it, and its names; or -1 and none."""
    at, names = -1, list[str]()
    for index, (row, cells) in enumerate(zip(rows, table, strict=True)):
        below = table[index + 1] if index + 1 < len(table) else []
        found = []
        if pattern(r"[^\W\d]").search(row.text):
            found = _names(row.text, separator, choice, len(below))
        if count_numbers(cells) >= 2:  # `x,y,2020,2021` is a header only above numbers
            axes = find_axes(cells, choice) if found and not names else ([], [])
            if not all(axis and count_numbers(below[axis[0] :][:1]) for axis in axes):
                found = []
            if names:
                break
        if found:
            at, names = index, found
    return at, names


def _comment_header(
    sample: Sequence[Row], first: Row, separator: str, width: int, choice: Choice | None
) -> tuple[Row | None, list[str]]:
    """A comment above the data that names its columns, as NumPy's `savetxt` writes one."""
    for row in reversed(sample):
        if row.is_comment and row.start < first.start:
            names = _names(row.text.rpartition(":")[2], separator, choice, width)
            if len(names) == width or len(names) == 2 == width - 1:
                return row, names
    return None, []


def _numeric_columns(data: Sequence[list[str]]) -> list[int]:
    return [
        index
        for index, cells in enumerate(zip_longest(*data, fillvalue=""))
        if any(map(is_number, cells)) or 2 * sum(map(resembles_number, cells)) > len(cells)
    ]


def _skip_titles(
    rows: Sequence[Row], table: Sequence[list[str]], width: int, numeric: list[int]
) -> int:
    """The index of the first row that is, or could be, a point."""
    labelled = len(numeric) < width
    for index, (row, cells) in enumerate(zip(rows, table, strict=True)):
        filled = [cell for cell in cells if cell]
        numbers = sum(map(resembles_number, filled))
        if index + 1 < len(rows) and (_is_count(row, cells) or _is_decoration(row, cells)):
            continue
        if cells == ["", "0", "1"] and table[index + 1 :][:1] != [] and table[index + 1][0]:
            continue  # the header that pandas gives to unnamed columns
        if separator_of(row.text):
            return index
        if numbers:  # a title may hold a number, among words
            is_title = len(filled) - numbers >= 2 and len(filled) != width and not labelled
        else:  # a label whose coordinates are both missing is no title
            is_title = not (labelled and len(cells) >= width and not cells[numeric[0]])
        if not is_title:
            return index
    return len(rows)


def _is_count(row: Row, cells: list[str]) -> bool:
    """A separator after the number would make it a point that lacks a coordinate."""
    return len(cells) == 1 and stated_count(row) is not None


def _is_decoration(row: Row, cells: list[str]) -> bool:
    """Whether the row is a rule, or the units, under a header."""
    units = [cell for cell in cells if cell]
    is_units = sum(bool(pattern(_UNIT).fullmatch(unit)) for unit in units) > 1
    return bool(pattern(_RULE).fullmatch(row.text)) or (is_units and not count_numbers(units))


def _refuse_half_header(
    text: str, rows: Sequence[Row], table: Sequence[list[str]], width: int
) -> None:
    for row, cells in zip(rows, table, strict=True):
        if len(trimmed(cells)) == width and any(same_name(c, axis) for c in cells for axis in "xy"):
            raise fault(text, row.start, f"the header names only one of x and y; {ASK_COLUMNS}")


def _unnamed_columns(
    text: str, row: Row, cells: list[str], numeric: list[int]
) -> tuple[int, int, int | None]:
    """The columns of x, y and the index, where only the place of the numbers can tell."""
    if len(numeric) == 1:  # the reader will name the cell that is no number
        return (numeric[0] - 1, numeric[0], None) if numeric[0] else (0, 1, None)
    shown = quote(row.text.strip())
    if len(numeric) > 3:
        cause = f"{shown} has more numbers than one point needs; write one point a line"
        raise fault(text, row.start, f"{cause}, or {ASK_COLUMNS}")
    x, y = numeric[-2:]
    if any(cells[x + 1 : y]) and len(cells) > y:
        raise fault(text, row.start, f"{shown} has text between its numbers; {ASK_COLUMNS}")
    return x, y, numeric[0] if len(numeric) == 3 else None

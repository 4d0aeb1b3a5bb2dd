"""Where a table's points start, and which of its columns hold them, as its first rows show.

A header is used only if it fits the columns in one way. Without one, only two columns of numbers
will do, perhaps after a third that counts the rows. `table.py` then holds every row to the layout.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from exactmmn.errors import InputError, quote
from exactmmn.readers.account import ask_skip, holds_data, is_indexed_header
from exactmmn.readers.names import (
    ASK_COLUMNS,
    Choice,
    find_axes,
    is_turned,
    name_column,
    names_row_number,
    same_name,
)
from exactmmn.readers.numerals import (
    UNITS,
    is_label,
    is_number,
    pattern,
    resembles_number,
    row_number,
)
from exactmmn.readers.reading import Options
from exactmmn.readers.rows import (
    BLANKS,
    Row,
    choose_separator,
    count_numbers,
    fault,
    split,
    stated_count,
    trimmed,
    unterminated,
)
from exactmmn.readers.tables.header import (
    Body,
    Fit,
    comment_names,
    fits,
    is_sentence,
    lined_up,
    names_in,
)

_RULE = r"[\s|+:]*+[-=_]{3}[-=_\s|+:]*"
_UNIT = rf"(?i)[(\[].*[)\]]|{UNITS}|units?"


class Layout(NamedTuple):
    separator: str
    first: Row  # of the data
    top: Row  # the last of the rows at its start that have another width; else the first
    header: Row | None
    names: tuple[str, str] | None  # of x and y
    x: int
    y: int
    width: int
    index_column: int | None  # it must count the rows, or x and y are in doubt
    numeric: list[int]  # the columns that hold some numbers
    solid: list[int]  # those that hold nothing else
    name_column: int | None


def find_layout(text: str, sample: Sequence[Row], options: Options) -> Layout:
    """The layout of the table whose first rows, comments among them, are the sample."""
    choice = options.columns
    rows = [row for row in sample if not row.is_comment]
    separator = choose_separator(text, rows)
    table = [split(row.text, separator) for row in rows]
    at = _find_header(rows, table, separator, choice)
    data = [cells for cells in table[at + 1 :] if count_numbers(cells) >= 2]
    data = data or [cells for cells in table[at + 1 :] if any(map(resembles_number, cells))]
    if not data:
        raise fault(text, rows[-1].start, "no points follow")
    voters = data if at >= 0 else reversed(data)  # the first wins a tie, unless it may be a title
    width = Counter(len(trimmed(cells)) for cells in voters).most_common(1)[0][0]
    columns = list(zip_longest(*(c for c in data if len(trimmed(c)) == width), fillvalue=""))
    numeric = [index for index, cells in enumerate(columns) if _is_numeric(cells)]
    if not numeric:
        raise fault(text, rows[-1].start, f"expected numbers, not {quote(rows[-1].text)}")
    first = at + 1 if at >= 0 else _skip_titles(rows, table, width, numeric)
    while first + 1 < len(rows) and is_decoration(rows[first], table[first], at >= 0):
        first += 1
    if first == len(rows):
        raise fault(text, rows[-1].start, "no points follow")
    is_counted = counts_rows(columns[0]) or counts_rows([cells[0] for cells in data])
    body = Body(rows[first], separator, width, numeric, is_counted)

    header, names = rows[at] if at >= 0 else None, None
    is_moved = False
    has_commas = header and names_in(header.text, separator, choice)[1] == ","
    if has_commas and separator == BLANKS and "," in body.first.text:
        cause = "commas separate the header's names, but here they seem to be decimal marks"
        raise fault(text, body.first.start, cause)
    if choice and isinstance(choice[0], int):
        if header and separator != BLANKS:  # rows may leave out their last cells
            width = max(width, len(trimmed(table[at])))
        fit = Fit(int(choice[0]), int(choice[1]), width, True)
    elif header:
        fit, names = _only_fit(text, header, _fits(text, header, body, choice), body)
        places = lined_up(header.text, names, rows[first:]) if separator == BLANKS else set()
        if len(places) > 1:
            cause = "spaces in the labels move x or y to another column in some rows"
            raise fault(text, header.start, f"{cause}; write the table with commas or tabs")
        if is_moved := bool(places - {fit[:2]}):
            fit = Fit(*places.pop(), width, True)
    else:
        header, ways = _comment_header(text, sample, body, choice)
        if header and (choice or len(ways) == 1):
            fit, names = _only_fit(text, header, ways, body)
        elif choice:
            wanted = " and ".join(map(quote, choice))
            raise fault(text, rows[0].start, f"no header names the columns {wanted}")
        else:
            fit = _by_position(text, body, rows[:first])
            if header and fit[:2] not in (way[:2] for way in ways):
                raise _no_fit(text, header, {way[:2] for way in ways}, body)
            header = None
    index = numeric[0] if fit.is_indexed else None
    full = next((k for k in range(first, len(rows)) if len(trimmed(table[k])) == width), first)
    top = rows[max(first, full - 1)]
    solid = [column for column in numeric if all(map(is_number, columns[column]))]
    texts = [c for c, cells in enumerate(columns) if c not in solid and any(map(_is_word, cells))]
    titles = trimmed(split(header.text, separator)) if header and not is_moved else []
    named = name_column(titles if len(titles) == fit.width else [], texts, fit[:2])
    return Layout(separator, body.first, top, header, names, *fit[:3], index, numeric, solid, named)


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or start at 1."""
    numbers = list(map(row_number, cells))
    return len(numbers) > 1 and any(numbers == list(range(k, k + len(cells))) for k in (0, 1))


def _is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not resembles_number(cell)


def _is_numeric(cells: Sequence[str]) -> bool:
    return any(map(is_number, cells)) or 2 * sum(map(resembles_number, cells)) > len(cells)


def _find_header(
    rows: Sequence[Row], table: Sequence[list[str]], separator: str, choice: Choice | None
) -> int:
    """The index of the last row to name both axes before numbers follow it, or -1."""
    at = -1
    for index, (row, cells) in enumerate(zip(rows, table, strict=True)):
        has_letter = pattern(r"[^\W\d]").search(row.text)
        is_named = bool(has_letter and names_in(row.text, separator, choice)[0])
        if count_numbers(cells) >= 2:  # `x,y,2020,2021` is a header only above numbers
            if at >= 0:
                break
            below = table[index + 1] if index + 1 < len(table) else []
            axes = find_axes(cells, choice) if is_named else [[]]
            is_named = all(axis and count_numbers(below[axis[0] :][:1]) for axis in axes)
        if is_named:
            at = index
    return at


def _fits(text: str, row: Row, body: Body, choice: Choice | None) -> dict[Fit, tuple[str, str]]:
    try:
        return fits(unterminated(row.text), body, choice)
    except InputError as error:
        raise fault(text, row.start, str(error)) from None


def _only_fit(
    text: str, header: Row, ways: dict[Fit, tuple[str, str]], body: Body
) -> tuple[Fit, tuple[str, str]]:
    places = {(way.x, way.y) for way in ways}
    if body.is_counted and len(body.numeric) > 2:  # the row numbers may have no name
        loose = (way for way in ways if not way.is_exact or way.width < body.width)
        places |= {(way.x + 1, way.y + 1) for way in loose if 0 in (way.x, way.y)}
    if len(places) != 1:
        raise _no_fit(text, header, places, body)
    return next(iter(ways.items()))


def _no_fit(text: str, header: Row, places: set[tuple[int, int]], body: Body) -> InputError:
    known = sorted(place for place in places if max(place) < body.width)
    options = " or ".join(f"{x + 1},{y + 1}" for x, y in known[:4]) or "2,3"
    cause = f"the names do not fit the {body.width} columns below in just one way"
    return fault(text, header.start, f"{cause}; pass --columns by number, such as {options}")


def _comment_header(
    text: str, sample: Sequence[Row], body: Body, choice: Choice | None
) -> tuple[Row | None, dict[Fit, tuple[str, str]]]:
    """The nearest comment above the data that names its columns, as `numpy.savetxt` writes one."""
    for row in reversed(sample):
        is_above = row.is_comment and row.start < body.first.start
        if is_above and (line := comment_names(row, body.separator, body.width, choice)):
            ways = _fits(text, row._replace(text=line), body, choice)
            if any({way.x, way.y} <= {*body.numeric} for way in ways):
                return row, ways
    return None, {}


def _skip_titles(
    rows: Sequence[Row], table: Sequence[list[str]], width: int, numeric: list[int]
) -> int:
    """The index of the first row that is, or could be, a point."""
    labelled = len(numeric) < width
    for index, (row, cells) in enumerate(zip(rows, table, strict=True)):
        filled = [cell for cell in cells if cell]
        numbers = sum(map(resembles_number, filled))
        is_count = len(cells) == 1 and stated_count(row) is not None
        if index + 1 < len(rows) and (is_count or is_decoration(row, cells)):
            continue
        if is_indexed_header(row.text) and index + 1 < len(rows) and table[index + 1][0]:
            continue
        if holds_data(row.text):
            return index
        if numbers:  # a title may hold numbers, among words
            is_title = len(filled) - numbers >= 2 and len(filled) != width and not labelled
        else:  # a label whose coordinates are both missing is no title
            is_title = not (labelled and len(cells) >= width and not cells[numeric[0]])
        if not is_title:
            return index
    return len(rows)


def is_decoration(row: Row, cells: list[str], has_header: bool = False) -> bool:
    """Whether the row is a rule, or the units, under a header."""
    units = [cell for cell in cells if cell]
    is_units = sum(bool(pattern(_UNIT).fullmatch(unit)) for unit in units) > 1
    if has_header and len(units) > 1:  # a dash stands for no unit
        is_units = is_units or all(map(pattern(f"{_UNIT}|[-\u2014]+").fullmatch, units))
    return bool(pattern(_RULE).fullmatch(row.text)) or (is_units and not count_numbers(units))


def _by_position(text: str, body: Body, titles: Sequence[Row]) -> Fit:
    """The columns of x and y, where only the place of the numbers can tell."""
    row, numeric, shown = body.first, body.numeric, quote(body.first.text.strip())
    x, y = numeric[-2:] if len(numeric) > 1 else (max(numeric[0] - 1, 0), max(numeric[0], 1))
    cells = split(row.text, body.separator)
    for title in titles:
        names = split(title.text, body.separator)
        if len(trimmed(names)) == body.width > y:
            if any(same_name(name, axis) for name in names for axis in "xy"):
                if not is_sentence(title.text):
                    cause = "the header names only one of x and y"
                    raise fault(text, title.start, f"{cause}; {ASK_COLUMNS}")
            elif names_row_number(names[x]):
                raise fault(text, title.start, f"{quote(names[x])} is no coordinate; {ASK_COLUMNS}")
            elif is_turned(names[x], names[y]):
                raise fault(text, title.start, f"the header may put y before x; {ASK_COLUMNS}")
    if len(trimmed(cells)) != body.width and len(numeric) > 3:
        if 0 not in numeric and is_label(cells[0]) and count_numbers(cells[1:3]) == 2:
            raise fault(text, row.start, f"the rows differ in their width; {ASK_COLUMNS}")
        cause = f"{shown} is unlike the rows of {body.width} columns that follow"
        raise fault(text, row.start, f"{cause}; {ask_skip(text, row)}, and {ASK_COLUMNS}")
    if len(numeric) > 3:
        cause = f"{shown} has more numbers than one point needs; write one point a line"
        raise fault(text, row.start, f"{cause}, or {ASK_COLUMNS}")
    if any(cells[x + 1 : y]) and len(cells) > y:
        raise fault(text, row.start, f"{shown} has text between its numbers; {ASK_COLUMNS}")
    return Fit(x, y, body.width, True, is_indexed=len(numeric) == 3)

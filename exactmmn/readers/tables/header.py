"""The ways in which a line of names can fit the columns of the table below it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactmmn.errors import InputError
from exactmmn.readers.names import Choice, find_axes, named_axes, names_row_number
from exactmmn.readers.numerals import is_number, pattern
from exactmmn.readers.rows import BLANKS, SEPARATORS, Row, count_numbers, split, trimmed

_MOST_NAMES = 1000
_GAP = r"\s{2,}|\t"
_CONNECTIVE = r"(?i)and|or|then|by|is|of|vs\.?|versus|against|before|after"


class Body(NamedTuple):
    """What the first rows of data show."""

    first: Row
    separator: str
    width: int
    numeric: list[int]  # the columns that hold numbers
    is_counted: bool  # whether column 0 counts the rows


class Fit(NamedTuple):
    x: int
    y: int
    width: int
    is_exact: bool  # each name has a column of its own, so none was taken to hold a space
    is_indexed: bool = False  # it holds only if the first column of numbers counts the rows


def names_in(line: str, separator: str, choice: Choice | None) -> tuple[list[str], str]:
    """The line's names and what separates them, if both axes are named and it is no sentence."""
    for candidate in dict.fromkeys([separator, *SEPARATORS]):
        names = _words(line, choice) if candidate == BLANKS else trimmed(split(line, candidate))
        xs, ys = find_axes(names[:_MOST_NAMES], choice)
        if xs and ys and (candidate != BLANKS or not is_sentence(line)):
            return names[:_MOST_NAMES], candidate
    return [], separator


def comment_names(comment: Row, separator: str, width: int, choice: Choice | None) -> str:
    """The part of a comment that names both axes, if it is terse enough to be a header."""
    line = comment.text.rpartition(":")[2].strip()
    names, own = names_in(line, separator, choice)
    count = len(pattern(_GAP).split(line)) if "  " in line else len(names)
    is_short = count <= 2 * width and own in (BLANKS, separator) and not any(map(is_number, names))
    return line if names and (len(names) == width or is_short) and not is_sentence(line) else ""


def is_sentence(line: str) -> bool:
    """As in `sorted by y then x`, where the order of the words says nothing of the columns."""
    words = line.split()[:_MOST_NAMES]
    axes = sorted(axis[0] for axis in find_axes(words) if axis)
    between = words[axes[0] + 1 : axes[-1]] if axes else []
    return "  " not in line.strip() and any(map(pattern(_CONNECTIVE).fullmatch, between))


def fits(line: str, body: Body, choice: Choice | None) -> dict[Fit, tuple[str, str]]:
    """Every way to find x and y that the numbers bear out, with the two names."""
    names, separator = names_in(line, body.separator, choice)
    namings = [names]
    if separator == BLANKS:  # gaps wider than a space may show where the names end
        namings.insert(0, pattern(_GAP).split(line.strip())[:_MOST_NAMES])
    is_delimited = separator == body.separator != BLANKS
    found: dict[Fit, tuple[str, str]] = {}
    twins = None
    for naming in namings:
        try:
            axes = named_axes(naming, choice)
        except InputError as error:
            twins = twins or error
            if naming is names and not found:
                raise twins from None
            continue
        if not axes:
            continue
        ways = _with_row_names(line, naming, axes, body, is_whole=naming is names)
        if len(naming) == body.width or (is_delimited and not ways):
            ways.append(Fit(*axes, len(naming), True))
        elif len(naming) > body.width and not found:
            ways += _with_spaces(naming, axes, body.width)
        elif naming is names and not ways and not found:
            ways.append(Fit(*axes, len(naming), True))  # the rows will show if they are too long
        if naming is not names and len(naming) != body.width:
            ways += _under_gaps(len(naming), axes, body)
        for way in ways:
            found.setdefault(way, (naming[axes[0]], naming[axes[1]]))
    for test in (lambda way: way.is_exact, lambda way: {way.x, way.y} <= {*body.numeric}):
        found = {way: found[way] for way in found if test(way)} or found
    return found


def lined_up(line: str, names: tuple[str, str], rows: Sequence[Row]) -> set[tuple[int, int]]:
    """Which words of each row end under x and y, if all is padded to the right as pandas prints."""
    found = [list(re.finditer(rf"(?<!\S){re.escape(name)}(?!\S)", line)) for name in names]
    is_padded = "  " in f" {line}" and all(len(row.text) == len(line) for row in rows)
    if not is_padded or "\t" in line or [*map(len, found)] != [1, 1]:
        return set()
    places = set()
    for row in rows:
        x, y = (split(row.text[: match.end()], BLANKS) for (match,) in found)
        is_ended = not any(row.text[match.end() :][:1].strip() for (match,) in found)
        if not (is_ended and x and y and len(x) != len(y) and count_numbers([x[-1], y[-1]]) == 2):
            return set()
        places.add((len(x) - 1, len(y) - 1))
    return places


def _words(line: str, choice: Choice | None) -> list[str]:
    """The names, if none has a space but in quotes, before a unit, or as the user wrote it."""
    chosen = [re.escape(name) + r"(?!\S)|" for name in choice or () if isinstance(name, str)]
    word = rf'(?i){"".join(chosen)}"[^"]*"|\S+(?: [(\[][^()\[\]]*[)\]])?'
    return [name.strip('"') for name in re.findall(word, line)]


def _with_spaces(words: Sequence[str], axes: tuple[int, int], width: int) -> list[Fit]:
    """The places of the axes, over all ways to join neighbouring words into `width` names."""
    first, second = sorted(axes)
    is_numbered = any(map(names_row_number, words[:first]))  # `ID X` is no name
    return [
        Fit(p, q, width, False) if axes[0] == first else Fit(q, p, width, False)
        for p in range(is_numbered, min(first + 1, width))
        for q in range(max(p + 1, width - len(words) + second), min(p + second - first + 1, width))
    ]


def _under_gaps(count: int, axes: tuple[int, int], body: Body) -> list[Fit]:
    """Wide gaps may part the first row as they part the names, and leave spaces in its labels."""
    cells = [cell.split() for cell in pattern(_GAP).split(body.first.text.strip())]
    if body.separator != BLANKS or len(cells) != count or sum(map(len, cells)) != body.width:
        return []
    x, y = (sum(map(len, cells[:axis])) for axis in axes)
    return [Fit(x, y, body.width, True)] if all(len(cells[axis]) == 1 for axis in axes) else []


def _with_row_names(
    line: str, names: Sequence[str], axes: tuple[int, int], body: Body, is_whole: bool
) -> list[Fit]:
    """With one name too few, the first column may lack one. Unless it shows, so may the last."""
    x, y = axes[0] + 1, axes[1] + 1
    shifted = Fit(x, y, len(names) + 1, True, is_indexed=0 in body.numeric)
    cell = pattern(r"\s*\S+").match(body.first.text)
    is_blank_above = body.separator == BLANKS and cell and line[: cell.end() + 1].isspace()
    has_spaces = is_whole and shifted.width < body.width and {x, y} <= {*body.numeric}  # in a label
    if is_blank_above and (shifted.width == body.width or has_spaces):
        return [shifted._replace(is_indexed=False)]
    if shifted.width != body.width or not is_whole or body.numeric[-1] != body.width - 1:
        return []
    is_quoted = body.first.text.lstrip().startswith('"') and body.separator == BLANKS
    if 0 in axes or is_quoted:
        return [shifted]
    return [shifted, Fit(*axes, len(names), True)]

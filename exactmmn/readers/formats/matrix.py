"""A matrix as NumPy prints it, or as it is typed for Python, MATLAB or Julia."""

from collections.abc import Iterator

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import limit_points
from exactmmn.readers.account import unused_numbers
from exactmmn.readers.names import ASK_COLUMNS
from exactmmn.readers.numerals import exact_points, pattern
from exactmmn.readers.reading import Options, Reading
from exactmmn.readers.rows import fault

_COMMENT = r"(?:#|%|//).*"
_OPENING = (
    rf"(?:\s*+{_COMMENT})*+\s*+([\w.]++\s*+=\s*+)?((?:\w++\.)*+(?:array|matrix|tensor)\(\s*+)?\["
)
_CLOSING = r"\](?:(?:,\s*\w+=(?:[\w.']+|\([\d, ]*\)))*\s*\))?\s*;?\s*"
_NESTED_ROW = r"\[([^][]*+)\]|\(((?:[^()]++|\([^()]*+\))*+)\)"


def read_matrix(text: str, options: Options) -> Reading | None:
    """The points, one a row; None unless the whole text is one matrix."""
    rows = _rows(text, has_decimal_commas=options.decimal == ",")
    return None if rows is None else _points(text, rows, options)


def is_matrix(text: str) -> bool:
    return _rows(text) is not None


def _rows(text: str, has_decimal_commas: bool = False) -> list[tuple[int, str]] | None:
    """The position and the text of each row."""
    if not (opening := pattern(_OPENING).match(text)):
        return None
    if not any(opening.groups()) and pattern(r"\s*\(").match(text, opening.end()):
        return None  # pairs in round brackets are rows of a table, with its decimal marks
    # Blanks keep every position, and so every line number.
    text = pattern(_COMMENT).sub(lambda comment: " " * len(comment[0]), text)
    opening, end = pattern(_OPENING).match(text), text.rfind("]")
    if not opening or not pattern(_CLOSING).fullmatch(text, max(end, 0)):
        return None
    start = opening.end()
    between = pattern(_NESTED_ROW).sub("", text[start:end])
    if not between.strip(", \t\n.") and between != text[start:end]:
        rows = [
            (m.start(), m[1] or m[2] or "") for m in pattern(_NESTED_ROW).finditer(text, start, end)
        ]
        if "..." in between:
            rows.insert(1, (start, "..."))
    elif pattern(r"[][]").search(text, start, end) or has_decimal_commas:
        return None
    else:
        rows = list(_flat_rows(text, start, end))
        if not rows or len(_cells(rows[0][1])) < (3 if len(rows) == 1 else 2):
            return None  # one point, as a table's row may have it
    return rows


def _flat_rows(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    for row in pattern(r"[^;\s](?:\.\.\.[ \t]*\n|[^;\n])*").finditer(text, start, end):
        if (joined := pattern(r"\.\.\.[ \t]*\n").sub(" ", row[0])).strip() not in ("", "..."):
            yield row.start(), joined


def _cells(row: str) -> list[str]:
    cells = row.strip().removesuffix(",").split(",") if "," in row else row.split()
    return [cell.strip() for cell in cells]


def _points(text: str, rows: list[tuple[int, str]], options: Options) -> Reading:
    limit_points(len(rows))
    x, y = options.columns or (0, 1)
    if isinstance(x, str) or isinstance(y, str):
        raise InputError("the columns of a matrix have no names; give --columns their numbers")
    found: list[str] = []
    width = len(_cells(rows[0][1]))
    for start, row in rows:
        cells, shown = _cells(row), quote(row.strip())
        if "..." in cells:
            raise _shortened(text, start)
        if len(cells) != width:
            raise fault(text, start, f"the row {shown} is not as long as the first")
        if width <= max(x, y):
            raise fault(text, start, f"the row {shown} has no column {max(x, y) + 1}")
        if width > 2 and not options.columns:
            cause = f"the row {shown} has more numbers than one point needs"
            raise fault(text, start, f"{cause}; transpose the matrix, or {ASK_COLUMNS}")
        found += cells[x], cells[y]
    points = exact_points(found, lambda i: f"line {line_at(text, rows[i // 2][0])}", ".")
    return Reading(
        points,
        "a matrix",
        f"x is column {x + 1}, y is column {y + 1}",
        0,
        unused_numbers(len(rows), width),
    )


def _shortened(text: str, start: int) -> InputError:
    cause = 'NumPy has left out numbers at "..."; write the array with numpy.savetxt'
    return fault(text, text.find("...", start), cause)

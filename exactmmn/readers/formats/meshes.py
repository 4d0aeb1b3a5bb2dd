"""Triangle's `.node` files and qhull's input: tables under a line of counts, which must be true."""

from itertools import islice

from exactmmn.files.text import line_at
from exactmmn.readers.account import ASK_PLAIN
from exactmmn.readers.names import ASK_COLUMNS, puts_y_first
from exactmmn.readers.numerals import pattern
from exactmmn.readers.reading import Options, Reading
from exactmmn.readers.rows import BLANKS, Row, blank_lines, fault, rows_of, split, stated_count
from exactmmn.readers.tables.layout import counts_rows
from exactmmn.readers.tables.table import read_table

_TRIANGLE = r"\s*([1-9][0-9]{0,17})\s+([23])\s+([0-9]{1,3})\s+([01])\s*(?:#.*)?"
_QHULL = r"\s*([2-9])(\s+(?:#|\S*rbox\b).*|\s*)"


def read_mesh(text: str, head: str, options: Options) -> Reading | None:
    """The points, if the file starts as one of the two formats does."""
    sample = list(islice(rows_of(head), 100))
    rows = [row for row in sample if not row.is_comment]
    if len(rows) < 2 or options.skip is not None or options.instance is not None:
        return None
    if counts := pattern(_TRIANGLE).fullmatch(rows[0].text):
        count, dimension, attributes, markers = map(int, counts.groups())
        table = [split(row.text, BLANKS) for row in rows]
        ids = [cells[0] for cells in table]
        is_numbered = counts_rows(ids[1 : count + 1]) or (count == 1 and ids[1:] in (["0"], ["1"]))
        is_full = len(table[1]) == 1 + dimension + attributes + markers
        if is_numbered and is_full and not any(puts_y_first(row.text) for row in sample):
            return _read(text, rows[0], "Triangle", count, dimension, (1, 2), options)
    top, stated = pattern(_QHULL).fullmatch(rows[0].text), stated_count(rows[1])
    if top and stated is not None and len(rows) > 2:
        # Two bare counts also start an OR-Library file, but there more counts follow.
        is_bare = "rbox" not in top[2]
        if is_bare and (top[1] != "2" or len(pattern(r"(?m)^[ \t]*\d+[ \t]*$").findall(text)) > 2):
            return None
        if len(split(rows[2].text, BLANKS)) == int(top[1]):
            return _read(text, rows[1], "qhull", stated, int(top[1]), (0, 1), options)
    return None


def _read(
    text: str,
    last: Row,
    kind: str,
    count: int,
    dimension: int,
    columns: tuple[int, int],
    options: Options,
) -> Reading:
    if dimension != 2 and not options.columns:
        cause = f"the points of this {kind} file have {dimension} coordinates"
        raise fault(text, last.start, f"{cause}; {ASK_COLUMNS}")
    lines = line_at(text, last.start)
    options = options._replace(columns=options.columns or columns, skip=lines)
    reading = read_table(blank_lines(text, lines), options)
    if len(reading.points) != count:
        cause = f"{count} points are stated, but {len(reading.points)} follow"
        raise fault(text, last.start, f"{cause} (read as a {kind} file); {ASK_PLAIN}")
    return reading._replace(format=kind)

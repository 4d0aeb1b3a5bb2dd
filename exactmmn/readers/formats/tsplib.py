"""TSPLIB files (G. Reinelt, 1991). Coordinates are plane ones, whatever the edge weight type."""

import re

import numpy as np

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import Points, limit_points
from exactmmn.readers.numerals import exact_points, pattern
from exactmmn.readers.plain_rows import bulk_columns
from exactmmn.readers.rows import BLANKS, fault, rows_of, split

_SECTIONS = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")  # in order of preference
_SIGN = (
    r"(?im)^[ \t]*(?:(?:NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT|EDGE_DATA|TOUR)_SECTION\b"
    r"|EDGE_WEIGHT_TYPE\b|TYPE[ \t]*:[ \t]*(?:A?TSP|CVRP|HCP|SOP|TOUR)\b)"
)
# Starting at a line feed lets the search skip through the numbers quickly.
_KEYWORD = r"\n[ \t]*+([A-Za-z]\w*+)[ \t]*+:?([^\n]*)"


def is_tsplib(head: str) -> bool:
    return bool(pattern(_SIGN).search(head))


def read_tsplib(text: str, decimal: str | None) -> Points:
    """The node coordinates or, failing those, the display coordinates."""
    dimension, sections = _outline(text)
    name = next((name for name in _SECTIONS if name in sections), None)
    if name is None:
        raise InputError(f"this TSPLIB file has no coordinates: no {' or '.join(_SECTIONS)}")
    start, end = sections[name]
    if dimension is not None:
        limit_points(dimension)
    points = None if decimal == "," else _read_plain(text[start:end])
    points = points or _read_nodes(text[:end], start, decimal)
    if dimension is not None and len(points) != dimension:
        raise fault(text, start, f"DIMENSION is {dimension}, but {name} has {len(points)} points")
    return points


def _outline(text: str) -> tuple[int | None, dict[str, tuple[int, int]]]:
    """The DIMENSION, and where the data of each section starts and ends."""
    dimension, current, ended = None, None, False
    sections: dict[str, tuple[int, int]] = {}
    for line in pattern(_KEYWORD).finditer("\n" + text):
        keyword, value = line[1].upper(), line[2].partition("#")[0].strip()
        if current and not _is_keyword(line):
            continue  # a damaged row, which its section will report
        if current:
            sections[current], current = (sections[current][0], line.start()), None
        if keyword in _SECTIONS and (keyword in sections or ended):
            raise fault(text, line.start(), f"{keyword} of a second instance; keep one to a file")
        if keyword in _SECTIONS:
            if value:
                raise fault(text, line.start(), f"{quote(value)} must start a line of its own")
            current, sections[keyword] = keyword, (line.end() - 1, len(text))
        elif keyword == "DIMENSION" and not ended:
            if not pattern(r"[0-9]{1,18}").fullmatch(value):
                raise fault(text, line.start(), f"DIMENSION {quote(value)} is not a whole number")
            dimension = int(value)
        elif keyword == "EOF":
            ended = True
    return dimension, sections


def _is_keyword(line: re.Match[str]) -> bool:
    keyword = line[1].upper()
    return keyword in ("EOF", "END") or keyword.endswith("_SECTION") or ":" in line[0]


def _read_plain(body: str) -> Points | None:
    columns = bulk_columns(body.strip(), None, 3, [0, 1, 2])
    if columns is None or (np.diff(columns[0].parts[0]) != 1).any():
        return None
    if columns[0].denominator > 1 or columns[0][0] < 0:
        return None
    limit_points(len(columns[0]))
    return Points(columns[1], columns[2])


def _read_nodes(text: str, start: int, decimal: str | None) -> Points:
    cells: list[str] = []
    nodes: dict[int, int] = {}  # the position of each node's line
    for row in rows_of(text, text.find("\n", start) + 1 or len(text)):
        fields = split(row.text, BLANKS)
        if row.is_comment or fields == ["-1"]:
            continue
        if len(fields) != 3 or not pattern(r"\+?[0-9]{1,18}(?:\.0*)?").fullmatch(fields[0]):
            cause = f"expected a node number and two coordinates, not {quote(row.text.strip())}"
            raise fault(text, row.start, cause)
        node = int(fields[0].partition(".")[0])
        if nodes.setdefault(node, row.start) != row.start:
            raise fault(
                text, row.start, f"node {node} is also on line {line_at(text, nodes[node])}"
            )
        limit_points(len(nodes))
        cells += fields[1:]
    if not nodes:
        raise fault(text, start, "the section has no points")
    starts = list(nodes.values())
    return exact_points(cells, lambda index: f"line {line_at(text, starts[index // 2])}", decimal)

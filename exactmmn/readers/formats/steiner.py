"""The formats of the Steiner tree community: SteinLib's STP, and OR-Library's `estein`."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise

from exactmmn.errors import InputError, quote
from exactmmn.files.text import line_at
from exactmmn.geometry.points import limit_points
from exactmmn.readers.account import ASK_PLAIN
from exactmmn.readers.numerals import exact_points, pattern
from exactmmn.readers.reading import Instance, Reading
from exactmmn.readers.rows import BLANKS, Row, fault, rows_of, split, stated_count

_MAGIC = "33d32945"


def is_stp(head: str) -> bool:
    sign = rf"(?im)^[ \t]*(?:{_MAGIC}|section[ \t]+(?:graph|terminals|coordinates)[ \t]*$)"
    return bool(pattern(sign).search(head))


def read_stp(text: str, decimal: str | None) -> list[Instance]:
    marks = [mark.start() for mark in pattern(rf"(?im)^[ \t]*{_MAGIC}").finditer(text)]
    spans = pairwise([0, *marks[1:], len(text)])
    return [Instance(partial(_read_terminals, text, *span, decimal)) for span in spans]


def _read_terminals(text: str, start: int, end: int, decimal: str | None) -> Reading:
    """The coordinates of the terminals, in their order. With no graph, every node is one."""
    nodes: dict[int, tuple[int, list[str]]] = {}  # the position and the coordinates of each
    terminals: list[tuple[int, int]] = []  # the position and the node of each
    roots: list[tuple[int, int]] = []
    stated: dict[str, tuple[int, int]] = {}  # the position and the value of each count
    sections, has_edges = set(), False
    for section, row, keyword, values in _statements(text[:end], start):
        sections.add(section)
        if section == "graph" and keyword in ("e", "a"):
            has_edges = True
        elif (section, keyword) in (("graph", "nodes"), ("terminals", "terminals")):
            stated[keyword] = row.start, _whole(text, row, values)
        elif section == "terminals" and keyword in ("t", "tp", "root", "rootp"):
            (terminals if keyword[0] == "t" else roots).append(
                (row.start, _whole(text, row, values))
            )
        elif section == "coordinates" and keyword == "dd" and len(values) == 3:
            if nodes.setdefault(_whole(text, row, values), (row.start, values[1:]))[0] != row.start:
                raise fault(text, row.start, f"node {values[0]} has coordinates already")
        elif section in ("coordinates", "terminals"):
            expected = '"T node"' if section == "terminals" else '"DD node x y"'
            raise fault(text, row.start, f"expected {expected}, not {quote(row.text.strip())}")
        limit_points(max(len(nodes), len(terminals)))
    if not nodes:
        raise InputError("this SteinLib file has no coordinates")
    if "terminals" in sections:
        listed = {node for _, node in terminals}
        roots = [root for root in roots if root[1] not in listed]
        counted, counts = "terminals", (len(terminals), len(terminals) + len(roots))
        terminals = sorted(terminals + roots)
    elif has_edges:
        raise InputError("this SteinLib file has a graph but no section Terminals")
    else:
        terminals = [(position, node) for node, (position, _) in nodes.items()]
        counted, counts = "nodes", (len(nodes), len(nodes))
    if counted in stated and stated[counted][1] not in counts:
        position, count = stated[counted]
        raise fault(text, position, f"{count} {counted} are stated, but {counts[0]} are listed")
    for position, node in terminals:
        if node not in nodes:
            raise fault(text, position, f"terminal {node} has no coordinates")
    return _reading("SteinLib", text, [nodes[node] for _, node in terminals], decimal)


def _statements(text: str, start: int) -> Iterator[tuple[str, Row, str, list[str]]]:
    """Each line inside a section, with the section's name, the line's keyword and its values."""
    section = None
    for row in rows_of(text, start):
        if not row.is_comment:
            keyword, *values = row.text.partition("#")[0].lower().split() or [""]
            if keyword == "section" and values:
                section = values[0]
            elif keyword in ("end", "eof"):
                section = None
            elif section:
                yield section, row, keyword, values


def _whole(text: str, row: Row, values: list[str]) -> int:
    if not values or not pattern(r"[0-9]{1,18}").fullmatch(values[0]):
        raise fault(text, row.start, f"expected a whole number in {quote(row.text.strip())}")
    return int(values[0])


def is_estein(text: str) -> bool:
    """Whether the file starts with two counts: of its instances, and of the first one's points."""
    rows = list(islice((row for row in rows_of(text) if not row.is_comment), 3))
    is_counted = [stated_count(row) is not None for row in rows] == [True, True, False]
    return is_counted and len(split(rows[2].text, BLANKS)) == 2


def read_estein(text: str, decimal: str | None) -> list[Instance]:
    """The counts of all instances are verified, since a lost line would shift the rest."""
    rows = (row for row in rows_of(text) if not row.is_comment)
    top = next(rows)
    instances: list[tuple[Row, list[tuple[int, list[str]]]]] = []
    for total, row in enumerate(rows):
        if stated_count(row) is not None:
            instances.append((row, []))
        elif len(cells := split(row.text, BLANKS)) == 2:
            instances[-1][1].append((row.start, cells))
            limit_points(total + 1 - len(instances))
        else:
            raise fault(text, row.start, f"expected two coordinates, not {quote(row.text.strip())}")
    counts = [(row, "points", len(points)) for row, points in instances]
    for row, things, found in [*counts, (top, "instances", len(instances))]:
        if stated_count(row) != found:
            cause = f"{stated_count(row)} {things} are stated, but {found} follow"
            raise fault(text, row.start, f"{cause} (read as an OR-Library file); {ASK_PLAIN}")
    return [Instance(partial(_reading, "OR-Library", text, own, decimal)) for _, own in instances]


def _reading(
    kind: str, text: str, rows: Sequence[tuple[int, list[str]]], decimal: str | None
) -> Reading:
    cells = [cell for _, pair in rows for cell in pair]
    points = exact_points(
        cells, lambda index: f"line {line_at(text, rows[index // 2][0])}", decimal
    )
    return Reading(points, kind)

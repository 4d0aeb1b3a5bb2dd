"""A network file that is not JSON: a tree, WKT, nested lists, blocks of points, or a table."""

import re
import warnings
from typing import Any

from exactmmn import limits
from exactmmn.errors import InputError, InputWarning
from exactmmn.files.text import line_at
from exactmmn.readers.account import Account
from exactmmn.readers.formats.foreign import refuse_foreign
from exactmmn.readers.formats.geographic import find_wkt
from exactmmn.readers.formats.nets import Net, find_nets, net_rows
from exactmmn.readers.networks.drawing import Drawing, from_parents
from exactmmn.readers.networks.geometries import from_shapes
from exactmmn.readers.networks.objects import given_network
from exactmmn.readers.networks.table import read_segment_table
from exactmmn.readers.numerals import pattern, untypeset
from exactmmn.readers.reading import Options, pick, placed

_HEAD = 20_000  # characters in which a format must show itself
_FOR_POINTS = r"; [^;]*--(?:skip|comments)[^;]*$"  # advice that holds for the terminals alone
_LISTS = (
    r"(?:\s*+#.*+)*+\s*+(?:\w++\s*+=\s*+)?(?:[\w.]*array(?=\())?"
    r"([\[({]\s*+[\[({][][(){}\s,\d.eE+/-]*+);?\s*+"
)


def read_network_text(
    text: str, decimal: str | None, instance: int | str | None = None, name: str = "the input"
) -> Drawing:
    """`instance` picks one of several trees, and `name` is that of the file, for warnings."""
    text = untypeset(text)
    head, account = text[:_HEAD], Account(text)
    try:
        refuse_foreign(text, head, "x1 y1 x2 y2")
        if nets := find_nets(text, head):
            drawing = _from_tree(text, nets, decimal, instance)
        elif wkt := find_wkt(text, head, Options()):
            drawing = from_shapes(wkt.shapes, lambda position: f"line {line_at(text, position)}")
            account = wkt.account
        elif decimal != "," and (rows := _nested_rows(text)):
            drawing = given_network(rows)
        else:
            drawing = read_segment_table(text, decimal, account)
    except InputError as error:
        raise InputError(_for_networks(str(error))) from None
    for doubt in account.doubts():
        warnings.warn(placed(name, _for_networks(doubt)), InputWarning, stacklevel=5)
    return drawing


def _for_networks(message: str) -> str:
    return re.sub(_FOR_POINTS, "; correct or delete the line", message)


def _from_tree(
    text: str, nets: list[Net], decimal: str | None, instance: int | str | None
) -> Drawing:
    if not (trees := [net for net in nets if net.is_tree]):
        raise InputError("a file of nets holds pins and no wires; it can be the --terminals")
    tree = trees[pick([tree.name for tree in trees], instance) if trees[1:] else 0]
    rows, points, place = net_rows(text, tree, decimal)
    ids, parents = ([row[column] for row in rows] for column in (0, 3))
    return from_parents(points, ids, parents, range(tree.number), place)


def _nested_rows(text: str) -> list[Any] | None:
    """The segments, if the text is one list of them as Python, NumPy or Mathematica prints it."""
    if not (found := pattern(_LISTS).fullmatch(text)):
        return None
    opened: list[list[Any]] = [[]]
    for token in pattern(r"[][(){}]|[^][(){}\s,]+").findall(found[1]):
        if token in "([{":
            opened.append([])
            opened[-2].append(opened[-1])
        elif token in ")]}":
            opened.pop()
        else:
            opened[-1].append(token)
        if not 0 < len(opened) <= limits.NESTING:
            return None
    rows = opened[0][0] if len(opened) == len(opened[0]) == 1 else []
    if "array(" in text[: found.start(1) + 1] and len(rows) == 1:
        rows = rows[0]
    is_segment = rows and (len(rows[0]) == 4 or any(isinstance(end, list) for end in rows[0]))
    return rows if is_segment else None  # a list of points is left to the table, which joins two

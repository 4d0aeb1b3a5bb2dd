"""A network file that is not JSON: WKT, alone or as a column, or else a table of segments."""

import re

from exactmmn.errors import InputError
from exactmmn.files.text import line_at
from exactmmn.readers.formats.geographic import find_wkt
from exactmmn.readers.formats.nets import Net, find_nets, net_rows
from exactmmn.readers.networks.drawing import Drawing, from_parents
from exactmmn.readers.networks.geometries import from_shapes
from exactmmn.readers.networks.table import read_segment_table
from exactmmn.readers.numerals import untypeset
from exactmmn.readers.reading import Options, pick

_HEAD = 20_000  # characters in which WKT must show itself
_FOR_POINTS = r"; [^;]*--(?:skip|comments)[^;]*$"  # advice that holds for the terminals alone


def read_network_text(text: str, decimal: str | None, instance: int | str | None = None) -> Drawing:
    text = untypeset(text)
    try:
        if trees := [net for net in find_nets(text, text[:_HEAD]) if net.is_tree]:
            at = pick([tree.name for tree in trees], instance) if len(trees) > 1 else 0
            return _from_tree(text, trees[at], decimal)
        if found := find_wkt(text, text[:_HEAD], Options()):
            return from_shapes(found.shapes, lambda position: f"line {line_at(text, position)}")
        return Drawing(read_segment_table(text, decimal))
    except InputError as error:
        raise InputError(re.sub(_FOR_POINTS, "; correct or delete the line", str(error))) from None


def _from_tree(text: str, tree: Net, decimal: str | None) -> Drawing:
    rows, points, place = net_rows(text, tree, decimal)
    ids, parents = ([row[column] for row in rows] for column in (0, 3))
    return from_parents(points, ids, parents, range(tree.number), place)

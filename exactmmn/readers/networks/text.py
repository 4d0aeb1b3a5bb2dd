"""A network file that is not JSON: WKT, alone or as a column, or else a table of segments."""

import re

from exactmmn.errors import InputError
from exactmmn.files.text import line_at
from exactmmn.readers.formats.geographic import find_wkt
from exactmmn.readers.networks.drawing import Drawing
from exactmmn.readers.networks.geometries import from_shapes
from exactmmn.readers.networks.table import read_segment_table
from exactmmn.readers.numerals import untypeset
from exactmmn.readers.reading import Options

_HEAD = 20_000  # characters in which WKT must show itself
_FOR_POINTS = r"; [^;]*--(?:skip|comments)[^;]*$"  # advice that holds for the terminals alone


def read_network_text(text: str, decimal: str | None) -> Drawing:
    text = untypeset(text)
    try:
        if found := find_wkt(text, text[:_HEAD], Options()):
            return from_shapes(found.shapes, lambda position: f"line {line_at(text, position)}")
        return Drawing(read_segment_table(text, decimal))
    except InputError as error:
        raise InputError(re.sub(_FOR_POINTS, "; correct or delete the line", str(error))) from None

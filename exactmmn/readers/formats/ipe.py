"""The marks of a drawing made with Ipe (O. Cheong), where its transformations put them."""

from functools import partial
from typing import NoReturn
from xml.parsers import expat

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, quote
from exactmmn.geometry.points import Points, limit_points
from exactmmn.numbers.expressions.convert import parse_rational
from exactmmn.numbers.fields.field import Point
from exactmmn.readers.reading import Instance, Reading

# Ipe's `a b c d e f` sends (x, y) to (a x + c y + e, b x + d y + f).
_Matrix = tuple[mpq, ...]
_IDENTITY: _Matrix = tuple(map(mpq, (1, 0, 0, 1, 0, 0)))


def read_ipe(text: str) -> list[Instance]:
    """The marks of each page, on all its layers."""
    drawing = _Drawing()
    parser = expat.ParserCreate()  # with no handler for them, it opens no external entity or DTD
    parser.StartElementHandler, parser.EndElementHandler = drawing.start, drawing.end
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(f"line {error.lineno}: {cause}") from None
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber}: {error}") from None
    if not any(drawing.pages):
        raise InputError("this Ipe drawing has no marks")
    doubts = ("a view moves a layer; the marks are read without that",) * drawing.moves_layers

    def read(index: int) -> Reading:
        kind = "the marks of an Ipe drawing" + f", page {index + 1}" * (len(drawing.pages) > 1)
        return Reading(Points.of(drawing.pages[index]), kind, doubts=doubts)

    return [Instance(partial(read, index)) for index in range(len(drawing.pages))]


def _refuse_entity(name: str, *_: object) -> NoReturn:
    raise InputError(f"the XML entity {quote(name)} is not read; write its text in place")


class _Drawing:
    def __init__(self) -> None:
        self.pages: list[list[Point]] = []
        self.moves_layers = False
        self._count = 0
        # For each open element: its name, its matrix, and whether Ipe would alter that matrix.
        self._open: list[tuple[str, _Matrix, bool]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > limits.NESTING:
            raise InputError(f"the nesting is past the limit of {limits.NESTING}")
        _, matrix, is_altered = self._open[-1] if self._open else ("", _IDENTITY, False)
        is_on_page = len(self._open) > 1 and self._open[1][0] == "page"  # not in a style sheet
        is_mark = tag == "mark" or (tag == "use" and attributes.get("name", "").startswith("mark/"))
        if tag == "page" and len(self._open) == 1:
            self.pages.append([])
        elif is_on_page and tag == "transform":
            self.moves_layers = True
        elif is_on_page and (is_mark or tag == "group") and "matrix" in attributes:
            matrix = _product(matrix, _numbers(attributes["matrix"], 6))
        if tag == "group" and attributes.get("transformations", "affine") != "affine":
            is_altered = is_altered or matrix[:4] != _IDENTITY[:4]
        if is_on_page and is_mark:
            if is_altered:
                raise InputError(
                    "this mark's group is turned or scaled, but resists it; ungroup it"
                )
            self._count += 1
            limit_points(self._count)
            self.pages[-1].append(_moved(matrix, *_numbers(attributes.get("pos", "0 0"), 2)))
        self._open.append((tag, matrix, is_altered))

    def end(self, tag: str) -> None:
        self._open.pop()


def _numbers(text: str, count: int) -> tuple[mpq, ...]:
    numbers = tuple(map(parse_rational, text.split()[: count + 1]))
    if len(numbers) != count or None in numbers:
        raise InputError(f"expected {count} numbers, not {quote(text)}")
    return numbers


def _moved(matrix: _Matrix, x: mpq, y: mpq) -> Point:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def _product(outer: _Matrix, inner: _Matrix) -> _Matrix:
    linear = (*outer[:4], mpq(0), mpq(0))
    return *_moved(linear, *inner[:2]), *_moved(linear, *inner[2:4]), *_moved(outer, *inner[4:])

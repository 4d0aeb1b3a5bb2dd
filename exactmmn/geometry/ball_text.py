"""Balls by name, and vertices written in a line."""

import re

from gmpy2 import mpq

from exactmmn import limits
from exactmmn.errors import InputError, located, quote
from exactmmn.geometry.points import to_point
from exactmmn.numbers.fields.field import Point

_NAMED = {"l1": "1,0 0,1", "linf": "1,1 -1,1", "hexagon": "regular:6", "octagon": "regular:8"}
FORMS = 'l1, linf, hexagon, octagon, regular:N, or vertices such as "1,0 1,1 0,1"'


def is_name(text: str) -> bool:
    return (name := text.strip().lower()) in _NAMED or name.startswith("regular:")


def parse_vertices(text: str) -> list[Point]:
    """The vertices that a name or a line of text stands for."""
    text = _NAMED.get(text.strip().lower(), text.strip())
    if is_name(text):
        return _regular(text)
    if "," not in text:
        raise InputError(f"unknown ball {quote(text)}; use {FORMS}")
    text = re.sub(r" ?, ?", ",", " ".join(text.split()))
    words = [word.strip() for word in text.split(";") if word.strip()]
    if ";" not in text:
        words = re.sub(r" ([-+*/^]) ", r"\1", text).split()
    limit_vertices(len(words))
    vertices = []
    for word in words:
        with located(f"ball vertex {quote(word)}"):
            pair = word.split(",")
            if len(pair) != 2:
                raise InputError("write each vertex as x,y with spaces between vertices")
            if pair[0].count("(") > pair[0].count(")") and word[0] + word[-1] == "()":
                pair = word[1:-1].split(",")
            vertices.append(to_point(pair))
    return vertices


def limit_vertices(count: int) -> None:
    if count > limits.BALL_VERTICES:
        raise InputError(f"a ball of {count} vertices is past the limit of {limits.BALL_VERTICES}")


def _regular(name: str) -> list[Point]:
    digits = name.partition(":")[2].strip()
    count = int(digits) if re.fullmatch("[0-9]{1,18}", digits) else 0
    if count < 4 or count % 2:
        raise InputError(f"ball {quote(name)}: N in regular:N must be an even number, 4 or more")
    limit_vertices(count)
    from exactmmn.numbers.expressions.parser import unit_circle_point

    with located(f"ball {quote(name)}"):
        return [unit_circle_point(mpq(k, count)) for k in range(count // 2)]

"""A ball as a user may give it: a name, vertices, or a file of vertices."""

import io
import os
import re
from collections.abc import Iterable
from typing import Any, TypeAlias

from exactmmn.errors import InputError, located, quote
from exactmmn.files.atomic import PathLike
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.ball_text import FORMS, is_name
from exactmmn.readers.python_tables import given_outline

BallLike: TypeAlias = Ball | PathLike | Iterable[Any]

_IN_LINE = re.compile(r"\s*+(?:[^\s,;#]++,[^\s,;]++ *+){2,}+\s*+")


def to_ball(ball: BallLike) -> Ball:
    """A name wins over a file of that name. A result file's ball never comes through here."""
    if isinstance(ball, os.PathLike) or (
        isinstance(ball, str) and not is_name(ball) and os.path.exists(ball)
    ):
        return _read(ball)
    if isinstance(ball, str) and not is_name(ball) and "," not in ball:
        raise InputError(f"the ball {quote(ball)} is no file and no name; use a file, {FORMS}")
    return Ball(ball if isinstance(ball, Ball | str) else given_outline(ball))


def _read(path: PathLike) -> Ball:
    """A point file, or vertices written as they are in line."""
    from exactmmn.files.text import read_text
    from exactmmn.readers.points import load_points

    text, name = read_text(path)
    stream = io.StringIO(text)
    stream.name = name
    vertices = text if _IN_LINE.fullmatch(text) else load_points(stream)
    with located(name):
        return Ball(vertices)

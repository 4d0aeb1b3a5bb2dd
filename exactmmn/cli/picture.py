"""The flag `--labels`, for every command that draws."""

import argparse
import io

from exactmmn.errors import InputError
from exactmmn.files.text import read_text
from exactmmn.numbers.fields.field import Point
from exactmmn.readers.python_tables import PointsLike, given_points

PICTURE_FORMATS = ".svg, .png, .pdf, .tex (TikZ) or .html (interactive)"


def add_labels(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--labels",
        metavar="WHAT",
        help="label the picture's terminals: numbers, coordinates, or a file with a name a line",
    )


def read_labels(option: str | None, picture: str | None, points: PointsLike) -> dict[Point, str]:
    """The labels of the points as they were read, so that a repeated point shifts no name."""
    if option is None:
        return {}
    if picture is None:
        raise InputError("--labels is for a picture; add --plot PICTURE")
    from exactmmn.pictures.labels import label_texts

    terminals = given_points(points)
    if option in ("numbers", "coordinates"):
        return label_texts(option, terminals)
    try:
        text, name = read_text(option)
    except InputError as error:
        raise InputError(f"--labels takes numbers, coordinates or a file; {error}") from None
    names = [line.strip() for line in io.StringIO(text)]
    while len(names) > len(terminals) and not names[-1]:
        names.pop()
    if (count := len(names)) != len(terminals):
        raise InputError(f"{name}: {count} names for {len(terminals)} points; give one a line")
    return label_texts(names, terminals)

"""The flag `--labels`, for every command that draws."""

import argparse
import io
import os
from typing import TYPE_CHECKING

from exactmmn.errors import InputError
from exactmmn.files.text import read_text
from exactmmn.readers.python_tables import PointsLike, given_points

if TYPE_CHECKING:
    from exactmmn.pictures.labels import Labels

PICTURE_FORMATS = ".svg, .png, .pdf, .tex (TikZ) or .html (interactive)"


def add_labels(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--labels",
        metavar="WHAT",
        help="label the terminals: numbers, names, coordinates, or a file with a name a line",
    )


def read_labels(option: str | None, picture: str | None, *lists: PointsLike) -> "Labels":
    """A file names the points as they were read, so that a repeated point shifts no name.

    If there are several lists of the points, it may follow any of them.
    """
    if option is None:
        return {}
    if picture is None:
        raise InputError("--labels is for a picture; add --plot PICTURE")
    if option in ("numbers", "coordinates") or (option == "names" and not os.path.isfile(option)):
        return option
    from exactmmn.pictures.labels import label_texts

    try:
        text, name = read_text(option)
    except InputError as error:
        raise InputError(f"--labels takes numbers, names, coordinates or a file; {error}") from None
    names = [line.strip() for line in io.StringIO(text)]
    for points in map(given_points, lists):
        if len(names) >= len(points) and not any(names[len(points) :]):
            return label_texts(names[: len(points)], points)
    count = len(given_points(lists[0]))
    raise InputError(f"{name}: {len(names)} names for {count} points; give one a line")

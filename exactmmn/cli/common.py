"""Flags and wording that several commands share."""

import argparse
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from exactmmn import progress
from exactmmn.errors import InputError
from exactmmn.files.atomic import descriptor_of, require_writable

if TYPE_CHECKING:
    from exactmmn.api.result import Result

_OTHER_FORMATS = (".svg", ".png", ".pdf", ".tex", ".html", ".csv", ".geojson")


def add_ball(parser: argparse.ArgumentParser, default: str | None = "l1") -> None:
    parser.add_argument(
        "--ball",
        default=default,
        help="l1 (the default), linf, hexagon, octagon, regular:N for an even number N of "
        'vertices, a file of vertices, or half of them in line, as in "1,0 1,1 0,1"',
    )


def require_folder(path: str) -> None:
    """Refuse a place that cannot take a file now, and not after the work is done."""
    require_writable(path)


def require_result_name(path: str | None) -> None:
    if path is not None and path.lower().endswith(_OTHER_FORMATS):
        raise InputError(f"-o writes JSON, not {path}; for that, use the command plot or export")


def write_result(result: "Result", path: str | None) -> bool:
    """What `-o` does. True if the result went to standard output, which then takes no summary."""
    if path == "-" or (path and descriptor_of(path) == 1):
        from exactmmn.results.writing import chunks

        progress.clear()
        sys.stdout.writelines(chunks(result))
        return True
    if path is not None:
        result.save(path)
    return False


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    progress.clear()
    can_print = (sys.stdout.encoding or "utf").lower().startswith("utf")
    for label, text in rows:
        print(f"{label:<13}{text if can_print else text.replace('≈', '~')}")

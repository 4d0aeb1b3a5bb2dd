"""Flags and wording that several commands share."""

import argparse
import sys
from collections.abc import Iterable

from exactmmn import progress
from exactmmn.files.atomic import require_writable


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


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    progress.clear()
    can_print = (sys.stdout.encoding or "utf").lower().startswith("utf")
    for label, text in rows:
        print(f"{label:<13}{text if can_print else text.replace('≈', '~')}")

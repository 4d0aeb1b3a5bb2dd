"""The flags that settle how a point file is read."""

import argparse
from typing import Any


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading POINTS (needed only when a message asks for one)")
    group.add_argument(
        "--columns", metavar="X,Y", help="the coordinate columns, by name or by number from 1"
    )
    group.add_argument(
        "--decimal", metavar="MARK", help='the decimal mark: "point" or "comma" ("." or ",")'
    )
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    group.add_argument(
        "--instance",
        metavar="I",
        type=_instance,
        help="which instance, page or net: from 1, or by name",
    )
    group.add_argument("--skip", metavar="N", type=int, help="ignore the first N lines")
    group.add_argument(
        "--comments", metavar="MARKS", help="what starts a comment line, such as '#', or none"
    )


def _instance(word: str) -> int | str:
    return int(word) if word.removeprefix("-").isdecimal() else word


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `load_points`."""
    names = "columns", "decimal", "encoding", "instance", "skip", "comments"
    return {name: getattr(args, name) for name in names}

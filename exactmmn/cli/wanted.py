"""The flags that say which pairs are wanted."""

import argparse
from typing import Any

from exactmmn.errors import InputError, located
from exactmmn.geometry.points import Segments
from exactmmn.problem import require_one_kind
from exactmmn.readers.reading import Reading


def add_wanted(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("which pairs need a shortest path (by default, all)")
    group.add_argument(
        "--root",
        metavar="WHICH",
        help="only this terminal with each other one: its number from 1, its name, or `source` "
        "in a file of nets",
    )
    group.add_argument(
        "--pairs", metavar="FILE", help="only these pairs: two numbers or names on each line"
    )
    group.add_argument("--direction", metavar="K", type=int, help="only the pairs of direction K")


def require_one_choice(args: argparse.Namespace, *inputs: str | None) -> None:
    require_one_kind(args.direction, args.root, args.pairs)
    if args.pairs == "-" and "-" in inputs:
        raise InputError("standard input can hold the pairs or the points, not both")


def wanted(args: argparse.Namespace, reading: Reading) -> dict[str, Any]:
    """The keyword argument `root` or `pairs`, if there is one, with its terminals as points."""
    if args.root is None and args.pairs is None:
        return {}
    from exactmmn.readers.choices import find_point, read_pairs

    if args.root is not None:
        with located("--root"):
            return {"root": reading.points[find_point(reading, args.root)]}
    ends = read_pairs(args.pairs, reading, args.encoding).T
    return {"pairs": Segments(*map(reading.points.take, ends))}

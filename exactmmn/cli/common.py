"""Flags and wording that several commands share."""

import argparse
import math
import os
import sys
from collections.abc import Iterable

from gmpy2 import mpz

from exactmmn import progress
from exactmmn.errors import InputError
from exactmmn.numbers.expressions.convert import readable
from exactmmn.numbers.fields.field import Number


def add_ball(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--ball",
        default="l1",
        help='l1 (the default), linf, hexagon, octagon, regular:N, a file, or "1,0 1,1 0,1"',
    )


def require_folder(path: str) -> None:
    """Refuse a place that cannot take a file now, and not after the work is done."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not path or not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"cannot write {path or 'a file with no name'}: its folder does not exist")


def figures(length: Number, bound: Number | None) -> list[tuple[str, str]]:
    rows = [("length", readable(length))]
    if bound is not None:
        rows.append(("lower bound", readable(bound)))
        if bound == length:
            rows.append(("quality", "optimal"))
        elif bound > 0:
            rows.append(
                ("quality", f"at most {percent_over(length, bound)} longer than the optimum")
            )
    return rows


def percent_over(length: Number, bound: Number) -> str:
    """Rounded up, to two significant digits, so that the sentence stays true."""
    percent, places = (length - bound) * 100 / bound, 0
    while percent * 10**places < 10 and places < 6:
        places += 1
    whole, part = divmod(mpz(math.ceil(percent * 10**places)), 10**places)
    return f"{whole}.{int(part):0{places}d}".rstrip("0").rstrip(".") + "%"


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    progress.clear()
    can_print = (sys.stdout.encoding or "utf").lower().startswith("utf")
    for label, text in rows:
        print(f"{label:<13}{text if can_print else text.replace('≈', '~')}")

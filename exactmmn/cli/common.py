"""Flags and wording that several commands share."""

import argparse
import math
import sys
from collections.abc import Callable, Iterable

from gmpy2 import mpq, mpz

from exactmmn import progress
from exactmmn.api.figures import brief, excess
from exactmmn.files.atomic import require_writable
from exactmmn.numbers.fields.field import Number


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


def figures(length: Number, bound: Number | None) -> list[tuple[str, str]]:
    rows = [("length", shown(length))]
    if bound is not None:
        rows.append(("lower bound", shown(bound)))
        if bound == length:
            rows.append(("quality", "optimal"))
        elif bound > 0:
            over = percent_over(length, bound)
            rows.append(("quality", f"at most {over} longer than the optimum"))
    return rows


def shown(number: Number) -> str:
    return brief(number, " (the result file has the exact value)")


def percent_over(length: Number, bound: Number, rounding: Callable[..., int] = math.ceil) -> str:
    """To two significant digits, rounded in the sense that keeps the sentence true."""
    if (share := excess(length, bound)) is math.inf:
        return "infinitely"
    places = 0
    while share * 10**places < mpq(1, 10) and places < 6:
        places += 1
    whole, part = divmod(mpz(rounding(share * 100 * 10**places)), 10**places)
    return f"{whole}.{int(part):0{places}d}".rstrip("0").rstrip(".") + "%"


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    progress.clear()
    can_print = (sys.stdout.encoding or "utf").lower().startswith("utf")
    for label, text in rows:
        print(f"{label:<13}{text if can_print else text.replace('≈', '~')}")

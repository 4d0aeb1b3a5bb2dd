"""`exactmmn explain`."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any

from exactmmn.api.explanation import Explanation, explain
from exactmmn.cli.common import add_ball, print_rows, require_folder
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.explanation.parts import Crossing, Staircase, Strip
from exactmmn.geometry.ball import vertex
from exactmmn.geometry.points import point_text
from exactmmn.numbers.expressions.convert import readable
from exactmmn.readers.balls import to_ball
from exactmmn.readers.points import load_points

EXAMPLES = """\
  exactmmn explain points.txt
  exactmmn explain points.txt --ball hexagon --direction 1 --plot strips.svg
"""
_SHOWN = 40


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("points", metavar="POINTS", help="a file of terminals, or - for standard input")
    add_ball(parser)
    add("--direction", metavar="K", type=int, help="one direction; the default is each in turn")
    add("--plot", metavar="PICTURE", help="draw direction K, or 0: .svg, .png, .pdf or .tex")
    add("--all", action="store_true", help=f"print whole lists, not their first {_SHOWN} entries")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        from exactmmn.pictures.output import plot, require_picture_format

        require_picture_format(args.plot)
        require_folder(args.plot)
    ball = to_ball(args.ball)
    points = load_points(args.points, **reading_options(args))
    directions = range(ball.directions) if args.direction is None else [args.direction]
    for k in directions:
        explanation = explain(points, ball, k)
        if k != directions[0]:
            print()
        elif args.plot is not None:
            plot(explanation, args.plot)
        _print(explanation, None if args.all else _SHOWN)
    return 0


def _print(found: Explanation, shown: int | None) -> None:
    k = found.direction
    along, up = (point_text(vertex(found.ball, j)) for j in (k, k + 1))
    rows = [
        (f"direction {k}", f"horizontal is along {along}, vertical along {up}"),
        ("Lambda_h", readable(found.lambda_h)),
        ("Lambda_v", readable(found.lambda_v)),
        *(("completion", f"{side}: {readable(n)}") for side, n in found.completions.items()),
        ("optimum", readable(found.optimum)),
    ]
    print_rows(rows)

    def listing(title: str, entries: Sequence[Any], text: Callable[[Any], str]) -> None:
        print(f"{title}: {len(entries)}")
        for entry in entries[:shown]:
            print(f"  {text(entry)}")
        if shown is not None and len(entries) > shown:
            print(f"  and {len(entries) - shown} more; --all prints them")

    listing("horizontal strips", [s for s in found.strips if not s.vertical], _strip)
    listing("vertical strips", [s for s in found.strips if s.vertical], _strip)
    listing("crossings that own a staircase or end a strip", found.crossings, _crossing)
    listing("staircases", found.staircases, _staircase)
    listing("generating pairs", found.generating_pairs, lambda pair: _pair(*pair))


def _pair(p: Any, q: Any) -> str:
    return f"{point_text(p)} to {point_text(q)}"


def _strip(strip: Strip) -> str:
    return (
        f"{_pair(strip.start, strip.end)}, extent {strip.extent}"
        + ", degenerate" * strip.degenerate
    )


def _crossing(crossing: Crossing) -> str:
    v, h = crossing.vertical, crossing.horizontal
    return f"vertical {_pair(v.start, v.end)} with horizontal {_pair(h.start, h.end)}"


def _staircase(staircase: Staircase) -> str:
    terminals = " ".join(map(point_text, staircase.terminals))
    side = "upper" if staircase.upper else "lower"
    return f"{side}, origin {point_text(staircase.origin)}: {terminals}"

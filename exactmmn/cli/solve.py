"""`exactmmn solve`."""

import argparse
import os
import sys

from exactmmn import progress
from exactmmn.api.solve import METHODS, solve
from exactmmn.cli.common import add_ball, figures, print_rows, require_folder
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.errors import InputError
from exactmmn.readers.balls import to_ball
from exactmmn.readers.points import load_points

EXAMPLES = """\
  exactmmn solve board.tsp
  exactmmn solve points.csv --ball octagon -o result.json --plot network.pdf
  exactmmn solve points.txt --ball "1,0 1,1 0,1" --method cut --direction 2
  exactmmn solve points.txt --method optimal --time-limit 60
"""
_OTHER_FORMATS = (".svg", ".png", ".pdf", ".tex", ".csv", ".geojson")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("points", metavar="POINTS", help="a file of terminals, or - for standard input")
    add_ball(parser)
    add("--method", choices=METHODS, default="best", help="the default is best")
    add("--direction", metavar="K", type=int, help="serve only the pairs of direction K")
    add("--time-limit", metavar="SECONDS", type=float, help="stop the search of --method optimal")
    add("-o", "--output", metavar="RESULT.json", help="write the result; - for standard output")
    add("--plot", metavar="PICTURE", help="draw the network: .svg, .png, .pdf or .tex")
    add("--no-check", action="store_true", help="do not run the checker on the answer")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    for path in {args.output, args.plot} - {None, "-"}:
        require_folder(path)
        if (
            os.path.isfile(path)
            and os.path.exists(args.points)
            and os.path.samefile(path, args.points)
        ):
            raise InputError(f"{path} is the point file; choose another name for the output")
    if args.output is not None and args.output.lower().endswith(_OTHER_FORMATS):
        raise InputError(f"-o writes JSON, not {args.output}; use --plot, or the command export")
    if args.plot is not None:
        from exactmmn.pictures.output import plot, require_picture_format

        require_picture_format(args.plot)
    ball = to_ball(args.ball)
    points = load_points(args.points, **reading_options(args))
    result = solve(points, ball, args.method, args.direction, args.time_limit, check=False)
    if not args.no_check:
        from exactmmn.api.check import check

        if not (report := check(result)):
            progress.clear()
            print(f"exactmmn: a fault of ours; please report it: {report.reason}", file=sys.stderr)
            return 1
    if args.output == "-":
        from exactmmn.results.writing import chunks

        sys.stdout.writelines(chunks(result))
    elif args.output is not None:
        result.save(args.output)
    if args.plot is not None:
        plot(result, args.plot)
    if args.output != "-":
        repeats = len(points) - len(result.terminals)
        scope = "" if args.direction is None else f", direction {args.direction} alone"
        rows = [
            (
                "terminals",
                f"{len(result.terminals)}" + f" ({repeats} repeated, merged)" * (repeats > 0),
            ),
            ("method", f"{args.method}{scope}"),
            ("segments", str(len(result.segments))),
            *figures(result.length, result.lower_bound),
            *(("note", note) for note in result.notes),
            ("checked", "no" if args.no_check else "yes: valid"),
        ]
        print_rows(rows)
    return 0

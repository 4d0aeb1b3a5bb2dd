"""`exactmmn solve`."""

import argparse
import os
import sys

from exactmmn import progress
from exactmmn.api.solve import METHODS, solve
from exactmmn.cli.common import add_ball, print_rows, require_result_name, write_result
from exactmmn.cli.picture import PICTURE_FORMATS, add_labels, read_labels
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.cli.wanted import add_wanted, require_one_choice, wanted
from exactmmn.errors import InputError
from exactmmn.figures import figures
from exactmmn.files.atomic import require_writable
from exactmmn.readers.balls import to_ball
from exactmmn.readers.points import read_file
from exactmmn.record import direction_text, wanted_text
from exactmmn.solvers.paper import guarantee

EXAMPLES = """\
  exactmmn solve board.tsp
  exactmmn solve points.csv --ball octagon -o result.json --plot network.pdf
  exactmmn solve points.txt --ball "1,0 1,1 0,1" --method cut --direction 2
  exactmmn solve points.txt --method optimal --time-limit 60
  exactmmn solve design.nets --instance 1 --root source --method optimal
  exactmmn solve points.txt --pairs pairs.txt

POINTS has one `x y` a line, or is CSV, JSON, GeoJSON, WKT, Ipe, or a file of TSPLIB,
SteinLib, OpenROAD or SALT. Numbers are read exactly: 0.1, 22/7, sqrt(3)/2. A summary is
printed; only -o saves the network, as a result file.
"""
_METHODS_HELP = (
    "paper: the published algorithm, at most 2.5 times the optimum; cut: at most 2 times; "
    "best (the default): improves on cut; optimal: search until the optimum is proved"
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("points", metavar="POINTS", help="a file of terminals, or - for standard input")
    add_ball(parser)
    add("--method", choices=METHODS, default="best", help=_METHODS_HELP)
    add("--time-limit", metavar="SECONDS", type=float, help="stop the search of --method optimal")
    add("-o", "--output", metavar="RESULT.json", help="write the result; - for standard output")
    add("--plot", metavar="PICTURE", help=f"draw the network: {PICTURE_FORMATS}")
    add_labels(parser)
    add("--no-check", action="store_true", help="do not verify the network and its bound")
    add_wanted(parser)
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    require_one_choice(args, args.points)
    _require_outputs(args)
    ball = to_ball(args.ball)
    reading = read_file(args.points, **reading_options(args))
    labels = read_labels(args.labels, args.plot, reading.points)
    chosen = wanted(args, reading)
    result = solve(
        reading, ball, args.method, args.direction, args.time_limit, check=False, **chosen
    )
    if not args.no_check:
        from exactmmn.api.check import check

        if not (report := check(result)):
            progress.clear()
            print(f"exactmmn: a fault of ours; please report it: {report.reason}", file=sys.stderr)
            return 1
    is_printed = write_result(result, args.output)
    if args.plot is not None:
        from exactmmn.pictures.output import plot

        plot(result if args.no_check else report, args.plot, labels=labels)
    if not is_printed:
        k = result.direction
        rows = [
            ("read", reading.summary(repeats=len(reading.points) - len(result.terminals))),
            ("terminals", str(len(result.terminals))),
            *([("serves", wanted_text(result))] if chosen else []),
            ("method", args.method + ("" if k is None else f", {direction_text(ball, k)}")),
            ("segments", str(len(result.segments))),
            *figures(result.length, result.lower_bound),
            *([("guarantee", guarantee(k))] if args.method == "paper" else []),
            *(("note", note) for note in result.notes),
            ("checked", "no" if args.no_check else "yes: valid" if chosen else f"yes: {report}"),
        ]
        print_rows(rows)
    if args.method == "optimal":
        from exactmmn.solvers.optimal import INTERRUPTED

        return 130 if INTERRUPTED in result.notes else 0
    return 0


def _require_outputs(args: argparse.Namespace) -> None:
    for path in args.output, args.plot:
        if path not in (None, "-"):
            require_writable(path)
            for given, what in (args.points, "the point file"), (args.pairs, "the file of pairs"):
                is_input = given and os.path.isfile(path) and os.path.exists(given)
                if is_input and os.path.samefile(path, given):
                    raise InputError(f"{path} is {what}; choose another name for the output")
    require_result_name(args.output)
    if args.plot is not None:
        from exactmmn.pictures.output import require_picture_format

        require_picture_format(args.plot)

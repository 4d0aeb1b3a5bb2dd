"""`exactmmn check`."""

import argparse
import os
from collections.abc import Iterator
from dataclasses import replace

from exactmmn import progress
from exactmmn.api.check import GAP_SECONDS, check
from exactmmn.api.report import Report
from exactmmn.api.result import Result
from exactmmn.api.sources import to_result
from exactmmn.api.terminals import reading_of
from exactmmn.checker.verdict import unchecked_text
from exactmmn.cli.common import add_ball, print_rows, require_folder
from exactmmn.cli.picture import PICTURE_FORMATS, add_labels, read_labels
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.cli.wanted import add_wanted, require_one_choice, wanted
from exactmmn.errors import InputError, located, quote
from exactmmn.figures import figures
from exactmmn.geometry.ball import vertices_text
from exactmmn.record import wanted_text

EXAMPLES = """\
  exactmmn check result.json
  exactmmn check segments.csv --terminals points.txt --ball hexagon --tolerance 1e-9
  exactmmn check network.geojson --gap --plot network.png
  exactmmn check net.tree --bend --gap

NETWORK is a result file, a table of x1 y1 x2 y2, WKT, GeoJSON or a tree of parents. A result
file needs only "ball", "terminals" and "segments". In WKT and GeoJSON the points are the
terminals. --terminals, --ball, --root, --pairs and --direction take the place of what the
file says.
"""
_WIDTH = 67


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="NETWORK", help="a result or network file, or - for standard input")
    add("--terminals", metavar="POINTS", help="a point file, if NETWORK holds no terminals")
    add_ball(parser, default=None)
    add("--bend", action="store_true", help="read an edge that is not legal as a shortest path")
    add(
        "--tolerance",
        metavar="T",
        help="repair a rounded network first, moving no coordinate by more than T times the "
        "size of the instance; 1e-9 suits doubles",
    )
    add("--gap", action="store_true", help="also prove how far the network is from the optimum")
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help=f"stop the search of --gap; the default is {GAP_SECONDS}",
    )
    add("-o", "--output", metavar="RESULT.json", help="save the network, as repaired, if valid")
    add("--plain", action="store_true", help="check pairs from the definition; slow when large")
    add("--plot", metavar="PICTURE", help=f"draw the network, and any fault: {PICTURE_FORMATS}")
    add_labels(parser)
    add_wanted(parser)
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    _refuse_misuse(args)
    points, options = None, reading_options(args)
    if args.terminals is not None:
        from exactmmn.readers.points import read_file

        points = read_file(args.terminals, **options)
    decimal = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}.get(args.decimal, "")
    if decimal == "":
        raise InputError(f'the decimal mark must be "point" or "comma", not {quote(args.decimal)}')
    result = to_result(
        args.result,
        points,
        args.ball,
        args.direction,
        decimal=decimal,
        encoding=args.encoding,
        instance=args.instance,
    )
    as_read = reading_of(result.listed())
    chosen = wanted(args, as_read)
    labels = read_labels(args.labels, args.plot, as_read.points)
    seconds = GAP_SECONDS if args.time_limit is None else args.time_limit
    with located(args.result):
        report = check(
            result,
            bend=args.bend,
            plain=args.plain,
            tolerance=args.tolerance,
            gap=args.gap,
            time_limit=seconds,
            **chosen,
        )
    if report and args.output is not None:
        replace(report.result, length=report.length).save(args.output)
    progress.clear()
    print(report.headline)
    if report:
        print_rows(_rows(report, result))
    elif args.output is not None:
        print_rows([("not saved", args.output)])
    if report.unchecked:
        print_rows([("not checked", unchecked_text(report.unchecked))])
    if args.plot is not None:
        from exactmmn.pictures.output import plot

        plot(report, args.plot, labels=labels)
    return 0 if report else 1


def _refuse_misuse(args: argparse.Namespace) -> None:
    require_one_choice(args, args.result, args.terminals)
    if args.result == args.terminals == "-":
        raise InputError("standard input can hold the network or the terminals, not both")
    if args.time_limit is not None and not args.gap:
        raise InputError("--time-limit is for the search of --gap; add --gap")
    if args.tolerance is not None:
        from exactmmn.repair.tolerance import valid_tolerance

        valid_tolerance(args.tolerance)
    if args.plot is not None:
        from exactmmn.pictures.output import require_picture_format

        require_picture_format(args.plot)
        require_folder(args.plot)
    if args.output is not None:
        if args.output == "-" or os.path.splitext(args.output)[1].lower() not in ("", ".json"):
            raise InputError(f"-o writes a result file; end its name in .json, not {args.output}")
        require_folder(args.output)
        inputs = (
            path
            for path in (args.result, args.terminals, args.pairs)
            if path and os.path.exists(path)
        )
        if os.path.isfile(args.output) and any(os.path.samefile(args.output, p) for p in inputs):
            raise InputError(f"{args.output} is an input; choose another name for the output")


def _rows(report: Report, given: Result) -> Iterator[tuple[str, str]]:
    ball = given.ball
    vertices = vertices_text(ball)
    yield "ball", vertices if len(vertices) <= _WIDTH else f"{len(ball.vertices)} vertices"
    yield "terminals", str(len(given.problem.terminals))
    yield "serves", wanted_text(report.result)
    yield from figures(report.length, report.lower_bound, report.optimum)
    added = report.result.notes[len(given.notes) :]  # the first line has told of a repair
    yield from (("note", note) for note in added if not note.startswith("repaired:"))
    yield from (("rests on" * (i == 0), theorem) for i, theorem in enumerate(report.theorems))

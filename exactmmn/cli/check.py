"""`exactmmn check`."""

import argparse

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import load
from exactmmn.cli.common import figures, print_rows, require_folder
from exactmmn.errors import located, quote

EXAMPLES = """\
  exactmmn check result.json
  exactmmn check theirs.json --plot fault.png

A file with only "ball", "terminals" and "segments" is enough.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="RESULT.json", help="a result file, or - for standard input")
    add("--plain", action="store_true", help="check pairs from the definition; slow when large")
    add("--plot", metavar="PICTURE", help="draw the network, and the fault if there is one")


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        from exactmmn.pictures.output import plot, require_picture_format

        require_picture_format(args.plot)
        require_folder(args.plot)
    result = load(args.result)
    with located(args.result):
        report = check(result, plain=args.plain)
    progress.clear()
    print(report)
    if report.valid:
        scope = "every pair" if result.direction is None else f"direction {result.direction} alone"
        rows = [("terminals", str(len(result.terminals.distinct()))), ("serves", scope)]
        rows += figures(report.length, report.lower_bound)
        rows += [("rests on" * (i == 0), theorem) for i, theorem in enumerate(report.theorems)]
        if result.extra:
            rows.append(("not checked", "the keys " + ", ".join(map(quote, result.extra))))
        print_rows(rows)
    if args.plot is not None:
        plot(report, args.plot)
    return 0 if report.valid else 1

"""`exactmmn plot`."""

import argparse
import sys

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import load
from exactmmn.cli.common import require_folder
from exactmmn.cli.picture import PICTURE_FORMATS, add_labels, read_labels
from exactmmn.errors import located
from exactmmn.pictures.output import plot, require_picture_format

EXAMPLES = """\
  exactmmn plot result.json -o network.svg --labels numbers
  exactmmn plot result.json -o network.html
  exactmmn solve points.txt -o - | exactmmn plot - -o figure.tex

The file is checked first. If it is invalid, the picture shows the fault, and the exit status is 1.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="RESULT.json", help="a result file, or - for standard input")
    add("-o", "--output", metavar="PICTURE", required=True, help=PICTURE_FORMATS)
    add_labels(parser)


def run(args: argparse.Namespace) -> int:
    require_picture_format(args.output)
    require_folder(args.output)
    result = load(args.result)
    labels = read_labels(args.labels, args.output, result.listed().points, result.terminals)
    with located(args.result):
        report = check(result)
    progress.status("drawing")
    plot(report, args.output, labels=labels)
    if not report.valid:
        progress.clear()
        print(f"exactmmn: {report}; {args.output} shows it", file=sys.stderr)
    return 0 if report.valid else 1

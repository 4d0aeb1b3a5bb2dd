"""`exactmmn export`."""

import argparse

from exactmmn import progress
from exactmmn.api.result import load
from exactmmn.cli.common import require_folder
from exactmmn.exports.tables import export, require_export_format

EXAMPLES = """\
  exactmmn export result.json -o segments.csv
  exactmmn export result.json -o network.geojson
  exactmmn export tree.json --parents -o tree.csv

Each coordinate is written twice: as a decimal that may be rounded, and exactly as text.
The file is not checked; `exactmmn check` does that.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="RESULT.json", help="a result file, or - for standard input")
    add("-o", "--output", metavar="FILE", required=True, help="a .csv or .geojson file")
    add("--parents", action="store_true", help="write a tree as its nodes, each with its parent")


def run(args: argparse.Namespace) -> int:
    require_export_format(args.output, args.parents)
    require_folder(args.output)
    result = load(args.result)
    progress.status("writing")
    export(result, args.output, parents=args.parents)
    return 0

"""`exactmmn witness`."""

import argparse

from exactmmn import progress
from exactmmn.api.witness import write_if_valid
from exactmmn.cli.common import require_folder

EXAMPLES = """\
  exactmmn witness result.json -o result.witness
  proofs/coq/mmn-verify result.json result.witness

mmn-verify is a checker that is proved correct in Coq; `make -C proofs/coq` builds it.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="RESULT.json", help="a result file, or - for standard input")
    add("-o", "--output", metavar="WITNESS", required=True, help="the file to write")


def run(args: argparse.Namespace) -> int:
    require_folder(args.output)
    if not (report := write_if_valid(args.result, args.output)):
        progress.clear()
        print(report)
    return 0 if report else 1

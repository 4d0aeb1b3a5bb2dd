"""`exactmmn witness`."""

import argparse
import os
from contextlib import suppress
from typing import Any

from exactmmn import progress
from exactmmn.api.check import check
from exactmmn.api.result import from_document
from exactmmn.cli.common import require_folder
from exactmmn.errors import InputError, located
from exactmmn.files.atomic import atomic_write
from exactmmn.files.text import read_text
from exactmmn.results.reading import parse_document
from exactmmn.witness.writing import require_covered, require_listed, witness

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
    with suppress(OSError):
        if os.path.samefile(args.result, args.output):
            raise InputError(f"cannot write {args.output}: it is the result file")
    text, name = read_text(args.result)
    document: Any = parse_document(text, name)
    with located(name):
        require_covered(result := from_document(document))
        require_listed(result.ball, document["ball"])
        if not (report := check(result)):
            progress.clear()
            print(report)
            return 1
        text = witness(result)
    with atomic_write(args.output) as stream:
        stream.write(text.encode())
    return 0

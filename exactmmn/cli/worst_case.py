"""`exactmmn worst-case`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from exactmmn.cli.common import print_rows, require_folder, require_result_name, write_result
from exactmmn.cli.grade import problem_rows
from exactmmn.cli.oracle import add_setting, own_fault
from exactmmn.figures import shown
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.grading.answer import ratio_text
from exactmmn.oracles.worst.search import EFFORT, WorstCase, worst_case

EXAMPLES = """\
  exactmmn worst-case paper --size 6 -o worst.json
  exactmmn worst-case paper --size 4 --direction 0
  exactmmn worst-case cut --ball hexagon --seed 7

The ratio is exact, and the optimum is proved; worse instances may exist.
`exactmmn solve worst.json --method paper` repeats the method's network; it reads
only the terminals, so give it the same --ball and --direction.
In Python, exactmmn.worst_case also takes your own function or program.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("method", choices=("paper", "cut", "best"), help="the method to test")
    add("--size", metavar="N", type=int, default=6, help="the most points; the default is 6")
    add_setting(parser)
    add(
        "--effort",
        metavar="E",
        type=int,
        default=EFFORT,
        help=f"instances to try; the default is {EFFORT}",
    )
    add(
        "-o",
        "--output",
        metavar="RESULT.json",
        help="save the optimum of the worst instance; - prints it",
    )


def run(args: argparse.Namespace) -> int:
    if args.output not in (None, "-"):
        require_folder(args.output)
        require_result_name(args.output)
    try:
        found = worst_case(
            args.method,
            args.size,
            args.ball,
            direction=args.direction,
            problem=args.problem,
            seed=args.seed,
            effort=args.effort,
        )
    except OwnFault as error:
        return own_fault(error)
    note = f"worst case found for the method {args.method}: ratio {found.ratio}"
    if not write_result(replace(found.optimum, notes=(note, *found.optimum.notes)), args.output):
        print_rows([*_rows(args.method, found), *[("saved", args.output)] * bool(args.output)])
    if found.counterexample is not None:
        return own_fault(OwnFault(found.counterexample.outcome.reason))
    return 0


def _rows(method: str, found: WorstCase) -> Iterator[tuple[str, str]]:
    for index, text in enumerate(problem_rows(found)):
        yield "terminals" * (index == 0), text
    if found.counterexample is None and found.network is not None:
        yield method, shown(found.network.length)
        yield "optimum", f"{shown(found.optimum.length)}, proved"
        yield "ratio", ratio_text(found.ratio)

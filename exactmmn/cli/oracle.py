"""`exactmmn oracle`."""

import argparse
import sys

from exactmmn.cli.common import add_ball, print_rows
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.corpus.folder import oracle
from exactmmn.oracles.parallel.cluster import dask_executor

EXAMPLES = """\
  exactmmn oracle -o cases
  exactmmn oracle -o cases --count 1000 --size 12 --jobs 8
  exactmmn oracle -o hexagonal --ball hexagon --size 6 --keep-unproved

`exactmmn generate --help` lists the families, and `exactmmn grade` runs a
program on the cases. After a stop, run the same command again to resume.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="FOLDER", required=True, help="where the case files go")
    add("--count", metavar="C", type=int, default=100, help="cases to solve; the default is 100")
    add("--size", metavar="N", type=int, default=12, help="points in each; the default is 12")
    add_ball(parser)
    add("--direction", metavar="K", type=int, help="ask only for the pairs of direction K")
    add("--seed", metavar="S", type=int, default=0, help="the random seed; the default is 0")
    add("--families", metavar="A,B", help="the kinds of terminals; the default is all")
    add(
        "--keep-unproved",
        action="store_true",
        help="keep a case even if its bound falls short of its length",
    )
    add_spreading(parser)


def add_spreading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", metavar="J", type=int, default=1, help="local processes; the default is 1")
    add("--scheduler", metavar="ADDRESS", help="use the Dask cluster at tcp://HOST:PORT")


def run(args: argparse.Namespace) -> int:
    names = None if args.families is None else args.families.replace(",", " ").split()
    try:
        with dask_executor(args.scheduler) as executor:
            corpus = oracle(
                args.output,
                count=args.count,
                size=args.size,
                ball=args.ball,
                direction=args.direction,
                seed=args.seed,
                families=names,
                keep_unproved=args.keep_unproved,
                jobs=args.jobs,
                executor=executor,
            )
    except OwnFault as error:
        return own_fault(error)
    rows = [("cases", f"{len(corpus.files)} in {args.output}"), ("proved", str(corpus.proved))]
    if args.keep_unproved:
        rows.append(("unproved", f"{corpus.unproved}, kept with a certified interval"))
    else:
        hint = ": no proof of optimality; --keep-unproved keeps them" * (corpus.dropped > 0)
        rows.append(("dropped", f"{corpus.dropped}{hint}"))
    if corpus.resumed:
        rows.append(("resumed", f"{corpus.resumed} were done already"))
    print_rows(rows)
    return 0


def own_fault(error: OwnFault) -> int:
    print(f"exactmmn: a fault of ours; please report it: {error}", file=sys.stderr)
    return 1

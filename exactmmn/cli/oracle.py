"""`exactmmn oracle`."""

import argparse
import sys

from exactmmn.cli.common import add_ball, print_rows
from exactmmn.oracles.arguments import WANTED
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.corpus.folder import COUNT, SIZE, oracle
from exactmmn.oracles.parallel.cluster import dask_executor

EXAMPLES = """\
  exactmmn oracle -o cases
  exactmmn oracle -o cases --count 1000 --size 12 --jobs 8
  exactmmn oracle -o hexagonal --ball hexagon --size 6 --keep-unproved
  exactmmn oracle -o trees --problem root --size 5,10,20
  exactmmn oracle -o nets --problem root --from design.nets

`exactmmn generate --help` lists the families, and `exactmmn grade` runs a
program on the cases. After a stop, run the same command again to resume.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="FOLDER", required=True, help="where the case files go")
    add("--count", metavar="C", type=int, default=COUNT, help=f"cases; the default is {COUNT}")
    add(
        "--size",
        metavar="N",
        type=_sizes,
        default=SIZE,
        help=f"points in each, or several sizes such as 5,10,20; the default is {SIZE}",
    )
    add_setting(parser)
    add("--families", metavar="A,B", help="the kinds of terminals; by default all but clustered")
    add(
        "--from",
        dest="from_files",
        metavar="FILE",
        nargs="+",
        action="extend",
        help="make a case of every net or other instance in the files, and generate none",
    )
    add(
        "--keep-unproved",
        action="store_true",
        help="keep a case even if its bound falls short of its length",
    )
    add_spreading(parser)


def add_setting(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_ball(parser)
    add(
        "--problem",
        choices=WANTED,
        default="all",
        help="which pairs need a shortest path: all (the default); those with a root, which is "
        "a net's source or else the first point; or some seeded pairs",
    )
    add("--direction", metavar="K", type=int, help="ask only for the pairs of direction K")
    add("--seed", metavar="S", type=int, default=0, help="the random seed; the default is 0")


def _sizes(text: str) -> list[int]:
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give a number, or several such as 5,10,20") from None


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
                problem=args.problem,
                from_files=args.from_files,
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

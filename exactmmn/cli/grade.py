"""`exactmmn grade`."""

import argparse
import os
import signal
import sys
import threading
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from exactmmn.cli.common import print_rows, require_folder
from exactmmn.cli.oracle import add_spreading, own_fault
from exactmmn.errors import InputError, InputWarning
from exactmmn.figures import rounded_up
from exactmmn.files.atomic import atomic_write
from exactmmn.geometry.points import point_text
from exactmmn.oracles.corpus.cases import OwnFault
from exactmmn.oracles.grading.answer import FAILURES, ORACLE_FAULT, ratio_text
from exactmmn.oracles.grading.function import Case
from exactmmn.oracles.grading.protocol import PROTOCOLS
from exactmmn.oracles.grading.report import Grades
from exactmmn.oracles.grading.run import Grader
from exactmmn.oracles.grading.subject import MOST_TIMEOUTS, TIME_LIMIT, Subject
from exactmmn.oracles.grading.terms import Terms
from exactmmn.oracles.parallel.cluster import dask_executor
from exactmmn.record import direction_text

EXAMPLES = """\
  exactmmn grade cases -- python my_solver.py
  exactmmn grade cases --max-ratio 2 --report report.json -- ./solver --fast
  exactmmn grade cases --report table.csv -- ./solver
  exactmmn grade cases --floats --protocol text --families ties,lattice -- ./solver

COMMAND reads {"ball", "terminals", "direction"} as JSON on standard input,
and writes {"segments": [[[x, y], [x, y]], ...]} on standard output.
With --protocol text it reads a line "V N K", then V vertices of the ball and
N terminals as lines "x y", and writes lines "x1 y1 x2 y2". K is the direction, or -1.

A case with a root or chosen pairs also has "pairs", [[i, j], ...], counted from 0.
The text then ends with a line "P" and P lines "i j". A root is the first terminal.
"""
_SHOWN = 3  # failures of each kind; the JSON report has all
_WIDTH = 300


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FOLDER [options] -- COMMAND..."
    add = parser.add_argument
    add("folder", metavar="FOLDER", help="cases from `exactmmn oracle`")
    add("command", metavar="COMMAND", nargs=argparse.PARSER, help="the program and its arguments")
    add(
        "--floats",
        action="store_true",
        help="for a program in doubles: send doubles, repair its rounding before the exact check, "
        "and leave out cases that doubles cannot resolve",
    )
    add(
        "--tolerance",
        metavar="T",
        help="how far --floats may move a point, as a share of a case's size; the default is 1e-9",
    )
    add("--protocol", choices=PROTOCOLS, default="json", help="the default is json")
    add("--families", metavar="A,B", help="grade only the cases of these families")
    add("--max-ratio", metavar="R", help="fail a network longer than R times the optimum")
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=TIME_LIMIT,
        help=f"for one run; the default is {TIME_LIMIT}",
    )
    add("--keep-going", action="store_true", help=f"do not stop after {MOST_TIMEOUTS} time-outs")
    add("--no-shrink", action="store_true", help="save failures as they are")
    add("--failures", metavar="FOLDER", help="where to save them; the default is FOLDER/failures")
    add(
        "--report",
        metavar="FILE",
        help="write a JSON report, or to FILE.csv a row for each case; - prints the JSON",
    )
    add_spreading(parser)


def run(args: argparse.Namespace) -> int:
    if args.report not in (None, "-"):
        require_folder(args.report)
        place, name = os.path.split(os.path.realpath(args.report))
        if place == os.path.realpath(args.folder) and name.endswith(".json"):
            raise InputError(f"{args.report} would be taken for a case; write it elsewhere")
        if name.lower().endswith((".parquet", ".tsv", ".xlsx")):
            message = f"{args.report} will hold the JSON report; only a .csv gets the table"
            warnings.warn(message, InputWarning, stacklevel=1)
    command = args.command[1:] if args.command[0] == "--" else args.command
    terms = Terms.of(args.protocol, args.floats, args.tolerance, args.max_ratio)
    families = None if args.families is None else args.families.replace(",", " ").split()
    grader = Grader(
        args.folder, Subject.of(command, terms, args.time_limit), families, args.failures
    )
    show = print_rows if args.report != "-" else lambda _: None
    try:
        with _signals_interrupt():
            with dask_executor(args.scheduler) as executor:
                grades = grader.grades(args.keep_going, args.jobs, executor)
            show(_scopes(grader))
            show(_verdict(grades))
            sys.stdout.flush()
            grades = grader.with_counterexamples(grades, not args.no_shrink)
    except OwnFault as error:
        return own_fault(error)
    if args.report == "-":
        sys.stdout.write(grades.to_json())
    elif args.report is not None:
        text = grades.to_csv() if args.report.lower().endswith(".csv") else grades.to_json()
        with atomic_write(args.report) as stream:
            stream.write(text.encode("utf-8", "backslashreplace"))
    show(_counterexamples(grades))
    for outcome in [o for o in grades.failures if o.kind == ORACLE_FAULT][:1]:
        own_fault(OwnFault(f"{outcome.case}: {outcome.reason}"))
    return 0 if grades else 1


def _scopes(grader: Grader) -> Iterator[tuple[str, str]]:
    """What the cases of one direction ask for. Its number alone could mean another pair."""
    asked = (case.problem for case in grader.cases.values())
    scopes = Counter(direction_text(q.ball, q.direction) for q in asked if q.direction is not None)
    for index, (scope, count) in enumerate(scopes.items()):
        yield "cases" * (index == 0), _cut(f"{count} of {scope}")


def _verdict(grades: Grades) -> Iterator[tuple[str, str]]:
    total, failed = len(grades.outcomes) - grades.unfair, len(grades.failures)
    width = max(map(len, grades.families))
    for index, (family, kinds) in enumerate(grades.families.items()):
        counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
        yield "by family" * (index == 0), f"{family:<{width}}  {counts}"
    yield "passed", f"{total - failed} of {total}{' fair' * (grades.unfair > 0)} cases"
    if moves := [outcome._moved_share for outcome in grades.outcomes if outcome.moved is not None]:
        farthest = f"{rounded_up(max(moves))} of its case's size"
        yield "repaired", f"{len(moves)}; no coordinate moved by more than {farthest}"
    if grades.unfair:
        yield "unfair", f"{grades.unfair}, not run: doubles cannot resolve them to the tolerance"
    for kind in FAILURES:
        if group := [outcome for outcome in grades.failures if outcome.kind == kind]:
            yield kind, str(len(group))
            for outcome in sorted(group, key=lambda outcome: len(outcome.reason))[:_SHOWN]:
                yield "", _cut(f"{outcome.case}: {outcome.reason}")
    if grades.not_run:
        yield "not run", f"{grades.not_run}, after {MOST_TIMEOUTS} time-outs; see --keep-going"
    for index, row in enumerate(r for r in grades.summary() if r["mean_ratio"] is not None):
        figures = f"mean {row['mean_ratio']:.4f}, worst {row['worst_ratio']:.4f}"
        yield "ratios" * (index == 0), f"{row['family']:<{width}}  {figures}"
    if grades.worst_ratio:
        low, high = map(ratio_text, grades.worst_ratio)
        yield "worst ratio", low if low == high else f"at least {low}, at most {high}"
    if grades.undecided:
        yield "undecided", f"{grades.undecided} passed only because their optimum is not known"
    ours = failed and all(outcome.kind == ORACLE_FAULT for outcome in grades.failures)
    if grades.advice:
        yield "advice", grades.advice
    good = "pass after repair" if moves else "pass" if total else "FAIL: nothing was tested"
    yield "verdict", "EXACTMMN IS AT FAULT" if ours else "FAIL" if failed else good


def _counterexamples(grades: Grades) -> Iterator[tuple[str, str]]:
    for small in grades.counterexamples:
        count, outcome = len(small.terminals), small.outcome
        yield "smallest", f"{outcome.kind}: {count} point{'s' * (count > 1)}, from {outcome.case}"
        yield from (("", _cut(text)) for text in problem_rows(small))
        yield "", _cut(outcome.reason)
        yield from (("", f"saved {path}") for path in small.files)


def problem_rows(case: Case) -> Iterator[str]:
    yield " ".join(map(point_text, case.terminals))
    if case.root is not None:
        yield f"the root is {point_text(case.root)}"
    if case.pairs is not None:
        pairs = (f"{point_text(p)} to {point_text(q)}" for p, q in case.pairs)
        yield f"the pairs are {', '.join(pairs)}"


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[: _WIDTH - 60]} ... {text[-55:]}"


@contextmanager
def _signals_interrupt() -> Iterator[None]:
    """The program has a session of its own, so a request to end reaches it only through us."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [n for n in signal.Signals if is_main and n.name in ("SIGTERM", "SIGHUP")]
    numbers = [n for n in numbers if signal.getsignal(n) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)

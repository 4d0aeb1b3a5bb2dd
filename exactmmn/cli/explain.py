"""`exactmmn explain`."""

import argparse
import os
from collections.abc import Callable, Sequence
from typing import Any

from exactmmn.api.explanation import Explanation, explain, refuse_chosen
from exactmmn.cli.common import add_ball, print_rows, require_folder
from exactmmn.cli.picture import PICTURE_FORMATS, add_labels, read_labels
from exactmmn.cli.reading import add_reading_options, reading_options
from exactmmn.errors import InputError
from exactmmn.explanation.parts import Crossing, Staircase, Strip
from exactmmn.explanation.sides import Side
from exactmmn.explanation.table import Split, Table
from exactmmn.geometry.ball import vertex
from exactmmn.geometry.points import point_text
from exactmmn.numbers.expressions.convert import readable
from exactmmn.pictures.labels import label_texts
from exactmmn.pictures.output import STEPS, plot, require_picture_format
from exactmmn.pictures.steps import listed_pairs
from exactmmn.readers.balls import to_ball
from exactmmn.readers.points import read_file
from exactmmn.solvers.paper import SIDES

EXAMPLES = """\
  exactmmn explain points.txt
  exactmmn explain points.txt --ball hexagon --direction 1 --step strips --plot strips.svg
  exactmmn explain points.txt --direction 0 --completion lower --plot lower.svg -o lower.json
  exactmmn explain points.txt --direction 0 --completion lower --table 1
  exactmmn explain points.txt --ball hexagon --plot steps.html

This follows the algorithm of Catusse, Chepoi, Nouioua and Vaxes, arXiv:1004.5517.
Without --direction, --plot, --table and -o are about direction 0.
"""
_SHOWN = 40


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("points", metavar="POINTS", help="a file of terminals, or - for standard input")
    add_ball(parser)
    add("--direction", metavar="K", type=int, help="one direction; the default is each in turn")
    add("--completion", choices=SIDES, help="follow one side: its switches and its staircases")
    one = parser.add_mutually_exclusive_group().add_argument
    one("--table", metavar="N", type=int, help="the dynamic programme of that side's staircase N")
    one("--step", choices=STEPS, help="the step that --plot draws; pairs also lists the pairs")
    add("--plot", metavar="PICTURE", help=f"draw it: {PICTURE_FORMATS}")
    add_labels(parser)
    add(
        "-o",
        "--output",
        metavar="RESULT.json",
        help="write the completion, by default the shortest",
    )
    add("--all", action="store_true", help=f"print whole lists, not their first {_SHOWN} entries")
    add_reading_options(parser)
    for flag in "--root", "--pairs":  # known only so that they are refused with a reason
        add(flag, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    refuse_chosen(args.root, args.pairs)
    _require_outputs(args)
    ball = to_ball(args.ball)
    reading = read_file(args.points, **reading_options(args))
    labels = read_labels(args.labels, args.plot, reading.points)
    directions: Sequence[int] = [args.direction or 0]
    if args.direction is None and args.table is None:
        directions = range(ball.directions)
    shown = None if args.all else _SHOWN
    for k in directions:
        found = explain(reading, ball, k)
        subject = _subject(found, args.completion, args.table)
        pairs = listed_pairs(found) if args.step == "pairs" else None
        if k != directions[0]:
            print()
        else:
            if args.plot is not None:
                # A table holds only some terminals, which keep their numbers and names.
                plot(subject, args.plot, labels=label_texts(labels, found), step=args.step)
            if args.output is not None:
                found.completion(args.completion).save(args.output)
        if isinstance(subject, Table):
            _print_table(subject, shown)
            continue
        _print_lengths(found)
        if pairs is not None:
            _listing(f"pairs of F_{k}", pairs, lambda pair: _pair(*pair), shown)
        if isinstance(subject, Side):
            _print_side(subject, shown)
        else:
            _print_parts(found, shown)
    return 0


def _require_outputs(args: argparse.Namespace) -> None:
    if args.plot is not None:
        require_picture_format(args.plot)
    elif args.step not in (None, "pairs"):
        raise InputError(f"--step {args.step} chooses a picture; add --plot PICTURE")
    if args.output is not None and not args.output.lower().endswith(".json"):
        raise InputError(f"-o writes a result file, whose name ends in .json, not {args.output}")
    for path in args.plot, args.output:
        if path is not None:
            require_folder(path)
            both_exist = os.path.exists(path) and os.path.exists(args.points)
            if both_exist and os.path.samefile(path, args.points):
                raise InputError(f"{path} is the point file; choose another name for the output")


def _subject(found: Explanation, name: Any, table: int | None) -> Explanation | Side | Table:
    if table is None:
        return found if name is None else found.side(name)
    side = found.side(name)
    if not 1 <= table <= len(side.tables):
        there = f"staircases 1 to {len(side.tables)}" if side.tables else "no staircase"
        raise InputError(
            f"--table {table}: in direction {found.direction}, the side {side.name} has {there}"
        )
    return side.tables[table - 1]


def _print_lengths(found: Explanation) -> None:
    k = found.direction
    along, up = (point_text(vertex(found.ball, j)) for j in (k, k + 1))
    rows = [
        (f"direction {k}", f"horizontal is along {along}, vertical along {up}"),
        ("Lambda_h", readable(found.lambda_h)),
        ("Lambda_v", readable(found.lambda_v)),
        *(("completion", f"{side}: {readable(n)}") for side, n in found.completions.items()),
        ("optimum", readable(found.optimum)),
    ]
    print_rows(rows)


def _print_parts(found: Explanation, shown: int | None) -> None:
    _listing("horizontal strips", [s for s in found.strips if not s.vertical], _strip, shown)
    _listing("vertical strips", [s for s in found.strips if s.vertical], _strip, shown)
    _listing("crossings that own a staircase or end a strip", found.crossings, _crossing, shown)
    _listing("staircases", found.staircases, _staircase, shown)
    _listing("generating pairs", found.generating_pairs, lambda pair: _pair(*pair), shown)


def _print_side(side: Side, shown: int | None) -> None:
    def switch(strip: Strip) -> str:
        where = "degenerate" if strip.degenerate else f"switch {_pair(*strip.switch)}"
        return f"{_pair(strip.start, strip.end)}: {where}"

    def table(entry: tuple[int, Table]) -> str:
        number, one = entry
        terminals = " ".join(map(point_text, one.terminals))
        cases = " ".join(f"({split.case})" for split in one.splits)
        walls = f"walls meet at {point_text(one.corner)}"
        return f"{number}. {terminals}: {walls}, cases {cases}, length {one.length}"

    _listing(f"the {side.name} side network", side.network, lambda ends: _pair(*ends), shown)
    _listing("horizontal strips", [s for s in side.strips if not s.vertical], switch, shown)
    _listing("vertical strips", [s for s in side.strips if s.vertical], switch, shown)
    _listing("staircases, for --table", list(enumerate(side.tables, 1)), table, shown)


def _print_table(table: Table, shown: int | None) -> None:
    last = len(table.terminals) + 1
    rows = [(f"wall {t}", _pair(*wall)) for t, wall in zip((0, last), table.walls, strict=True)]
    print_rows([*rows, ("length", readable(table.length))])
    numbered = list(enumerate(table.terminals, 1))
    _listing("terminals", numbered, lambda entry: f"{entry[0]}. {point_text(entry[1])}", shown)

    stop = last + 1 if shown is None else min(last + 1, shown // 2)
    cells = [["i \\ j", *map(str, range(2, stop))]]
    for i in range(stop - 2):
        row = (f"{table.cost(i, j)} ({table.split(i, j).case})" for j in range(i + 2, stop))
        cells.append([str(i), *[""] * i, *row])
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    print("the least length for the terminals between i and j, and its case:")
    for line in cells:
        print("  " + "  ".join(map(str.rjust, line, widths)))
    if stop <= last:
        print(f"  and on to j = {last}; --all prints the whole table")
    _listing("chosen splits", table.splits, _split, shown)


def _listing(
    title: str, entries: Sequence[Any], text: Callable[[Any], str], shown: int | None
) -> None:
    print(f"{title}: {len(entries)}")
    for entry in entries[:shown]:
        print(f"  {text(entry)}")
    if shown is not None and len(entries) > shown:
        print(f"  and {len(entries) - shown} more; --all prints them")


def _split(split: Split) -> str:
    runs = [f"{split.k} runs to wall {split.i}"] * (split.case != "a")
    runs += [f"{split.k + 1} runs to wall {split.j}"] * (split.case != "b")
    place = f"between {split.i} and {split.j}, case ({split.case})"
    return f"{place}: {' and '.join(runs)}, length {split.length}"


def _pair(p: Any, q: Any) -> str:
    return f"{point_text(p)} to {point_text(q)}"


def _strip(strip: Strip) -> str:
    return (
        f"{_pair(strip.start, strip.end)}, extent {strip.extent}"
        + ", degenerate" * strip.degenerate
    )


def _crossing(crossing: Crossing) -> str:
    v, h = crossing.vertical, crossing.horizontal
    return f"vertical {_pair(v.start, v.end)} with horizontal {_pair(h.start, h.end)}"


def _staircase(staircase: Staircase) -> str:
    terminals = " ".join(map(point_text, staircase.terminals))
    side = "upper" if staircase.upper else "lower"
    return f"{side}, origin {point_text(staircase.origin)}: {terminals}"

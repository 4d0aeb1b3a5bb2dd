"""`exactmmn generate`."""

import argparse
import sys

from exactmmn.cli.common import add_ball
from exactmmn.oracles.families.catalogue import CATALOGUE, draw
from exactmmn.readers.balls import to_ball

EXAMPLES = """\
  exactmmn generate ties 20 | exactmmn solve - --method optimal
  exactmmn generate lattice 50 --ball hexagon --seed 7 > points.txt

The same arguments always give the same points. Pass the same --ball to `solve`.

families:
""" + "".join(f"  {name:<11}{family.__doc__}\n" for name, family in CATALOGUE.items())
_CHUNK = 1 << 14


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("family", metavar="FAMILY", help="one of the families below")
    add("n", metavar="N", type=int, help="the number of points")
    add_ball(parser)
    add("--seed", metavar="S", type=int, default=0, help="the random seed; the default is 0")
    add(
        "--direction",
        metavar="K",
        type=int,
        default=0,
        help="lay grids and staircases out along direction K; the default is 0",
    )


def run(args: argparse.Namespace) -> int:
    points = draw(args.family, args.n, to_ball(args.ball), args.seed, args.direction)
    for start in range(0, len(points), _CHUNK):
        chunk = points.take(slice(start, start + _CHUNK))
        rows = zip(chunk.x.printable(), chunk.y.printable(), strict=True)
        text = "".join(f"{x}\t{y}\n" for x, y in rows).replace(" ", "").replace("\t", " ")
        sys.stdout.write(text)
    return 0

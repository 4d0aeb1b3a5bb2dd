"""Into how many independent linear programs the first round of the search on tiles falls.

python -m benchmarks.programs POINTS [--ball BALL]
"""

import argparse
import math

import numpy as np

import exactmmn as mmn
from benchmarks.processes import header, row
from exactmmn.api.solve import to_instance
from exactmmn.solvers.tiles.all_pairs import AllPairs
from exactmmn.solvers.tiles.effort import Effort, plane_for
from exactmmn.solvers.tiles.precision import coarse
from exactmmn.solvers.tiles.relaxation import Relaxation
from exactmmn.solvers.tiles.solver import tiled


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("points")
    parser.add_argument("--ball", default="1,0 1,1 0,1")
    args = parser.parse_args()
    instance = to_instance(mmn.read_points(args.points), args.ball, None)
    pairs, effort = AllPairs(instance), Effort(math.inf, None)
    plane = plane_for(instance.problem, effort)
    tiling = tiled(plane, pairs.demand(plane, pairs.largest), effort)
    relaxation = Relaxation(tiling, coarse(plane.depth), effort)
    arcs = np.bincount(relaxation.parts(relaxation.remesh())[relaxation.route])
    header("programs", "arcs", "share of the largest")
    row(np.count_nonzero(arcs), arcs.sum(), f"{arcs.max() / arcs.sum():.1%}")


if __name__ == "__main__":
    main()

"""The default method for a root or pairs: a quick network and bound, then better ones."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from exactmmn.geometry.cones import Cones
from exactmmn.geometry.network import Network
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.solvers.chosen.bands import STEPS_PER_SINK, ring_bound
from exactmmn.solvers.chosen.drawing import Drawing
from exactmmn.solvers.chosen.grafting import Grafter
from exactmmn.solvers.chosen.hubs import through_hubs
from exactmmn.solvers.chosen.packing import packing_bound
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.chosen.pruning import pruned
from exactmmn.solvers.chosen.sweep import sweep
from exactmmn.solvers.chosen.tree import Tree
from exactmmn.solvers.instance import Solution


def solve_best(problem: Problem) -> Solution:
    return deque(stages(problem), maxlen=1)[0]


def stages(problem: Problem, deadline: float | None = None) -> Iterator[Solution]:
    """Ever better solutions. The first comes whatever the deadline."""
    if problem.root is None:
        pairs = Pairs.of(problem)
        yield Solution(through_hubs(problem.ball, pairs), packing_bound(problem, pairs))
    else:
        yield from _trees(problem, problem.root, deadline)


def _trees(problem: Problem, root: int, deadline: float | None) -> Iterator[Solution]:
    size = len(problem.terminals)
    cones = Cones.of(problem.ball, problem.terminals, root, 4 * STEPS_PER_SINK * (size + 32))

    def drawn(tree: Tree) -> Network:
        drawing = Drawing(problem.ball, cones.scale)
        for k, outer, inner in tree.edges():
            drawing.join(k, outer, inner, cones.origins[k % problem.ball.directions])
        return drawing.network()

    status("sweeping towards the root")
    tree, neighbours = sweep(cones.places, cones.count)
    status("bounding by rings")
    least, bound = ring_bound(cones, root)
    yield (best := Solution(drawn(tree), bound))
    if (length := tree.length) > least:
        status("grafting branches")
        grafter = Grafter(tree, neighbours, root)
        grafter.descend(deadline)
        grafter.shake(min(10 * size, 10_000), least, deadline)
        if tree.length < length:
            yield replace(best, network=pruned(problem, drawn(tree)))

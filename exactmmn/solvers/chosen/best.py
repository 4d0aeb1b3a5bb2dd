"""The default method for a root or pairs: a quick network and bound, then better ones."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

from gmpy2 import mpq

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

_WANTED = mpq(101, 100)
_SEARCH_SIZE = 1_000


def solve_best(problem: Problem) -> Solution:
    best = deque(stages(problem), maxlen=1)[0]
    if len(problem.chosen) <= _SEARCH_SIZE and best.network.length > _WANTED * best.bound.value:
        from exactmmn.solvers.chosen.search import narrow

        found = deque(narrow(problem, best, None, _WANTED), maxlen=1)
        return deque([best, *as_trees(problem, best, found)], maxlen=1)[0]
    return best


def as_trees(problem: Problem, start: Solution, found: Iterable[Solution]) -> Iterator[Solution]:
    """What a search finds from this start, with each new network for a root pruned to a tree."""
    given = tree = start.network
    for solution in found:
        if solution.network is not given:
            given = solution.network
            is_ready = problem.root is None or solution.optimal  # an optimum has nothing to prune
            new = given if is_ready else pruned(problem, given)
            tree = new if new.length < tree.length else tree
        yield replace(solution, network=tree)


def stages(problem: Problem, deadline: float | None = None) -> Iterator[Solution]:
    """Ever better solutions, with no linear program. The first comes whatever the deadline."""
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

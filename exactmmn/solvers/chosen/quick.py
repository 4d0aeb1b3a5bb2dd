"""Networks and bounds that need no linear program."""

from collections.abc import Iterator
from dataclasses import replace

from exactmmn.geometry.cones import Cones
from exactmmn.geometry.network import Network
from exactmmn.problem import Problem
from exactmmn.progress import status
from exactmmn.solvers.chosen.bands import most_bands, ring_bound
from exactmmn.solvers.chosen.drawing import Drawing
from exactmmn.solvers.chosen.grafting import Grafter
from exactmmn.solvers.chosen.highways import on_highways
from exactmmn.solvers.chosen.hubs import from_hubs
from exactmmn.solvers.chosen.packing import packing_bound
from exactmmn.solvers.chosen.pairs import Pairs
from exactmmn.solvers.chosen.pruning import pruned
from exactmmn.solvers.chosen.routing import Router
from exactmmn.solvers.chosen.sweep import sweep
from exactmmn.solvers.chosen.tree import Tree
from exactmmn.solvers.instance import Solution

# The effort. After these tries, a tree on 60 sinks is on average within 0.1% of the optimum.
_GRAFTING_SIZE = 200_000  # terminals; past it the sweep's tree stands, which is 1.5% longer
_TRIES_PER_SINK, _MOST_TRIES = 8, 20_000
_SOON_PROVED = 100  # terminals; the search on tiles gains nothing from the tries
_TRIES_PER_PAIR = 20
_ROUTING_STEPS = 8_000_000  # to lay each path once; a step takes about a microsecond
_SHAKING_STEPS = 2_000_000


def quick_solutions(
    problem: Problem, deadline: float | None = None, is_start: bool = False
) -> Iterator[Solution]:
    """Ever better solutions. The first takes O(n log n), and comes whatever the deadline.

    If they are only the start of a search for a proof, a small tree gets less work.
    """
    if problem.root is None:
        return _for_pairs(problem, deadline)
    size = len(problem.terminals)
    tries = 0 if is_start and size <= _SOON_PROVED else min(_TRIES_PER_SINK * size, _MOST_TRIES)
    return _for_root(problem, problem.root, tries, deadline)


def _for_root(
    problem: Problem, root: int, tries: int, deadline: float | None
) -> Iterator[Solution]:
    size = len(problem.terminals)
    radii = 2 * size + 2 * most_bands(size)  # where a tree is compared with the bound
    cones = Cones.of(problem.ball, problem.terminals, root, radii)

    def drawn(tree: Tree) -> Network:
        drawing = Drawing(problem.ball, cones.scale)
        for k, outer, inner in tree.edges():
            drawing.join(k, outer, inner, cones.origins[k % problem.ball.directions])
        return drawing.network()

    status("bounding by rings")
    least, bound = ring_bound(cones, root)
    status("sweeping towards the root")
    tree, neighbours = sweep(cones.places, cones.count)
    yield Solution(drawn(tree), bound)
    if (length := tree.length) > least and size <= _GRAFTING_SIZE:
        status("grafting branches")
        grafter = Grafter(tree, neighbours, root)
        grafter.descend(deadline)
        grafter.shake(tries, least, deadline)
        if tree.length < length:
            yield Solution(pruned(problem, drawn(tree)), bound)  # grafted branches may cross


def _for_pairs(problem: Problem, deadline: float | None) -> Iterator[Solution]:
    ball, pairs = problem.ball, Pairs.of(problem)
    status("bounding by disjoint boxes")
    bound = packing_bound(problem, pairs)
    status("joining the pairs")
    networks = from_hubs(ball, pairs), on_highways(ball, pairs)
    yield (best := Solution(min(networks, key=lambda network: network.length), bound))
    if best.optimal or (router := Router(ball, pairs)).expected_steps() > _ROUTING_STEPS:
        return
    status("laying paths")
    if router.lay_all(2 * _ROUTING_STEPS, deadline):
        yield (best := _with_shorter(best, router.network()))
        if not best.optimal:
            router.lay_all(_ROUTING_STEPS, deadline)
            router.shake(_TRIES_PER_PAIR * len(pairs.routes), _SHAKING_STEPS, deadline)
            yield _with_shorter(best, router.network())


def _with_shorter(best: Solution, network: Network) -> Solution:
    return replace(best, network=network) if network.length < best.network.length else best

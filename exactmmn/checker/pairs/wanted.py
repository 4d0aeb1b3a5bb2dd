"""The wanted pairs of one direction, by the method that suits the kind of problem."""

import numpy as np

from exactmmn.checker.pairs import bulk, chosen, root, sweep
from exactmmn.geometry.network import Network
from exactmmn.geometry.view import View
from exactmmn.problem import Problem


def unserved_pair(problem: Problem, network: Network, k: int) -> tuple[int, int] | None:
    """Two terminals that are a wanted pair of direction k and have no shortest path, or None."""
    view = View.of(network, problem.terminals, k)
    if problem.root is not None:
        for side in view, view.turned():
            if (sink := root.unserved_sink(side, problem.root)) is not None:
                return problem.root, sink
        return None
    if problem.pairs is None:
        return _of_all_pairs(view)
    p, q = problem.pairs.T
    rises = (view.x[p] <= view.x[q]) & (view.y[p] <= view.y[q])
    here = np.flatnonzero(rises | (view.x[p] >= view.x[q]) & (view.y[p] >= view.y[q]))
    index = chosen.unserved_pair(view, np.where(rises, p, q)[here], np.where(rises, q, p)[here])
    return None if index is None else (int(p[here[index]]), int(q[here[index]]))


def _of_all_pairs(view: View) -> tuple[int, int] | None:
    """The pairs (p, a'(p)) are the (b(q), q) of the frame mirrored in its falling diagonal."""
    mirrored = view.turned().transposed()
    strips = bulk.strips_served(view) and bulk.strips_served(mirrored)
    for side, step in (view, 1), (mirrored, -1):
        if not (strips and bulk.staircases_escape(side)) and (pair := sweep.unserved_pair(side)):
            return pair[::step]  # type: ignore[return-value]
    return None

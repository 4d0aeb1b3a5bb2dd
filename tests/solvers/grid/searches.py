"""Running the search on the grid, with every step checked."""

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.solvers.grid import search as grid
from exactmmn.solvers.paper import solve_paper
from tests.common import KNOWN

GAPS = [case["points"] for case in KNOWN["l1"][-2:]]  # the relaxation is below their optimum


def steps(points, ball="l1", deadline=None):
    """The paper's network, then all that the search makes of it, each step checked."""
    instance = to_instance(points, ball, None)
    results = []
    for found in [start := solve_paper(instance), *grid.search(instance, start, deadline)]:
        result = mmn.Result(
            instance.ball,
            instance.terminals,
            found.network.segments(),
            length=found.network.length,
            lower_bound=found.bound.value,
            optimal=found.optimal,
            certificate=dict(found.bound.certificate),
        )
        assert mmn.check(result).valid
        results.append(result)
    assert [r.length for r in results] == sorted((r.length for r in results), reverse=True)
    assert [r.lower_bound for r in results] == sorted(r.lower_bound for r in results)
    return results


def proved(points, ball="l1"):
    result = steps(points, ball)[-1]
    assert result.optimal
    return result


def trees(result):
    return [g["tree"] for g in result.certificate["prices"]["groups"] if len(g["tree"]) > 1]

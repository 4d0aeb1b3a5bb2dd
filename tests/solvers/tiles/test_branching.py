"""Trees of splits, which close the gap that fractional flows leave."""

import pytest

import exactmmn as mmn
from exactmmn.solvers.tiles import branching
from exactmmn.solvers.tiles.certificate import exact_bound
from exactmmn.solvers.tiles.windows import improve
from proofs.checks.lattice import lattice_optimum
from tests.solvers.tiles.common import BRANCHING, optimal, relaxation_of, scattered

# Each window grows. Under 36 and 87, it also leaves a path outside it without support.
SEEDS = [23, 36, 87, 126]


def splits(result):
    groups = result.certificate["tiles"]["groups"]
    return sum(isinstance(node, dict) for group in groups for node in group["tree"])


def test_a_gap_of_the_relaxation_is_closed_by_branching():
    result = optimal(BRANCHING)
    assert result.optimal and result.length == 61 and splits(result)
    assert lattice_optimum(BRANCHING, integral=False) == pytest.approx(60.5)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_pause_gives_a_true_bound_and_the_last_has_no_fault(seed):
    points = scattered(seed, 14, 100)
    relaxation, result = relaxation_of(points), optimal(points)
    length = result.length
    plane, forced = relaxation.tiling.plane, relaxation.tiling.tracks.forced
    for _ in improve(relaxation):
        if relaxation.groups:
            rough = float((forced + relaxation.values.sum()) * plane.unit)
            assert rough - 1e-6 < exact_bound(result.problem, relaxation).value <= length
    assert relaxation.groups and relaxation.is_faultless()
    assert rough == pytest.approx(float(length), rel=1e-12)


def test_a_tree_keeps_within_the_depth_that_the_checker_takes(monkeypatch):
    points = scattered(126, 14, 100)
    whole = optimal(points)
    monkeypatch.setattr(branching, "MOST_DEPTH", 1)
    result = optimal(points)
    assert 0 < splits(result) < splits(whole) and mmn.check(result)
    assert result.lower_bound < whole.length <= result.length

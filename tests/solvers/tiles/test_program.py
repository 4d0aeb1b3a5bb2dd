"""The linear programs: where they start, what they cost, and what happens if they stall."""

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.solvers.setbacks import Stopped
from exactmmn.solvers.tiles import program, solver
from exactmmn.solvers.tiles.guess import by_route, carried
from exactmmn.solvers.tiles.windows import improve
from tests.solvers.tiles.common import BRANCHING, optimal, relaxation_of, scattered


def whole_model(relaxation):
    return relaxation.model(np.ones(relaxation.count, bool))[0]


@pytest.mark.parametrize("ball", ["hexagon", "octagon"])
def test_a_linear_potential_is_carried_to_a_finer_mesh_to_the_last_digits(ball):
    def linear(model):
        levels = model.tiling.plane.table()[model.node_point]
        return 3 * levels[:, 0] - 2 * levels[:, 1]

    relaxation = relaxation_of(scattered(1, 12, 1000), ball)
    relaxation.remesh()
    old = whole_model(relaxation)
    known = by_route(old, linear(old), relaxation.meshes)
    list(improve(relaxation))
    new = whole_model(relaxation)
    errors = (carried(new, known) - linear(new))[~new.is_goal]
    assert len(new.node_point) > len(old.node_point)
    assert np.abs(errors).max() < relaxation.precision.error >> 64


def test_a_start_from_the_optimum_saves_steps():
    relaxation = relaxation_of(scattered(2, 30, 1000), "octagon")
    relaxation.remesh()
    effort, costs, values = relaxation.effort, [], []
    for _ in range(2):
        before = effort.spent
        relaxation.solve(np.ones(relaxation.count, bool))
        costs.append(effort.spent - before)
        values.append(relaxation.values.sum())
    assert costs[1] < costs[0] and abs(values[1] - values[0]) < relaxation.precision.noise


@pytest.mark.parametrize("seed", [23, 36, 87])
def test_the_first_precision_is_enough_in_general_position(monkeypatch, seed):
    """Rounding errors that a start carries along must not pass for slack."""
    monkeypatch.setattr(solver, "finest", None)
    assert optimal(scattered(seed, 14, 100), "hexagon").optimal


def test_a_flow_that_circles_through_a_chord_gets_it_cut():
    """Here a chord lets off a 400th of its flow, and the rest comes back to it for free."""
    points = mmn.generate("tiny", 30, "octagon", seed=670970029993)
    assert optimal(points, "octagon").optimal


def test_a_stalled_solve_starts_afresh(monkeypatch):
    monkeypatch.setattr(program, "_STALLED", 0)
    result = optimal(BRANCHING)
    assert result.optimal and result.length == 61


def test_a_solve_stops_where_the_effort_ends():
    relaxation = relaxation_of(scattered(2, 30, 1000), "octagon")
    relaxation.remesh()
    flows, _ = relaxation.program(np.ones(relaxation.count, bool))
    effort = relaxation.effort
    effort.limit = effort.spent + 0.02
    with pytest.raises(Stopped):
        flows.solve()
    assert effort.limit <= effort.spent < effort.limit + 0.03

"""Side networks, completions and tables, against a direct transcription of Algorithm 1."""

from itertools import combinations

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.geometry.ball import in_frame
from exactmmn.solvers.paper import SIDES
from examples import algorithm1
from tests.common import KNOWN, balls, tied_points

sides = st.sampled_from(list(SIDES))
POINTS = [(0, 3), (3, 0), (5, 22), (23, 5), (9, 19), (13, 15), (18, 10)]


@st.composite
def long_staircases(draw):
    """An upper and a lower staircase at one crossing, with many ties among their costs."""
    points = [(-1, -40), (draw(st.integers(-1, 1)), 40), (-40, -1), (40, draw(st.integers(-1, 1)))]
    for sign in 1, -1:
        size = draw(st.integers(1, 7))
        x, y = (
            sorted(draw(st.sets(st.integers(2, 14), min_size=size, max_size=size))) for _ in "xy"
        )
        points += [(sign * u, sign * v) for u, v in zip(x, y[::-1], strict=True)]
    return points


def assert_is_the_cubic_table(table):
    def moved(point):
        x, y = (c if table.upper else -c for c in in_frame(table.ball, table.direction, point))
        return (y, x) if table.mirrored else (x, y)

    steps, corner = [moved(t) for t in table.terminals], moved(table.corner)
    for (i, j), choice in algorithm1.table(steps, corner).items():
        assert table.cost(i, j) == choice.cost
        if choice.case:
            assert (table.split(i, j).case, table.split(i, j).k) == (choice.case, choice.k)
    runs = [(moved(p), moved(q)) for split in table.splits for p, q in split.segments]
    assert sorted(runs) == sorted(algorithm1.runs(steps, corner))
    assert sum(split.length for split in table.splits) == table.length


def test_the_transcription_gives_the_known_completions():
    for case in KNOWN["one_direction"]:
        ball = mmn.Ball(case["ball"])
        points = {tuple(map(mpq, point)) for point in case["points"]}
        if len(points) <= 20:
            placed = [in_frame(ball, case["direction"], point) for point in points]
            for side, length in case["completions"].items():
                assert algorithm1.length(algorithm1.completion(placed, side)) == mpq(length)


@settings(max_examples=60)
@given(balls, tied_points(12), sides)
def test_a_completion_is_that_of_algorithm_1(ball, points, name):
    found = mmn.explain(points, ball, 1)
    placed = [in_frame(found.ball, 1, point) for point in found.terminals]
    direct = algorithm1.completion(placed, name)
    assert (
        mmn.check(mmn.Result("l1", placed, direct, direction=0)).length == found.completions[name]
    )

    report = mmn.check(found.completion(name), plain=True)
    assert report.valid and report.lower_bound == found.optimum
    assert report.length == algorithm1.length(direct) == found.completions[name]


@settings(max_examples=60)
@given(tied_points(12) | long_staircases(), sides)
def test_the_choices_are_the_completion(points, name):
    """The strips' paths, the side network and the tables' runs make it up, and nothing else."""
    found = mmn.explain(points)
    side = found.side(name)
    pieces = [run for table in side.tables for split in table.splits for run in split.segments]
    for strip, optimal in zip(side.strips, found.strips, strict=True):
        assert (strip.start, strip.end) == (optimal.start, optimal.end)
        pieces += [(strip.start, strip.switch[0]), strip.switch, (strip.switch[1], strip.end)]
    pieces += side.network
    for segments in pieces, [*pieces, *side.segments]:
        assert mmn.check(mmn.Result("l1", points, segments, direction=0, length=side.length))
    assert side.length == found.lambda_h + found.lambda_v + sum(t.length for t in side.tables)
    for table in side.tables:
        assert_is_the_cubic_table(table)


@settings(max_examples=15)
@given(long_staircases(), st.sampled_from(["near", "far"]), st.sampled_from(["near", "far"]))
def test_a_table_between_any_walls(points, vertical, horizontal):
    found = mmn.explain(points)
    for staircase in found.staircases:
        assert found.table(staircase).corner == staircase.origin
        assert_is_the_cubic_table(found.table(staircase, vertical, horizontal))


def test_known_walls_and_cases():
    found = mmn.explain(POINTS)
    (staircase,) = found.staircases
    assert found.table(staircase, "far", "near").corner == (3, 5)
    assert found.table(staircase, "near", "far").walls == (((5, 3), (5, 19)), ((5, 3), (18, 3)))
    table = found.table(staircase)
    assert table.length == 17
    assert [(s.i, s.j, s.k, s.case) for s in table.splits] == [(0, 4, 2, "c"), (0, 2, 0, "a")]


@pytest.mark.parametrize(
    ("name", "segment"),
    [
        ("lower", ((0, 3), (23, 3))),
        ("upper", ((0, 5), (23, 5))),
        ("left", ((3, 0), (3, 22))),
        ("right", ((5, 0), (5, 22))),
    ],
)
def test_a_side_network_is_measured_but_serves_too_little(name, segment):
    found = mmn.explain([(0, 3), (3, 0), (5, 22), (23, 5)])
    network = found.side_network(name)
    report = mmn.check(network)
    assert network.segments == [segment] and report.length == network.length and report.pair


@pytest.mark.parametrize("unit", [1, mpq(10**40, 7)])
def test_irrational_and_long_numbers(unit):
    found = mmn.explain([(x * unit, y * unit) for x, y in POINTS], "octagon", 0)
    for name in SIDES:
        assert mmn.check(found.completion(name)).length == found.completions[name]
        for table in found.side(name).tables:
            assert_is_the_cubic_table(table)


def test_the_default_side_is_the_one_that_paper_keeps():
    for points in combinations(POINTS, 5):
        kept = mmn.solve(points, method="paper", direction=0)
        assert mmn.explain(points).completion().segments == kept.segments


def test_bad_requests():
    found = mmn.explain(POINTS)
    table = found.table(found.staircases[0])
    for request in [
        lambda: found.completion("top"),
        lambda: found.side(["lower"]),
        lambda: found.table(0),
        lambda: found.table(found.staircases[0], "close"),
        lambda: table.cost(2, 1),
        lambda: table.cost(-1, 1),
        lambda: table.cost(0, 5),
        lambda: table.cost(0.5, 2),
        lambda: table.split(1, 2),
    ]:
        with pytest.raises(mmn.InputError):
            request()

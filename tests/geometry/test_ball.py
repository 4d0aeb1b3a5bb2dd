import collections
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import exactmmn as mmn
from tests.common import HEXAGONAL, balls, gauge, tied_points

SIX = ((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1))
vectors = st.tuples(st.integers(-6, 6), st.integers(-6, 6))


@pytest.mark.parametrize(
    "given_as",
    [
        HEXAGONAL,
        "0,1 1,0 1,1",
        "-1,-1 0,-1 1,0",
        "(1, 0) (1, 1) (0, 1)",
        "1, 0; 1.0, 2/2; 0, 1",
        SIX[::-1],
        [*SIX, SIX[0]],
    ],
)
def test_vertices_start_at_the_positive_x_axis(given_as):
    ball = mmn.Ball(given_as)
    assert ball.vertices == SIX
    assert mmn.Ball(repr(ball)[6:-2]) == ball


def test_named_balls():
    assert mmn.Ball("l1").vertices[:2] == ((1, 0), (0, 1))
    assert mmn.Ball("linf").vertices[:2] == ((1, 1), (-1, 1))
    assert mmn.Ball("regular:4") == mmn.Ball("L1")
    assert mmn.Ball("hexagon") == mmn.Ball("1,0 1/2,sqrt(3)/2 -1/2,sqrt(3)/2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3,0 1,1 0,3", r"not convex: vertex \(1, 1\)"),
        ("1,0 2,0 0,1", r"not convex: vertex \(1, 0\)"),
        ("3,0 1,1 0,3 -3,0 -1,-1 0,-3", r"not convex: vertex \(1, 1\)"),
        ("1,0 0,1 -1,0 0,-2", r"not symmetric: vertex \(0, 1\)"),
        ("1,0 0,1 -1,-1", r"not symmetric: vertex \(1, 0\)"),
        ("1,0 0,1 -1,0", r"not symmetric: vertex \(0, 1\)"),
        ("1,1 -1,-1", r"flat.*\(-1, -1\)"),
        ("1,0", "flat"),
        ("0,0 1,0 0,1", r"\(0, 0\)"),
        ("1,0 1", 'vertex "1"'),
        ("1,0 x,1", 'vertex "x,1"'),
        ("regular:7", "even"),
        ("regular:2", "even"),
        ("regular:100000000", "limit"),
        ("circle", "unknown ball"),
    ],
)
def test_refusals_name_the_vertex(text, message):
    with pytest.raises(mmn.InputError, match=message):
        mmn.Ball(text)


@pytest.mark.parametrize("text", ["2,0 1,1 0,2", "2,0 1,1 0,2 -2,0 0,-2"])
def test_a_vertex_in_a_side_is_dropped(text):
    with pytest.warns(mmn.InputWarning, match=r"\(1, 1\)"):
        assert mmn.Ball(text) == mmn.Ball("2,0 0,2")


@pytest.mark.parametrize("text", ["1 0\n1 1\n0 1\n", "1,0\n1,1\n0,1", "1,0 1,1 0,1\n"])
def test_a_ball_from_a_file(text, tmp_path):
    (tmp_path / "ball.txt").write_text(text)
    assert mmn.solve([(0, 0)], tmp_path / "ball.txt").ball.vertices == SIX
    with pytest.raises(mmn.InputError, match="unknown ball"):  # a result file opens no other file
        mmn.check({"ball": str(tmp_path / "ball.txt"), "terminals": [[0, 0]], "segments": []})


@given(balls, vectors)
def test_norm_cone_and_legality(text, v):
    ball = mmn.Ball(text)
    assert ball.norm(v) == gauge(ball.vertices, v)
    if v != (0, 0):
        unit, k = (v[0] / ball.norm(v), v[1] / ball.norm(v)), ball.cone(v)
        p, q = ball.vertices[k], ball.vertices[(k + 1) % len(ball.vertices)]
        assert min(p, q) <= unit <= max(p, q) and unit != q
        assert (q[0] - p[0]) * (unit[1] - p[1]) == (q[1] - p[1]) * (unit[0] - p[0])
        assert ball.is_legal((0, 0), v) == (unit in ball.vertices)


@given(balls, vectors, vectors)
def test_the_interval_is_where_the_triangle_inequality_is_tight(text, p, q):
    ball = mmn.Ball(text)
    corners = ball.interval(p, q)
    assert len(corners) == (1 if p == q else 2 if ball.is_legal(p, q) else 4)
    centre = mpq(p[0] + q[0], 2), mpq(p[1] + q[1], 2)
    for z in corners:
        assert ball.distance(p, z) + ball.distance(z, q) == ball.distance(p, q)
        beyond = [c + (c - middle) / 1000 for c, middle in zip(z, centre, strict=True)]
        assert p == q or ball.distance(p, beyond) + ball.distance(beyond, q) > ball.distance(p, q)


@given(balls, tied_points())
def test_a_legal_pair_has_two_directions_and_any_other_one(text, points):
    ball = mmn.Ball(text)
    listed = [set(pair) for k in range(ball.directions) for pair in ball.pairs(points, k)]
    for p, q in combinations(points, 2):
        assert listed.count({p, q}) == 1 + ball.is_legal(p, q)


def test_names_count_in_vertices_and_vectors():
    ball, named = mmn.Ball("2,1 -1,3"), collections.namedtuple("named", "y x")
    assert mmn.Ball([named(1, 2), named(3, -1)]) == ball and ball.norm(named(1, 2)) == 1
    assert mmn.Ball(np.array([(1, 2), (3, -1)], [("Y", int), ("X", int)])) == ball
    for library in "pandas", "polars":
        frame = pytest.importorskip(library).DataFrame
        assert mmn.Ball(frame({"x": [2, -1], "y": [1, 3]})) == ball
        assert mmn.Ball(frame({"y": [1, 3], "x": [2, -1]})) == ball

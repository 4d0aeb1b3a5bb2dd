"""Each family has the degeneracy that it promises, judged without the code that makes it."""

import hashlib
import io
import sys
from itertools import combinations

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.api.solve import to_instance
from exactmmn.cli import main
from exactmmn.geometry.ball import in_frame
from exactmmn.oracles.corpus.degeneracies import degeneracies
from exactmmn.oracles.families.catalogue import CATALOGUE, FAMILIES
from exactmmn.oracles.families.draws import Draws
from proofs.checks import reference
from proofs.checks.competing import contests

BALLS = [mmn.Ball(name) for name in ("l1", "3,0 2,2 0,3 -2,2", "hexagon")]
each_ball = pytest.mark.parametrize("ball", BALLS, ids=["l1", "eight", "hexagon"])


def samples(family, ball, n=12):
    """The points and their coordinates in the frame asked for, over a few seeds."""
    for seed in range(4):
        k = seed % ball.directions
        points = mmn.generate(family, n, ball, seed=seed, direction=k)
        yield points, [in_frame(ball, k, p) for p in points]


def printed(capsys, *arguments):
    assert main(["generate", *arguments]) == 0
    return capsys.readouterr().out


def test_draws_are_splitmix64():
    state, expected = int(hashlib.sha256(b"label").hexdigest()[:16], 16), []
    for _ in range(5):
        z = state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        expected.append((z ^ z >> 31) % 1000)
    draws = Draws("label")
    assert [*draws.below(1000, 2), *draws.below(1000, 3)] == expected


def test_output_is_pinned(capsys):
    assert printed(capsys, "ties", "4", "--seed", "1") == "1 1\n0 1\n2 1\n1 0\n"
    text = "".join(
        printed(capsys, family, "40", "--ball", ball, "--seed", "5")
        for family in FAMILIES
        for ball in ("l1", "octagon")
    )
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "d7ecea1ae8348855"


@each_ball
@pytest.mark.parametrize("family", CATALOGUE)
def test_exactly_n_distinct_points(family, ball):
    for n in 1, 2, 3, 5, 6, 7, 37:
        points = mmn.generate(family, n, ball, seed=n)
        assert len(points) == len(set(points)) == n
    assert set(points) != set(mmn.generate(family, 37, ball, seed=-1))


@pytest.mark.parametrize("ball", ["l1", "octagon", "regular:14"])
def test_printed_points_read_back(capsys, ball):
    for family in FAMILIES:
        text = printed(capsys, family, "7", "--ball", ball)
        assert all(len(line.split()) == 2 for line in text.splitlines())
        assert mmn.read_points(io.StringIO(text)) == mmn.generate(family, 7, ball)


@each_ball
def test_ties_and_lines(ball):
    for _, placed in samples("ties", ball):
        assert all(len(set(axis)) <= 5 for axis in zip(*placed, strict=True))
    for points, _ in samples("lines", ball, 20):
        legal = [(p, q) for p, q in combinations(points, 2) if ball.is_legal(p, q)]
        assert {p for pair in legal for p in pair} == set(points)
        cones = {ball.cone((q[0] - p[0], q[1] - p[1])) % ball.directions for p, q in legal}
        assert len(cones) == ball.directions


def test_clustered_points_are_in_clouds():
    def median_gap(family):
        points = np.array(mmn.generate(family, 400), float)
        distances = np.abs(points[:, None] - points).sum(axis=2)
        return np.median(np.sort(distances)[:, 1]) / np.ptp(points)

    assert median_gap("clustered") < median_gap("uniform") / 2
    offsets = Draws("bell").bell(1000, 20_000)
    assert abs(offsets.mean()) < 20 and 980 < offsets.std() < 1020
    assert mmn.generate("clustered", 2) == [(506648, 210753), (515920, 215333)]


@each_ball
def test_collinear(ball):
    for family, legal in ("collinear", True), ("diagonal", False):
        for (p, q, *rest), _ in samples(family, ball):
            assert ball.is_legal(p, q) == legal
            assert all((q[0] - p[0]) * (y - p[1]) == (q[1] - p[1]) * (x - p[0]) for x, y in rest)


@each_ball
def test_lattice(ball):
    sums = {(0, 0)}
    for _ in range(3):
        sums |= {(x + a, y + b) for x, y in sums for a, b in ball.vertices}
    assert all(set(points) <= sums for points, _ in samples("lattice", ball))


@each_ball
def test_staircases_are_long_and_compete(ball):
    for _, placed in samples("staircase", ball, 20):
        assert max(len(s.members) for s in reference.staircases(reference.ranked(placed)[0])) >= 16
    for n in 6, 12, 35:
        assert all(contests(placed) for _, placed in samples("competing", ball, n))


@each_ball
def test_floats_misjudge_near_ties(ball):
    for points, placed in samples("near-ties", ball):
        for axis in zip(*placed, strict=True):
            assert len(set(axis)) == 12 and len(set(map(float, axis))) <= 5
        notes = degeneracies(to_instance(points, ball, None))
        assert any("misjudge" in note for note in notes)


@each_ball
def test_scales(ball):
    def sizes(family):
        return [max(max(p) for p in placed) for _, placed in samples(family, ball)]

    assert min(sizes("huge")) > 10**20 and max(sizes("huge")) > int(sys.float_info.max)
    assert max(sizes("tiny")) * 10**18 < 1
    for _, placed in samples("scales", ball):
        gaps = [abs(p[0] - q[0]) for p, q in combinations(placed, 2)]
        assert max(gaps) > 10**38 * min(gaps) > 0


def test_notes_are_measured():
    def notes(points, direction=None):
        return degeneracies(to_instance(points, "l1", direction))

    assert notes([(0, 0), (1, 2), (3, 1)]) == ("no degeneracy found",)
    assert notes([(0, 0), (0, 1), (0, 5)]) == (
        "pairs on one legal line: 3",
        "all terminals are collinear",
    )
    assert notes([(0, 0), ("1e400", 1)])[-1] == "coordinates lie outside the range of a double"
    for seed in range(60):
        points = mmn.generate("competing", 12, seed=seed)[: 12 - seed % 3]
        strips = {(upper.strips[axis], axis) for upper, _, axis in contests(points)}
        counts = [int(note.split()[-1]) for note in notes(points, 0) if "compete" in note]
        assert sum(counts) == len(strips)


@pytest.mark.parametrize(
    "arguments, options",
    [
        (("grid", 5), {}),
        (("ties", 0), {}),
        (("ties", 2.0), {}),
        (("ties", 10**9), {}),
        (("ties", 5), {"seed": "a"}),
        (("ties", 5), {"direction": 2}),
    ],
)
def test_bad_arguments(arguments, options):
    with pytest.raises(mmn.InputError):
        mmn.generate(*arguments, **options)

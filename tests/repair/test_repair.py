"""Rounded networks are repaired, broken ones are not, and the verdict says which."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.figures import rounded_up
from exactmmn.geometry.points import to_points
from exactmmn.oracles.families.catalogue import FAMILIES
from exactmmn.problem import Problem
from exactmmn.repair.snapping import Snapper
from exactmmn.repair.tolerance import FOR_DOUBLES, instance_size, unfairness
from tests.common import HEXAGONAL, RATIONAL_BALLS, dijkstra, document

BALLS = [*RATIONAL_BALLS, "hexagon", "octagon", "regular:10", "1,0 1,1/50"]
CORNER = [(0, 0), ("1/3", 1)]
ROUNDED_CORNER = [((0, 0), (1 / 3, 0)), ((1 / 3, 0), (1 / 3, 1))]


@st.composite
def results(draw, balls=BALLS):
    ball, family = mmn.Ball(draw(st.sampled_from(balls))), draw(st.sampled_from(list(FAMILIES)))
    points = mmn.generate(family, draw(st.integers(2, 8)), ball, seed=draw(st.integers(0, 99)))
    size = instance_size(to_points(points))  # rounding must stay within the tolerance
    assume(mpq(1, 10**200) < size < 10**200 and max(map(abs, points[0])) < 10**5 * size)
    method = draw(st.sampled_from(["paper", "cut"]))
    return mmn.solve(points, ball, method, draw(st.sampled_from([None, 0, 1])), check=False)


def rounded(segments):
    return [tuple((float(x), float(y)) for x, y in segment) for segment in segments]


def is_fair(result):
    return not unfairness(result.problem, FOR_DOUBLES)


def check(terminals, segments, ball="l1", **options):
    return mmn.check(mmn.Result(ball, terminals, segments), **options)


@settings(max_examples=40)
@given(results())
def test_our_own_results_pass_when_rounded(result):
    report = mmn.check(replace(result, segments=rounded(result.segments)), tolerance=1e-9)
    assert report, report.reason
    assert (report.moved or 0) <= FOR_DOUBLES * instance_size(result.terminals)
    assert mmn.check(document(report.result), plain=True)
    if is_fair(result):
        assert (report.length, report.optimal) == (result.length, result.optimal)


@settings(max_examples=40)
@given(results(), st.integers(0, 99), st.sampled_from([0, mpq(1, 2), 1]), st.sampled_from([3, 999]))
def test_a_needed_piece_is_never_put_back(result, index, where, width):
    assume(result.segments and is_fair(result))
    segments = list(result.segments)
    p, q = segments.pop(index % len(segments))
    reach = max(abs(q[0] - p[0]), abs(q[1] - p[1]))
    share = width * FOR_DOUBLES * instance_size(result.terminals) / reach
    u, v = (
        (p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]))
        for t in (where * (1 - share), where * (1 - share) + share)
    )
    cut = [*segments, (p, u), (v, q)]
    broken = mmn.Result(result.ball, result.terminals, cut, direction=result.direction)
    assume(not mmn.check(broken))
    report = mmn.check(replace(broken, segments=rounded(cut)), tolerance=1e-9)
    assert not report and report.pair and "the repair with tolerance 1e-9 failed" in report.reason


@settings(max_examples=25)
@given(results(RATIONAL_BALLS), st.integers(0, 99))
def test_noisy_pieces_are_mended_within_the_stated_distance(result, seed):
    """Dijkstra's algorithm judges the outcome, and each new end is found near an old one."""
    size = instance_size(result.terminals)
    assume(result.direction is None and not unfairness(result.problem, 1e-4))
    draw = random.Random(seed)

    def shaken(point):
        return tuple(c + size * mpq(draw.randint(-99, 99), 10**9) for c in point)

    pieces = []
    for p, q in result.segments:
        middle = (p[0] + q[0]) / 2, (p[1] + q[1]) / 2
        pieces += [(shaken(p), shaken(middle)), (shaken(q), shaken(middle))] * draw.randint(1, 2)
    report = check(result.terminals, pieces, result.ball, tolerance="1e-6")
    assert report.repaired and report.moved <= size / 10**6
    assert dijkstra(result.ball, result.terminals, report.result.segments) == (set(), result.length)
    ends = [p for piece in pieces for p in piece]
    for x, y in (p for segment in report.result.segments for p in segment):
        assert any(max(abs(x - u), abs(y - v)) <= report.moved for u, v in ends)


def test_lines_through_no_terminal_are_gathered():
    """A step half way, written twice with different rounding, and ending short."""
    step = [((0.1 + 0.2, 1e-13), (0.1 + 0.2, 0.7)), ((0.3, 0.5), (0.3, 1 - 1e-13))]
    rest = [((0, 0), (0.3 - 1e-13, 0)), ((0.3 + 1e-13, 1), (1, 1))]
    report = check([(0, 0), (1, 1)], step + rest, tolerance=1e-9)
    assert report.length == 2 and len(report.result.segments) == 3


def test_an_end_that_is_near_a_crossing_by_chance_stays():
    terminals = [(0, 0), ("1/3", 1), ("1/3 + 1e-10", 2)]
    upward = [((1 / 3, 1), (1 / 3, 2)), ((1 / 3, 2), (1 / 3 + 1e-10, 2))]
    report = check(terminals, ROUNDED_CORNER + upward, tolerance=1e-9)
    assert report.moved < 1e-16 and report.length == mpq(7, 3) + mpq(1, 10**10)


@pytest.mark.parametrize("ball", ["hexagon", "octagon"])
def test_terminals_that_were_rounded_too(ball):
    result = mmn.solve(mmn.generate("lattice", 9, ball), ball, "cut")
    terminals = [(float(x), float(y)) for x, y in result.terminals]
    report = check(terminals, rounded(result.segments), ball, tolerance=1e-9)
    assert report.result.terminals == mmn.Result(ball, terminals, []).terminals
    assert mmn.check(report.result, plain=True) and report.moved < 1e-14
    assert "laid on each" in report.result.notes[-1]
    mmn.assert_valid(terminals, rounded(result.segments), ball, tolerance=1e-9, max_ratio=2)


def test_the_verdict_says_what_was_done(tmp_path):
    report = check(CORNER, ROUNDED_CORNER, tolerance=1e-9)
    assert report.moved == mpq(1, 3) - mpq("0.3333333333333333")
    assert str(report) == "valid after repair: no coordinate moved by more than 3.4e-17"
    report.result.save(tmp_path / "repaired.json")
    again = mmn.check(tmp_path / "repaired.json", tolerance=1e-9)
    assert (str(again), again.repaired, again.length) == ("valid", False, mpq(4, 3))
    assert "repaired" in again.result.notes[0]


def test_the_tolerance_is_a_share_of_the_box_and_not_of_the_distance_from_the_origin():
    far = 10**12
    gapped = [((far, 0), (far + 4, 0)), ((far + 5, 0), (far + 10, 0))]
    assert not check([(far, 0), (far + 10, 0)], gapped, tolerance=0.04)
    assert check([(far, 0), (far + 10, 0)], gapped, tolerance=0.1).moved == 1


def test_a_row_of_small_gaps_heals_no_large_one():
    """Parallel crumbs, each near the next, must not draw two distant lines together."""
    crumbs = [((5, mpq(i, 200)), (6, mpq(i, 200))) for i in range(200)]
    halves = [((0, 0), (0, 2)), ((0, 2), (5, 2)), ((5, 3), (10, 3)), ((10, 3), (10, 10))]
    lifted = [((x, y + 2), (u, v + 2)) for (x, y), (u, v) in crumbs]
    assert not check([(0, 0), (10, 10)], halves + lifted, tolerance=0.001)


@pytest.mark.parametrize("step", [(1, 0), (0, 1), (1, 1)])
def test_a_row_of_close_terminals_is_no_network(step):
    row = [(i * step[0], i * step[1]) for i in range(101)]
    assert not check(row, [], HEXAGONAL, tolerance=0.02)
    assert not check(row, [(row[0], row[40]), (row[50], row[100])], HEXAGONAL, tolerance=0.02)
    assert check(row, [(row[0], row[40]), (row[41], row[100])], HEXAGONAL, tolerance=0.02).repaired


@pytest.mark.parametrize("step", [(1, 0), (0, 1), (1, 1)])
@pytest.mark.parametrize("gap", [mpq(1), mpq(201, 100), mpq(4)])
@pytest.mark.parametrize("pieces", [3, 4])
def test_terminals_in_a_gap_of_more_than_two_moves_do_not_close_it(step, gap, pieces):
    def at(*places):
        return [(place * step[0], place * step[1]) for place in places]

    terminals = at(0, 100, *(50 + gap * k / pieces for k in range(1, pieces)))
    report = check(terminals, [at(0, 50), at(50 + gap, 100)], HEXAGONAL, tolerance=0.01)
    assert bool(report) == (gap == 1)


def test_terminals_between_two_parallel_segments_do_not_join_them():
    sides = [((0, 0), (50, 0)), ((50, 4), (100, 4))]
    assert not check([(0, 0), (50, 1), (50, 2), (50, 3), (100, 4)], sides, tolerance=0.01)


@pytest.mark.parametrize("ball", ["l1", "hexagon", "octagon"])
@pytest.mark.parametrize("kind", ["root", "pairs"])
def test_a_root_and_chosen_pairs_are_repaired_for_their_own_pairs(ball, kind):
    points = [(0, 0), ("7/3", 1), (1, "-8/3"), ("-10/3", "1/7"), (0, 0)]
    pairs = [(points[0], p) for p in points[1:4]] if kind == "root" else [points[:2], points[2:4]]
    wanted = {"root": points[0]} if kind == "root" else {"pairs": pairs}
    paths = [rounded(mmn.solve(pair, ball, "cut").segments) for pair in pairs]
    segments = [segment for path in paths for segment in path]
    given = mmn.Result(ball, points, segments, **wanted)
    report = mmn.check(given, tolerance=1e-9)
    assert report.repaired and report.moved < 1e-15 and mmn.check(report.result, plain=True)
    assert (report.result.root, report.result.pairs) == (given.root, given.pairs)
    assert "--tolerance 1e-9" in mmn.check(given).reason
    assert not mmn.check(replace(given, segments=segments[: -len(paths[-1])]), tolerance=1e-9)
    assert not check(points, segments, ball, tolerance=1e-9)  # they do not serve all pairs


def test_a_rounded_tree_is_bent_and_then_repaired():
    points = [(0, 0), ("1/3", 1), ("4/3", 3)]
    edges = [((0, 0), (1 / 3, 1)), ((1 / 3, 1), (4 / 3, 3))]
    options = {"terminals": points, "root": (0, 0), "bend": True}
    assert not mmn.check(edges, **options)
    report = mmn.check(edges, tolerance=1e-9, **options)
    assert report.repaired and report.length == mpq(13, 3)


def test_whatever_is_repaired_stays_near_the_given_network():
    """Crowded terminals, missing segments and a wide tolerance; Shapely measures the distance."""
    shapely, draw, repaired = pytest.importorskip("shapely"), random.Random(0), 0
    for _ in range(40):
        ball = draw.choice(["l1", "linf", HEXAGONAL])
        terminals = [
            (0, 0),
            (40, 0),
            *((draw.randint(0, 40), draw.randint(0, 2)) for _ in range(40)),
        ]
        kept = draw.choice([0.3, 0.6, 0.9])
        segments = [s for s in mmn.solve(terminals, ball, "cut").segments if draw.random() < kept]
        if (report := check(terminals, segments, ball, tolerance="1/20")).repaired:
            old, new = (
                shapely.MultiLineString(rounded(s)) for s in (segments, report.result.segments)
            )
            assert old.buffer(float(report.moved) * 2**0.5 + 0.01).covers(new)
            repaired += 1
    assert repaired >= 10


def test_a_slope_outside_the_direction_stays_illegal():
    diagonal = mmn.Result(HEXAGONAL, [(0, 0), (1, 1)], [((0, 0), (1, 1 + 1e-12))], direction=2)
    assert mmn.check(diagonal, tolerance=1e-9).segment
    assert mmn.check(replace(diagonal, direction=1), tolerance=1e-9).repaired


def test_claims_may_be_rounded_but_not_false():
    def verdict(segments=ROUNDED_CORNER, **claims):
        return mmn.check(mmn.Result("l1", CORNER, segments, **claims), tolerance=1e-9)

    report = verdict(length=4 / 3, lower_bound=4 / 3 + 1e-15, optimal=True)
    assert report.optimal and report.result.length == report.result.lower_bound == mpq(4, 3)
    assert report.result.notes[1].endswith("corrected: length, lower_bound")
    hair = verdict([*ROUNDED_CORNER, ((0, 0), (0, 2e-9))], optimal=True)
    assert hair and not hair.optimal and hair.result.notes[1].endswith("corrected: optimal")
    assert "length is stated as" in verdict(length=1.3334).reason
    assert "lower_bound is stated as" in verdict(lower_bound=1.3334).reason
    assert "certificate" in verdict(certificate={"cover": {"bound": 4 / 3}}).reason
    longer = [*ROUNDED_CORNER, ((0, 0), (0, 1e-6))]
    assert verdict(longer) and "optimal is true" in verdict(longer, optimal=True).reason


def test_only_rounding_is_called_rounding():
    def hint(terminals, segments, ball="l1", **options):
        report = check(terminals, segments, ball, **options)
        assert not report and not report.repaired
        return report.reason.partition("--tolerance ")[2].partition(" ")[0]

    assert hint(CORNER, ROUNDED_CORNER) == hint(CORNER, ROUNDED_CORNER, tolerance=1e-20) == "1e-9"
    six_digits = [(0, 0), (1, "sqrt(3)")], [((0, 0), (1, 1.73205))], "hexagon"
    assert hint(*six_digits) == hint(*six_digits, tolerance=1e-9) == "1e-4"
    assert not hint(CORNER, ROUNDED_CORNER[:1])
    assert not hint([(0, 0), (1, 0)], [((0, 0), (0.999999, 0))])
    assert not hint([(0, 0), (10**12, 0)], [((0, 0), (10**12 - 1, 0))])
    assert not hint([(0, 0), (1, 0)], [((0, 0), (1 - Fraction(1, 3**30), 0))])
    with pytest.raises(AssertionError, match="tolerance=1e-9"):
        mmn.assert_valid(CORNER, ROUNDED_CORNER)
    mmn.assert_valid(CORNER, ROUNDED_CORNER, tolerance=1e-9, max_ratio=1)


def test_a_large_network_is_told_of_rounding_after_one_attempt(monkeypatch):
    pieces = [((1 / 3, i / 6000), (1 / 3, (i + 1) / 6000)) for i in range(6000)]
    radii, propose = [], Snapper.propose
    monkeypatch.setattr(Snapper, "propose", lambda s, r: radii.append(r) or propose(s, r))
    assert "--tolerance 1e-9" in check(CORNER, [ROUNDED_CORNER[0], *pieces]).reason
    assert "--tolerance" not in check(CORNER, [((0, 0), (1 / 3, 1e-7)), *pieces[1:]]).reason
    assert "--tolerance" not in check(CORNER, [ROUNDED_CORNER[0], *pieces[1:]]).reason
    assert len(radii) == 2


@pytest.mark.parametrize("tolerance", [-1e-9, 1, "small", float("nan"), True, [1e-9]])
def test_a_bad_tolerance_is_refused_even_if_it_is_not_needed(tolerance):
    with pytest.raises(mmn.InputError, match="the tolerance"):
        check([(0, 0)], [], tolerance=tolerance)


@pytest.mark.parametrize(
    "points, ball, direction, words",
    [
        ([(0, 0), (10**40, 10**39)], "hexagon", None, ""),
        ([(0, 0), ("1e-40", 0)], "l1", None, ""),
        ([(5, 7)], "octagon", None, ""),
        ([(0, 0), (1, "1e-8")], "l1", None, ""),
        ([(0, 0), (1, "8e-9")], "l1", None, "two legal lines"),
        ([(0, 0), (1, "1 + 1e-20")], HEXAGONAL, None, "two legal lines"),
        ([(0, 0), (1, "1 + 1e-20")], HEXAGONAL, 2, ""),
        ([(10**9, 0), (10**9 + 1, 1)], "l1", None, "less finely"),
        ([(0, 0), (1, 1)], "1,0 1,1e-9", None, "less finely"),
        ([(0, 0), (10**200, 1)], "l1", None, "range"),
        ([(0, 0), ("1e-330", 0)], "l1", None, "range"),
    ],
)
def test_fairness(points, ball, direction, words):
    reason = unfairness(Problem(mmn.Ball(ball), to_points(points), direction), FOR_DOUBLES)
    assert words in reason and bool(words) == bool(reason)


@given(st.integers(1, 10**6), st.integers(-400, 400))
def test_a_move_is_never_understated(digits, exponent):
    number = digits * mpq(10) ** exponent
    assert number <= Fraction(rounded_up(number)) < number * mpq(11, 10)

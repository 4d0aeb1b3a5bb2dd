"""The checker for a root and for chosen pairs, against Dijkstra's algorithm and the definition."""

import random
from dataclasses import replace
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.checker.pairs import chosen, cropping, plain, root, walks
from exactmmn.geometry.network import Network
from exactmmn.geometry.view import View
from tests.common import HEXAGONAL, RATIONAL_BALLS, dijkstra

ELL = [((0, 0), (2, 0)), ((2, 0), (2, 1))]


def scribble(rng, ball, side, count):
    """Legal segments on a small lattice, so that they overlap, touch and end on each other."""
    segments = []
    for _ in range(count):
        (x, y), (dx, dy) = (rng.randint(0, side), rng.randint(0, side)), rng.choice(ball.vertices)
        steps = rng.randint(0, side)
        segments.append(((x, y), (x + steps * dx, y + steps * dy)))
    return segments


def ends_of(rng, segments, count):
    ends = list(dict.fromkeys([(1, 1), *(p for segment in segments for p in segment)]))
    return rng.sample(ends, min(count, len(ends)))


@pytest.mark.parametrize("name", RATIONAL_BALLS[:4])
def test_every_verdict_agrees_with_dijkstra(name):
    rng, ball, verdicts = random.Random(name), mmn.Ball(name), []
    for _ in range(15):
        segments = scribble(rng, ball, rng.choice([2, 4]), rng.randint(2, 18))
        points = ends_of(rng, segments, 6)
        unserved, _ = dijkstra(ball, points, segments)
        source = points[0]
        sinks = [p for p in points if (source, p) not in unserved or rng.random() < 0.2]
        listed = [p for p in combinations(points, 2) if p not in unserved or rng.random() < 0.1]
        listed = [pair[:: rng.choice([1, -1])] for pair in listed] or [(source, source)]
        for terminals, wanted, pairs in (
            (sinks, {"root": source}, [(source, p) for p in sinks]),
            (points, {"pairs": listed}, listed),
        ):
            for is_plain in False, True:
                report = mmn.check(mmn.Result(ball, terminals, segments, **wanted), plain=is_plain)
                assert report.valid == unserved.isdisjoint(pairs)
                assert report or (
                    report.pair in unserved and {*pairs} & {report.pair, report.pair[::-1]}
                )
                verdicts.append(report.valid)
    assert 0.2 < np.mean(verdicts) < 0.8


def test_each_method_alone_agrees_with_the_definition(monkeypatch):
    monkeypatch.setattr(cropping, "_CELLS", 3)
    rng, ball, walked, hung = random.Random(1), mmn.Ball("l1"), [], []
    for _ in range(40):
        segments = scribble(rng, ball, rng.choice([3, 6, 9]), rng.randint(5, 30))
        result = mmn.Result(ball, ends_of(rng, segments, 6), segments)
        points, segments = list(result.terminals), list(result.segments)
        view = View.of(Network.of(ball, result.segments), result.terminals, 0)
        served = {}
        for i, j in np.ndindex(len(points), len(points)):
            if i != j and points[i][0] <= points[j][0] and points[i][1] <= points[j][1]:
                served[i, j] = plain.unserved_pair(ball, points, segments, 0, [(i, j)]) is None
                p, q = np.array([i]), np.array([j])
                assert (chosen.swept(view, p, q) is None) == served[i, j]
                assert (root.swept(view, i, q) is None) == served[i, j]
                walked.append((walks.joined(view, p, q)[0], served[i, j]))
                hung.append((root.hang_from_root(view, i, q)[0], served[i, j]))
        if served:
            index = chosen.swept(view, *np.array(list(served)).T)
            assert all(served.values()) if index is None else not list(served.values())[index]
        for i in range(len(points)):
            missed = [
                j for (source, j), is_served in served.items() if source == i and not is_served
            ]
            assert root.unserved_sink(view, i) in (missed or [None])
    for quick in walked, hung:
        assert (True, False) not in quick and quick.count((True, True)) > 30


def test_pairs_in_several_batches(monkeypatch):
    monkeypatch.setattr(chosen, "_BATCH", 3)
    stairs = [[(3 * i + (s + 1) // 2, s // 2) for s in range(60)] for i in range(10)]
    segments = [step for corners in stairs for step in pairwise(corners)]
    pairs = [(corners[0], corners[-1]) for corners in stairs]
    terminals = [p for pair in pairs for p in pair]
    assert mmn.check(segments, terminals=terminals, pairs=pairs)
    for i in 0, 4, 9:
        broken = segments[: 59 * i + 30] + segments[59 * i + 31 :]
        assert mmn.check(broken, terminals=terminals, pairs=pairs).pair == pairs[i]


@pytest.mark.parametrize("ball", ["hexagon", "octagon"])
def test_algebraic_balls(ball):
    points = [(0, 0), (5, 1), (-3, 4), (2, -7), (-6, -1), (1, 9)]
    star = [(points[0], p) for p in points[1:]]
    for wanted in {"root": points[0]}, {"pairs": star}:
        assert mmn.check(star, terminals=points, ball=ball, bend=True, **wanted)
        report = mmn.check(star[:-1], terminals=points, ball=ball, bend=True, **wanted)
        assert report.pair == star[-1]


@pytest.mark.parametrize("wanted", [{"root": (0, 0)}, {"pairs": [((0, 0), (2, 1))]}])
def test_a_claim_needs_evidence_of_its_own_kind(wanted):
    def check(**claims):
        return mmn.check(mmn.Result("l1", [(0, 0), (2, 1)], ELL, **wanted, **claims))

    assert check(length=3, lower_bound=0)
    assert "proves a bound of only 0" in check(optimal=True).reason
    assert "proves a bound of only 0" in check(lower_bound=1).reason
    for part in "cover", "flows", "potentials":
        assert "it is a bound for all pairs" in check(certificate={part: {"bound": "3"}}).reason


@pytest.mark.parametrize("ball", ["l1", HEXAGONAL])
@pytest.mark.parametrize("method", ["cut", "optimal"])
def test_no_certificate_for_all_pairs_passes_for_fewer(ball, method):
    points = [(0, 3), (3, 9), (4, 0), (9, 7), (7, 2), (1, 6)]
    solved = mmn.solve(points, ball, method)
    for wanted in {"root": points[0]}, {"pairs": [points[:2]]}:
        assert not mmn.check(replace(solved, **wanted))
        report = mmn.check(solved, **wanted)
        assert report and not report.optimal and report.lower_bound is None
        assert "set aside" in report.result.notes[-1]


@pytest.mark.parametrize("ball", ["l1", HEXAGONAL])
def test_a_certificate_for_other_pairs_never_proves_too_much(ball):
    points = [(0, 3), (3, 9), (4, 0), (9, 7), (7, 2), (1, 6)]
    pairs = [(points[0], points[3]), (points[1], points[2]), (points[4], points[5])]
    kinds = [{"root": points[0]}, {"root": points[4]}, {"pairs": pairs}, {"pairs": pairs[:2]}]
    solved = [mmn.solve(points, ball, "optimal", **kind) for kind in kinds]
    for own, other in permutations(solved, 2):
        if other.lower_bound > own.length:
            report = mmn.check(replace(own, certificate=other.certificate))
            assert report.reason.startswith("certificate, ")  # not just a bound above the length

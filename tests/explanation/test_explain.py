from hypothesis import given, settings

import exactmmn as mmn
from tests.common import balls, tied_points


def test_one_crossing_with_two_staircases():
    vertical, horizontal = ((4, 0), (5, 9)), ((0, 4), (9, 5))
    found = mmn.explain([*vertical, *horizontal, (6, 8), (8, 6), (2, 2)])
    assert [(s.start, s.end, s.vertical) for s in found.strips if s.extent] == [
        (*horizontal, False),
        (*vertical, True),
    ]
    assert [(s.upper, s.terminals, s.origin) for s in found.staircases] == [
        (True, ((6, 8), (8, 6)), (5, 5)),
        (False, ((2, 2),), (4, 4)),
    ]
    assert (found.lambda_h, found.lambda_v, len(found.crossings)) == (9, 9, 1)
    assert set(found.generating_pairs) == {
        vertical,
        horizontal,
        ((0, 4), (6, 8)),
        ((0, 4), (8, 6)),
        ((2, 2), (9, 5)),
    }


def test_ties_make_degenerate_strips():
    found = mmn.explain([(0, 0), (0, 3)])
    assert {(s.vertical, s.degenerate, s.extent) for s in found.strips} == {
        (True, True, 3),
        (False, False, 0),
    }


@settings(max_examples=60)
@given(balls, tied_points())
def test_paths_for_the_generating_pairs_serve_the_direction(ball, points):
    found = mmn.explain(points, ball, 1)
    assert set(found.generating_pairs) <= set(found.ball.pairs(points, 1))
    routes = [found.ball.interval(p, q)[:3] for p, q in found.generating_pairs]
    segments = [step for route in routes for step in zip(route, route[1:], strict=False)]
    assert mmn.check(mmn.Result(ball, points, segments, direction=1), plain=True)

    crossed = {strip for c in found.crossings for strip in (c.vertical, c.horizontal)}
    assert crossed == set(found.strips)
    with_switches = [*found.segments, *(strip.switch for strip in found.strips)]
    assert mmn.check(mmn.Result(ball, points, with_switches, direction=1)).length == found.optimum

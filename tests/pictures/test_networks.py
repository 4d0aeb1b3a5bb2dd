"""Networks and their faults are drawn in the right places, at any scale."""

from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure

import exactmmn as mmn
from exactmmn.geometry.points import to_points
from exactmmn.pictures.output import svg_text
from exactmmn.pictures.scene import BLUE
from exactmmn.pictures.subjects import scene_of
from exactmmn.pictures.viewport import Window
from tests.pictures.subjects import POINTS, network, shapes


def test_an_axes_gets_the_true_coordinates_and_the_ball_hides_nothing():
    result, ax = network(), Figure().subplots()
    mmn.plot(result, ax=ax)
    lines, dots, *ball = (line.get_xydata() for line in ax.lines)
    assert lines.reshape(-1, 3, 2)[:, :2].tolist() == [
        [list(p), list(q)] for p, q in result.segments
    ]
    assert dots.tolist() == [list(p) for p in POINTS]
    assert all(
        23 < np.nanmin(part[:, 0]) < np.nanmax(part[:, 0]) < ax.get_xlim()[1] for part in ball
    )
    assert ax.get_aspect() == 1


@pytest.mark.parametrize("ball", ["l1", "hexagon"])
@pytest.mark.parametrize(
    ("origin", "unit"),
    [(10**200 + 7, 1), (0, 10**400), (-(10**30), Fraction(1, 10**40)), (0, Fraction(1, 10**400))],
    ids=["far", "huge", "close", "tiny"],
)
def test_extreme_coordinates_keep_their_shape(ball, origin, unit):
    def shape(points):
        lines, dots = scene_of(network(points, ball)).layers[:2]
        return (lines.shapes - dots.shapes[0]) / np.ptp(dots.shapes[:, 0, 0])

    moved = [(origin + x * unit, origin + y * unit) for x, y in POINTS]
    np.testing.assert_allclose(shape(moved), shape(POINTS), atol=1e-12)
    assert "<svg" in svg_text(network(moved, ball))


def test_the_axes_say_how_they_were_moved():
    window = Window.around(to_points([(5, "-1e-40"), (5 + Fraction(3, 10**40), 0)]))
    assert window.axis_names() == (r"(x - 5)\,/\,10^{-40}", r"y\,/\,10^{-40}")


def test_coefficients_that_cancel_are_placed_well():
    points = to_points([(0, 0), ("(sqrt(2) - 1)**200", 0)])
    window = Window.around(points)
    assert window.place(points)[1, 0] * 10.0**window.exponent == pytest.approx(
        (2**0.5 - 1) ** 200, rel=1e-9, abs=0
    )


def test_a_failed_check_shows_the_interval_or_the_segment():
    unserved = scene_of(mmn.check(mmn.Result("1,0 1,1 0,1", [(0, 0), (3, 1)], [])))
    assert shapes(unserved, "interval of p and q") == [[[0, 0], [2, 0], [3, 1], [1, 1]]]
    illegal = scene_of(mmn.check(mmn.Result("l1", [(0, 0)], [((0, 0), (3, 1))])))
    assert shapes(illegal, "illegal segment") == [[[0, 0], [3, 1]]]


def test_a_tiny_fault_gets_a_close_up():
    step = Fraction(1, 10**400)
    segments = [((-1, 0), (step, 0)), ((3 * step, 0), (1, 0))]
    scene = scene_of(
        mmn.check(mmn.Result("l1", [(-1, 0), (0, 0), (4 * step, 0), (1, 0)], segments))
    )
    left, right = np.array([one for one in scene.layers if one.colour == BLUE][1].shapes)[:, :, 0]
    assert (right[0] - left[1]) / (right[1] - left[0]) == pytest.approx(1 / 3)
    assert scene.frame.right < left[0] < right[1] < scene.extent.right


def test_the_picture_of_a_repaired_network_says_so():
    rounded = mmn.Result("l1", [(0, 0), (1, 0)], [((0, 0), (1, 1e-12))])
    assert "repair" in scene_of(mmn.check(rounded, tolerance=1e-9)).title
    assert not scene_of(mmn.check(network())).title


def test_the_root_and_the_wanted_pairs_are_marked():
    rooted = mmn.Result("l1", POINTS, [], root=POINTS[2])
    paired = mmn.Result("l1", POINTS, [], pairs=[POINTS[:2], POINTS[1::-1]])
    for shown in (lambda result: result), mmn.check:
        assert shapes(scene_of(shown(rooted)), "root") == [[[5, 22]]]
        assert shapes(scene_of(shown(paired)), "wanted pair") == [[[0, 3], [3, 0]]]

"""Each step of the paper's algorithm shows its own objects."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import exactmmn as mmn
from exactmmn.pictures.output import STEPS
from exactmmn.pictures.subjects import scene_of
from tests.pictures.subjects import POINTS, network, shapes


def test_an_explanation_shows_strips_staircases_and_switches():
    scene = scene_of(mmn.explain(POINTS))
    assert shapes(scene, "vertical strip") == [[[3, 0], [3, 22], [5, 22], [5, 0]]]
    assert shapes(scene, "horizontal strip") == [[[0, 3], [0, 5], [23, 5], [23, 3]]]
    steps = [[5, 5], [5, 19], [9, 19], [9, 15], [13, 15], [13, 10], [18, 10], [18, 5]]
    assert shapes(scene, "staircase") == [steps]
    assert len(shapes(scene, "switch")) == 2
    turned = scene_of(mmn.explain([(-x, -y) for x, y in POINTS]))
    assert shapes(turned, "staircase") == [(-np.array(steps)).tolist()]


def test_where_strips_overlap_no_third_colour_appears():
    figure = mmn.plot(mmn.explain(POINTS), step="staircases")
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]

    def colour(*point):
        x, y = figure.axes[0].transData.transform(point)
        return tuple(pixels[int(y), int(x)])

    crossing, vertical, horizontal, staircase = (
        colour(*p) for p in [(4, 4), (4, 12), (12, 4), (8, 8)]
    )
    assert crossing == vertical and len({vertical, horizontal, staircase}) == 3


def test_each_step_shows_its_own_objects():
    found = mmn.explain(POINTS)
    side = found.side("left")

    def names(subject, step):
        return {layer.name for layer in scene_of(subject, step=step).legend()}

    def listed(segments):
        return [[list(p), list(q)] for p, q in segments]

    assert names(found, "strips") == {"horizontal strip", "vertical strip"}
    assert names(found, "staircases") - names(found, "strips") == {"staircase"}
    assert names(side, "side") - names(found, "staircases") == {"side network"}
    assert shapes(scene_of(side), "side network") == [[[3, 0], [3, 22]]]
    assert shapes(scene_of(side), "added") == listed(found.completion("left").segments)
    assert shapes(scene_of(side), "switch") == listed(strip.switch for strip in side.strips)
    assert shapes(scene_of(found, step="union"), "union") == listed(network().segments)
    pairs = scene_of(found, step="pairs")
    drawn = shapes(pairs, "generating pair") + shapes(pairs, "other pair")
    assert sorted(drawn) == sorted(listed(found.ball.pairs(POINTS, 0)))


def test_a_table_shows_its_walls_and_cases():
    found = mmn.explain(POINTS)
    scene = scene_of(found.table(found.staircases[0]))
    assert shapes(scene, "wall") == [[[5, 5], [5, 19]], [[5, 5], [18, 5]]]
    assert shapes(scene, "case (a)") == [[[9, 19], [9, 15]]]
    assert shapes(scene, "case (c)") == [[[13, 15], [5, 15]], [[18, 10], [18, 5]]]


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 0), (2, 5)], [(0, 1), (1, 0)], POINTS])
def test_degenerate_steps_are_drawn(points):
    found = mmn.explain(points)
    for step in STEPS:
        assert scene_of(found, "numbers", step).extent.size > 0
    for table in found.side("right").tables:
        assert scene_of(table, "coordinates").extent.size > 0


def test_a_direction_with_no_staircase_says_so():
    title = scene_of(mmn.explain([(0, 0), (3, 1)]), step="staircases").title
    assert title == "Direction 0: there is no staircase"

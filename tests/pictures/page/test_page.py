"""The paths and the shapes on the page are the right ones."""

import random
import re
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn import limits
from exactmmn.cli import main
from exactmmn.geometry.points import point_text, to_point
from exactmmn.numbers.expressions.convert import readable
from exactmmn.pictures.page import content
from tests.common import HEXAGONAL, dijkstra
from tests.pictures.page.reading import ASK, DOT, FAULT, NETWORK, painted, pixels, screen
from tests.pictures.subjects import POINTS

HOSTILE = '</script><!--<script><img src=x onerror="document.title=1">&amp;$style\u5b57'
HORIZONTAL, VERTICAL, STAIRCASE = (248, 226, 179), (196, 229, 247), (235, 201, 220)


def corners_of(texts):
    return [to_point(text[1:-1].split(", ")) for text in texts]


def assert_paths_agree(page, result, is_served):
    terminals, ball = list(result.terminals), result.ball
    pairs = [pair[:: (-1) ** sum(pair)] for pair in combinations(range(len(terminals)), 2)]
    steps = []
    for (i, j), (verdict, distance, texts) in zip(pairs, page.evaluate(ASK, pairs), strict=True):
        texts = [re.split(" [=≈] ", text)[0] for text in texts]
        p, q, corners = terminals[i], terminals[j], corners_of(texts)
        assert distance == readable(ball.distance(p, q))
        assert verdict.startswith("A shortest" if is_served(p, q) else "No shortest")
        if is_served(p, q):
            assert (corners[0], corners[-1]) == (p, q) and list(map(point_text, corners)) == texts
            assert sum(ball.distance(*step) for step in pairwise(corners)) == ball.distance(p, q)
            steps += pairwise(corners)
    alone, both = (mmn.Result(ball, terminals, [*result.segments, *more]) for more in ([], steps))
    assert mmn.check(both).length == mmn.check(alone).length


@pytest.mark.parametrize("seed", range(6))
def test_paths_agree_with_dijkstra_on_broken_networks_full_of_ties(show, seed):
    rng = random.Random(seed)
    ball = ["l1", HEXAGONAL, "3,0 2,2 0,3 -2,2"][seed % 3]
    points = [(rng.randrange(6), rng.randrange(6)) for _ in range(11)]
    whole = mmn.solve(points, ball, "paper")
    broken = mmn.Result(ball, whole.terminals, [s for s in whole.segments if rng.random() < 0.8])
    unserved, _ = dijkstra(broken.ball, broken.terminals, broken.segments)
    assert_paths_agree(show(broken), broken, lambda p, q: (p, q) not in unserved)


@pytest.mark.parametrize(
    ("ball", "points"), [("hexagon", [*POINTS, ("1/3", "sqrt(3)")]), ("regular:14", POINTS[:3])]
)
def test_paths_under_a_regular_polygon_are_exact(show, ball, points):
    result = mmn.solve(points, ball, "paper")
    assert_paths_agree(show(result), result, lambda p, q: True)


def test_no_float_decides(show):
    """The two networks differ by 1e-40, in the middle, where doubles cannot tell them apart."""
    for gap, verdict in (0, "A shortest"), (Fraction(1, 10**40), "No shortest"):
        page = show(
            mmn.Result(
                "l1",
                [(0, 0), (2, 2)],
                [((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1 + gap, 1), (2, 1)), ((2, 1), (2, 2))],
            )
        )
        assert page.evaluate(ASK, [(0, 1)])[0][0].startswith(verdict)


def test_hover_click_pan_and_zoom(show):
    page = show(mmn.Result("l1", POINTS, [((0, 3), (13, 3)), ((13, 3), (13, "31/2"))]))
    at = screen(page)
    page.mouse.move(*at(13, 3))
    assert page.inner_text("#tip") == "(13, 3)"
    page.mouse.click(*at(0, 3))
    page.mouse.click(*at(13, 15))
    assert page.inner_text("#tip") == "terminal 6\n(13, 15)"
    assert page.locator("#corners li").all_text_contents() == ["(0, 3)", "(13, 3)", "(13, 15)"]

    x, y = at(13, 15)
    page.mouse.down()
    page.mouse.move(x - 50, y + 30, steps=2)
    page.mouse.up()
    page.mouse.wheel(0, -np.log(4) / 0.003)
    pixels(page)
    page.mouse.move(x - 50, y + 30 + 4 * (at(13, 15.5)[1] - y))
    assert page.inner_text("#tip") == "(13, 31/2)\n= (13, 15.5)"
    assert page.input_value("#q") == "6"  # a drag is no click
    page.keyboard.press("0")
    page.keyboard.press("Escape")
    assert screen(page)(13, 15) == (x, y) and not page.input_value("#q")


def test_each_step_adds_its_own_shapes(show):
    found = mmn.explain(POINTS)
    page = show(found)
    at, box = screen(page), page.locator("#picture").bounding_box()

    def colours(*points):
        picture = pixels(page)
        return [
            tuple(picture[int(y - box["y"]), int(x - box["x"])])
            for x, y in (at(*p) for p in points)
        ]

    assert colours((12, 4), (4, 12), (4, 4), (8, 8)) == [HORIZONTAL, VERTICAL, VERTICAL, (255,) * 3]
    page.click("[value=staircases]")
    assert colours((8, 8)) == [STAIRCASE]
    page.click("[value=side]")
    for side, point in (
        ("lower", (12, 3)),
        ("upper", (12, 5)),
        ("left", (3, 12)),
        ("right", (5, 12)),
    ):
        page.select_option("#side", side)
        assert colours(point) == [NETWORK]
    page.click("[value=completion]")
    assert page.inner_text("#lengths dd") == f"right side, length {found.completions['right']}"
    page.uncheck("#directions input >> nth=0")
    assert colours((12, 4), (8, 8)) == [(255,) * 3] * 2
    page.click("[value=union]")
    assert_paths_agree(page, mmn.solve(POINTS, method="paper"), lambda p, q: True)


def test_a_path_hides_no_terminal(show):
    page = show(mmn.solve([(0, 0), (5, 0), (10, 0)]))
    page.evaluate(ASK, [(0, 2)])
    assert np.isin(300, painted(page, DOT)[1])


def test_hiding_a_direction_leaves_what_the_others_use(show):
    """Both directions of l1 run along both axes. Only the rising pair uses the left half."""
    corners = [(0, 0), (4, 0), (4, 4), (8, 4), (8, 1)]
    page = show(mmn.Result("l1", corners[::2], list(pairwise(corners))))
    whole = painted(page, NETWORK)[1]
    middle = (whole.min() + whole.max()) / 2
    page.uncheck("#directions input >> nth=0")
    assert painted(page, NETWORK)[1].min() > middle - 5
    page.check("#directions input >> nth=0")
    page.uncheck("#directions input >> nth=1")
    assert painted(page, NETWORK)[1].max() < middle + 5


@pytest.mark.parametrize("size", [Fraction(1, 100), Fraction(1, 10**400)])
def test_a_failed_check_opens_on_its_fault_however_small(show, size):
    terminals = [(4, 7), (5, 7), (5 + 4 * size, 7), (6, 7)]
    segments = [((4, 7), (5 + size, 7)), ((5 + 3 * size, 7), (6, 7))]
    page = show(mmn.check(mmn.Result("l1", terminals, segments)))
    assert page.inner_text("#heading").startswith("invalid: no shortest path")
    assert [page.input_value(end) for end in ("#p", "#q")] == ["2", "3"]
    rows, columns = painted(page, FAULT)
    assert np.ptp(columns) > 300
    red = pixels(page)[int(rows.mean()), np.linspace(columns.min(), columns.max(), 9, dtype=int), 0]
    assert (red[[1, 7]] < 128).all() and (red[[3, 4, 5]] > 128).all()  # a line, a gap, a line


def test_an_illegal_segment_is_shown_with_the_rest(show):
    legal = mmn.solve(POINTS, method="paper").segments
    page = show(mmn.check(mmn.Result("l1", POINTS, [*legal, ((9, 9), ("9.02", "9.01"))])))
    assert np.ptp(painted(page, FAULT)[1]) > 300 and "illegal segment" in page.inner_text("#legend")
    page.click("#fit")
    assert np.ptp(painted(page, FAULT)[1]) < 20 and len(painted(page, NETWORK)[0])


def test_text_from_the_user_stays_text(show):
    result = mmn.Result("l1", POINTS[:1], [], method=HOSTILE, certificate={"<b>x</b>": 1})
    page = show(mmn.check(result), labels=[HOSTILE])
    page.fill("#p", "1")
    assert HOSTILE in page.inner_text("#facts") and HOSTILE in page.inner_text("#pair")
    assert "<b>x</b>" in page.inner_text("#heading") and not page.locator("img, b").count()


def test_the_file_is_the_same_each_time_and_names_no_address(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mmn.solve(POINTS, "octagon", "paper").save("result.json")
    assert [main(["plot", "result.json", "-o", name]) for name in ("a.html", "b.HTML")] == [0, 0]
    text = (tmp_path / "a.html").read_text("ascii")
    assert text == (tmp_path / "b.HTML").read_text("ascii")
    assert not re.search(r"://|\b(src|href)=|url\(|\bimport\b", text)


def test_a_large_result_has_a_page_without_the_steps(show, monkeypatch):
    result = mmn.solve(POINTS)
    for module, name in (content, "_LARGEST_WITH_STEPS"), (limits, "STAIRCASE"):
        with monkeypatch.context() as patch:
            patch.setattr(module, name, 2)
            page = show(result)
        assert page.locator("#steps button").count() == 1 and "left out" in page.inner_text(
            "#about"
        )


def test_what_has_no_page_is_refused(tmp_path, monkeypatch):
    found = mmn.explain(POINTS)
    monkeypatch.setattr(content, "_LARGEST", 13)
    for subject, step, cause in [
        (mmn.Ball("l1"), None, "not a"),
        (found, "pairs", "no step pairs"),
        (found, None, "past the limit of 13"),
    ]:
        with pytest.raises(mmn.InputError, match=cause):
            mmn.plot(subject, tmp_path / "a.html", step=step)
    assert not list(tmp_path.iterdir())

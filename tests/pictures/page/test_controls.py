"""The page on a phone, from the keyboard, in a changing window, and after Back."""

import numpy as np
import pytest

import exactmmn as mmn
from tests.pictures.page.reading import DOT, FAULT, ask, painted, pixels, rows, screen
from tests.pictures.subjects import POINTS, network

BENT = mmn.Result("l1", POINTS, [((0, 3), (13, 3)), ((13, 3), (13, 15))])
IS_ON_TOP = "([x, y]) => document.elementFromPoint(x, y)?.id === 'picture'"
SIZES = """() => [...document.querySelectorAll("button, select, label, summary")]
  .map((node) => node.getBoundingClientRect()).filter((box) => box.width)
  .map((box) => Math.min(box.width, box.height))"""


def assert_all_in_sight(page):
    """Nothing covers a terminal, and each is where it should be: pointing there names it."""
    at = screen(page)
    for number, point in enumerate(POINTS, 1):
        assert page.evaluate(IS_ON_TOP, at(*point))
        page.mouse.move(*at(*point))
        assert page.inner_text("#tip").startswith(f"terminal {number}\n")


@pytest.mark.parametrize("size", [(390, 720), (360, 640)])
def test_a_phone_shows_all_and_takes_taps(show, size):
    page = show(BENT, size)
    at = screen(page)
    assert_all_in_sight(page)
    page.locator("kbd").first.scroll_into_view_if_needed()
    for x, y in at(0, 3), at(13, 15):
        page.touchscreen.tap(x - 12, y + 12 * (y < at(0, 9)[1]) - 8)
    assert page.inner_text("#verdict").startswith("A shortest")
    answer, panel = (page.locator(name).bounding_box() for name in ("#pair", "aside"))
    assert panel["y"] < page.locator("#verdict").bounding_box()["y"]
    assert answer["y"] + answer["height"] <= size[1]
    page.touchscreen.tap(*at(13, 3))
    assert page.locator("#tip").is_visible() and page.inner_text("#tip") == "(13, 3)"
    assert min(page.evaluate(SIZES)) >= 44


def test_keys_work_from_the_start_and_reach_every_corner(show):
    page = show(BENT)
    before = pixels(page)
    page.keyboard.press("+")
    assert not np.array_equal(pixels(page), before)
    page.keyboard.press("0")
    assert np.array_equal(pixels(page), before) and page.locator("#keys").is_visible()
    read = []
    for _ in range(len(POINTS) + 1):
        page.keyboard.press("n")
        read.append(page.inner_text("#tip").split("\n")[-1])
        if read[-1] in ("(0, 3)", "(13, 15)"):
            page.keyboard.press("Enter")
    assert sorted(read) == sorted(map(str, [*POINTS, (13, 3)]))
    assert rows(page, "pair")["distance"] == "25"
    page.fill("#p", "")
    page.keyboard.type("10")  # in a box, 0 is a digit
    assert page.input_value("#p") == "10"


def test_back_brings_back_the_controls_and_their_picture(show):
    page = show(network())
    page.click("[value=completion]")
    page.select_option("#side", "upper")
    page.check("#directions input >> nth=1")
    page.check("#labels")
    verdict = ask(page, 1, 6)
    page.click("#zoom-in")
    before = pixels(page)
    show(BENT).go_back()
    assert (page.input_value("#side"), page.input_value("#q")) == ("upper", "6")
    assert page.is_checked("#directions input >> nth=1") and page.is_checked("#labels")
    assert page.inner_text("#verdict") == verdict and np.array_equal(pixels(page), before)


def test_a_smaller_window_crops_nothing(show):
    page = show(BENT, (1300, 900))
    page.set_viewport_size({"width": 740, "height": 560})
    assert_all_in_sight(page)
    page.click("#zoom-out")  # now the view is the user's own
    before = painted(page, DOT)
    page.set_viewport_size({"width": 730, "height": 300})
    assert_all_in_sight(page)
    page.set_viewport_size({"width": 740, "height": 560})
    assert np.array_equal(painted(page, DOT), before)


def test_one_number_goes_to_its_terminal(show):
    page = show(mmn.Result("l1", [(i % 20, i // 20) for i in range(400)], []))
    ask(page, 43)
    height, width, _ = pixels(page).shape
    down, across = painted(page, FAULT)
    assert (down.mean(), across.mean()) == pytest.approx((height / 2, width / 2), abs=2)
    page.click("#fit")
    assert painted(page, FAULT)[1].mean() < width / 3


def test_a_small_phone_shows_the_whole_caption_and_the_steps(show):
    page = show(mmn.check(BENT), (360, 640))
    page.click("[value=side]")
    assert page.locator("#caption").evaluate("node => node.scrollWidth <= node.clientWidth")
    steps = show(mmn.explain(POINTS), (360, 640)).locator("#steps").bounding_box()
    assert steps["y"] + steps["height"] <= 640

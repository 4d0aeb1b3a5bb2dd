"""The page says what it shows, and no more than is proved."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.numbers.expressions.convert import readable
from tests.conftest import ROOT
from tests.pictures.page.reading import ASK, FAULT, PATH, WANTED, ask, painted, rows
from tests.pictures.subjects import POINTS

REPEATED = [(0, 0), (4, 1), (0, 0), (2, 5), (7, 3), (9, 9)]


@pytest.fixture
def command(show, tmp_path, monkeypatch, capsys):
    """Runs the command with a page as its last argument. Gives the page, and the printed rows."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        main([*arguments, "page.html"])
        lines = capsys.readouterr().out.splitlines()
        return show(tmp_path / "page.html"), {line[:13].strip(): line[13:] for line in lines}

    return run


def write_points(path, points):
    path.write_text("".join(f"{x} {y}\n" for x, y in points))


def test_an_unfinished_search_does_not_pass_for_an_optimum(command, tmp_path):
    rng = random.Random(0)
    write_points(tmp_path / "a.txt", [(rng.randrange(99), rng.randrange(99)) for _ in range(30)])
    search = "--ball", "hexagon", "--method", "optimal", "--time-limit", "1e-6"
    page, printed = command("solve", "a.txt", *search, "--plot")
    assert printed["quality"].startswith("at most")
    assert page.inner_text("#heading") == "valid" and "proved bound" in rows(page, "facts")
    assert page.inner_text("#quality") == f"Proved: {printed['quality']}"
    assert "optimal" not in page.inner_text("header") + page.inner_text("#facts")


def test_only_a_checked_optimum_is_called_proved(show, command):
    best = mmn.solve(POINTS, method="optimal")
    assert show(mmn.check(best)).inner_text("#quality") == "Proved: optimal"
    page = show(best)
    assert page.inner_text("#heading") == "not checked" and "stated bound" in rows(page, "facts")
    assert page.inner_text("#quality") == "Stated, not proved: optimal"

    page = show(mmn.check(replace(best, segments=best.segments[1:])))
    assert page.inner_text("#heading").startswith("invalid")
    said = (page.inner_text("header") + page.inner_text("#facts")).lower()
    assert "optimal" not in said and "proved" not in said

    longer = [*best.segments, ((0, 3), (-9, 3))]
    mmn.Result("l1", POINTS, longer, method="optimal").save("longer.json")
    page, printed = command("check", "longer.json", "--gap", "--plot")
    assert page.inner_text("#quality") == f"Proved: {printed['quality']}"
    assert "optimal" not in page.inner_text("header") + page.inner_text("#facts")
    page, _ = command("check", "longer.json", "--plot")
    assert page.inner_text("#quality").startswith("Nothing is proved")


@pytest.mark.parametrize("way", ["solve", "plot", "explain", "python"])
def test_a_terminal_has_one_number_everywhere(show, command, tmp_path, way):
    write_points(tmp_path / "a.txt", REPEATED)
    mmn.solve(REPEATED).save("a.json")
    if way == "python":
        page = show(mmn.solve(REPEATED), labels="numbers")
    else:
        source, flag = ("a.json", "-o") if way == "plot" else ("a.txt", "--plot")
        page, _ = command(way, source, "--labels", "numbers", flag)
    ask(page, 4, 5)  # a label that differed from the number would be given beside it
    assert [rows(page, "pair")[end] for end in "pq"] == [
        "terminal 4, at (2, 5)",
        "terminal 5, at (7, 3)",
    ]
    assert ask(page, 3, 1) == "p and q are the same terminal."
    assert ask(page, 7) == ask(page, 1, 0) == "Terminals are numbered 1 to 6."


def test_a_terminal_answers_to_its_names(show):
    names = ["clk", "a", "also clk", "5", "b", "c"]
    page = show(mmn.solve(dict(zip(names, REPEATED, strict=True))))
    ask(page, "also clk", '"5"')
    assert rows(page, "pair")["p"] == "terminal 1: clk, at (0, 0)"
    assert rows(page, "pair")["q"] == 'terminal 4: "5", at (2, 5)'
    assert ask(page, "d").startswith("No terminal has that name")


def test_a_path_says_which_network_it_is_in(show, command):
    page, _ = command("explain", str(ROOT / "examples" / "nine.txt"), "--ball", "hexagon", "--plot")
    page.click("[value=completion]")
    assert "which is not shown" in ask(page, 5, 6) and not len(painted(page, PATH)[0])
    k = rows(page, "pair")["direction"][0]
    page.check(f"#directions input >> nth={k}")
    verdict = page.inner_text("#verdict")
    assert verdict.startswith("A shortest") and verdict.endswith(f"completion of direction {k}.")
    assert len(painted(page, PATH)[0])

    page = show(mmn.check(mmn.Result("l1", POINTS, [])))
    assert page.inner_text("#verdict") == "No shortest path joins p and q in the checked network."
    page.click("[value=union]")
    assert "in the paper's union, shown in place of the checked" in page.inner_text("#verdict")
    assert page.inner_text("#caption").endswith("the paper's union, not the checked network")


def test_the_page_defines_its_words_and_names_its_axes(show):
    page = show(mmn.explain([(0, 0), (3, 1)], "1,0 1,1 0,1", direction=2))
    defined = set(page.locator("dfn:visible").all_text_contents())
    assert defined >= {"unit ball", "direction", "bound", "switch", "serves"}
    assert "Manhattan network" in page.inner_text("#task")
    assert "horizontal is along (0, 1), vertical along (-1, 0)" in page.inner_text("#axes")
    page.click("[value=staircases]")
    assert rows(page, "lengths")["direction 2"].startswith("has no staircase")


@pytest.mark.parametrize(
    ("chain", "stuck"),
    [
        ([(0, 0), (0, 2), ("5/2", 2)], "(5/2, 2) = (2.5, 2), coming from p"),
        ([(1, 0), (4, 0), (4, 4)], "(0, 0), which is p itself"),
    ],
)
def test_the_place_where_paths_get_stuck_is_marked_and_found_again(show, chain, stuck):
    page = show(mmn.check(mmn.Result("l1", [(0, 0), (4, 4)], list(pairwise(chain)))))
    assert rows(page, "pair")["stuck at"] == stuck
    marked = painted(page, FAULT)
    page.click("[value=union]")  # which has a path, so that only p and q are left in that colour
    assert len(marked[0]) > len(painted(page, FAULT)[0]) + 50
    page.click("#clear")
    page.click("#zoom-in")
    page.click("#to-fault")
    assert rows(page, "pair")["stuck at"] == stuck
    assert np.array_equal(painted(page, FAULT), marked)


def test_decimals_are_those_of_the_command(show):
    tiny = "(sqrt(2) - 1)**60"  # its terms cancel over 46 digits
    xs = [0, Fraction(129851111, 200), Fraction(1, 3), "sqrt(2)", tiny, "10**20/3", "1/700"]
    result = mmn.Result("l1", [(x, 0) for x in xs], [])
    answers = show(result).evaluate(ASK, [(0, t) for t in range(1, len(xs))])
    assert [distance for _, distance, _ in answers] == [
        readable(x) for x, _ in result.terminals[1:]
    ]


def test_a_root_is_marked_and_only_its_pairs_are_judged(show):
    path = [(0, 0), (2, 0), (2, 2)]
    tree = mmn.Result("l1", [(2, 2), (2, 0), (0, 0), (0, 3)], list(pairwise(path)), root=(0, 0))
    page = show(mmn.check(tree))
    assert "from a root" in page.inner_text("#subject") and len(painted(page, WANTED)[0])
    assert page.inner_text("#verdict").startswith("No shortest")
    assert ask(page, 1).startswith("A shortest") and "the root" in rows(page, "pair")["q"]
    for sinks in (1, 2), (1, 4):  # the first two happen to be joined
        assert "not a wanted pair" in ask(page, *sinks)
        assert not len(painted(page, PATH)[0]) and "stuck at" not in rows(page, "pair")
    assert not page.locator("#steps button:visible, #directions input:visible").count()
    with pytest.raises(mmn.InputError, match="none for a root"):
        show(tree, step="union")


def test_the_wanted_pairs_are_shown_and_offered(show):
    p, q, r = (0, 0), (2, 2), (5, 1)
    page = show(mmn.Result("l1", [p, q, r], [(p, (2, 0)), ((2, 0), q)], pairs=[(q, p)]))
    assert "wanted pair" in page.inner_text("#legend") and len(painted(page, WANTED)[0])
    page.uncheck("#chords")
    assert not len(painted(page, WANTED)[0])
    assert "not a wanted pair" in ask(page, 1, 3) and ask(page, 3) == "It is in no wanted pair."
    ask(page, 1)
    page.click("#partners button")
    assert page.input_value("#q") == "2" and page.inner_text("#verdict").startswith("A shortest")


def test_a_partner_is_offered_under_its_label(show):
    page = show(mmn.solve({"a&b": (0, 0), "<q_1>": (2, 2)}, pairs=[("a&b", "<q_1>")]))
    ask(page, "a&b")
    assert page.inner_text("#partners") == "<q_1>"

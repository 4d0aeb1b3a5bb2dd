"""The search for worst cases, against ratios that are known without it."""

import json
import re
from fractions import Fraction

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.oracles.corpus.recipes import Setting
from exactmmn.oracles.worst import search
from exactmmn.oracles.worst.moves import SPAN, Moves, span
from tests.conftest import ROOT
from tests.oracles.grading.test_chosen import corners
from tests.oracles.grading.test_grading import FLOAT_SOLVER


def test_the_cross_is_found_among_more_points_and_saved(tmp_path, capsys):
    saved = str(tmp_path / "worst.json")
    options = ["--size", "5", "--direction", "0", "--effort", "400", "-o", saved]
    assert main(["worst-case", "paper", *options]) == 0
    assert "(0, 1) (1, 0) (2, 3) (3, 2)" in capsys.readouterr().out
    report = mmn.check(saved, plain=True)
    assert (report.optimal, report.length, report.result.direction) == (True, 6, 0)


def test_the_output_is_that_of_solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    command = ["worst-case", "cut", "--size", "3", "--effort", "5", "-o"]
    assert main([*command, "-"]) == 0
    assert mmn.check(json.loads(capsys.readouterr().out)).optimal
    assert main([*command, "worst.svg"]) == 2 and not list(tmp_path.iterdir())


def test_the_ratio_is_that_of_the_terminals_and_the_seed_decides():
    found = mmn.worst_case("cut", size=4, effort=150)
    lengths = [mmn.solve(found.terminals, method=m).length for m in ("cut", "optimal")]
    assert found.ratio == lengths[0] / lengths[1] > Fraction(19, 10)
    assert mmn.check(found.optimum).optimal and mmn.check(found.network).length == lengths[0]
    assert all(c == int(c) and 0 <= c <= SPAN for point in found.terminals for c in point)
    a, b, c = (mmn.worst_case("cut", size=4, effort=20, seed=seed) for seed in (1, 1, 2))
    assert a == b != c


@pytest.mark.parametrize("kind", ["root", "pairs"])
def test_a_function_with_a_root_or_pairs(kind):
    """Two paths that could be one, and never three: the ratio is below 2."""
    found = mmn.worst_case(corners, size=3, problem=kind, effort=100)
    wanted = {"root": found.root, "pairs": found.pairs}
    assert wanted[kind] and mmn.check(found.optimum).optimal
    length = mmn.check(list(corners(found)), terminals=found.terminals, **wanted).length
    assert 1.2 < found.ratio == length / found.optimum.length <= 2


def test_an_invalid_answer_ends_the_search_and_is_shrunk():
    calls = []

    def careless(case):
        calls.append(case)
        xs = [x for x, _ in case.terminals]
        return mmn.solve(case.terminals, method="cut") if len(set(xs)) == len(xs) else []

    found = mmn.worst_case(careless, size=4, effort=10**6)
    assert found.counterexample.outcome.kind == "invalid" and len(calls) < 300
    assert found.terminals == ((0, 0), (0, 1)) and found.optimum.length == 1
    assert not found.ratio <= 100 and "invalid on 2 terminals" in repr(found)
    crash = mmn.worst_case(lambda case: {}[len(case.terminals)])
    assert (crash.counterexample.outcome.kind, crash.network) == ("crash", None)


def test_a_program_in_floats():
    found = mmn.worst_case(FLOAT_SOLVER, size=3, effort=4, floats=True, time_limit=60)
    assert found.counterexample is None and found.ratio >= 1 and found.optimum.optimal


def test_no_ratio_is_given_without_a_proof(monkeypatch):
    def weak(problem):
        return search.solve_problem(problem, "cut")

    monkeypatch.setattr(search, "solve_fully", weak)
    with pytest.raises(mmn.InputError, match="no optimum was proved"):
        mmn.worst_case("cut", size=4, effort=60)


@pytest.mark.parametrize("ball", ["linf", "3,0 2,2 0,3 -2,2", "octagon", "1000,1 1000,2"])
def test_moves_keep_to_the_lattice_and_reach_ties(ball):
    moves, ties = Moves(Setting.of(ball, None, "pairs", 0), 4), 0
    layout = moves.start()
    for _ in range(100):
        problem = moves.problem(layout := moves.neighbour(layout))
        assert span(layout) <= SPAN and moves.is_on_lattice(problem)
        ties += any(problem.ball.is_legal(problem.terminals[0], p) for p in problem.terminals[1:])
    assert ties or ball.startswith("1000")


@pytest.mark.parametrize(
    "solver, options",
    [
        ("fast", {}),
        ("cut", {"size": 1}),
        ("cut", {"effort": 0}),
        ("cut", {"problem": "root"}),
        ("cut", {"floats": True}),
        ("best", {"problem": "pairs", "direction": 0}),
    ],
)
def test_bad_arguments(solver, options):
    with pytest.raises(mmn.InputError):
        mmn.worst_case(solver, **options)


def test_the_instances_of_the_manual_have_their_ratios():
    page = (ROOT / "docs" / "worst-cases.md").read_text("utf-8")
    rows = re.findall(
        r"^\| `(paper|cut)` \| (.*?) \| .*? \| ([\d/]+) [^|]*\| (\(.*?) \|", page, re.M
    )
    assert len(rows) == 5
    for method, problem, ratio, listed in rows:
        points = [point.split(", ") for point in listed.replace("√3", "sqrt(3)")[1:-1].split(") (")]
        ball, k = ("l1", 0) if problem == "one direction" else (problem.strip("`"), None)
        optimum = mmn.solve(points, ball, "optimal", k)
        assert optimum.optimal
        assert mmn.solve(points, ball, method, k).length == Fraction(ratio) * optimum.length

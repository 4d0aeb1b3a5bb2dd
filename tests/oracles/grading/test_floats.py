"""Grading programs that compute in doubles, and the text protocol."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_problem
from exactmmn.cli import main
from exactmmn.geometry.points import to_points
from exactmmn.repair.tolerance import FOR_DOUBLES, unfairness
from tests.conftest import ROOT
from tests.oracles.grading.test_grading import FLOAT_SOLVER, printing, python

TERMINALS = [(0, 0), (2, 1)]
BEND = 2 - 3**-0.5
ANSWER = f"0 0 {BEND} 0\n\n{BEND} 0 2 1"
needs_compiler = pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    monkeypatch.setattr("exactmmn.pictures.output.plot", lambda subject, path: None)


@pytest.fixture
def one(tmp_path):
    """A folder with one case under the regular hexagon, which ANSWER solves."""
    mmn.solve(TERMINALS, "hexagon", "cut").save(tmp_path / "a.json")
    return tmp_path


def graded(folder, answer, **options):
    options = {"protocol": "text", "floats": True, "shrink": False} | options
    return mmn.grade(folder, printing(answer), **options)


@pytest.mark.parametrize(
    "options, expected",
    [
        (
            {"protocol": "text"},
            "4 2 1\n1 0\n0 1\n-1 0\n0 -1\n0 1/3\n1+sqrt(2) 2\n",
        ),
        (
            {"protocol": "text", "floats": True},
            "4 2 1\n1.0 0.0\n0.0 1.0\n-1.0 0.0\n0.0 -1.0\n"
            "0.0 0.3333333333333333\n2.414213562373095 2.0\n",
        ),
        (
            {"floats": True},
            '{"ball": [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]], '
            '"terminals": [[0.0, 0.3333333333333333], [2.414213562373095, 2.0]], "direction": 1}\n',
        ),
    ],
)
def test_what_the_program_reads(tmp_path, options, expected):
    mmn.solve([(0, "1/3"), ("1 + sqrt(2)", 2)], "l1", "cut", 1).save(tmp_path / "a.json")
    copier = python(f"import sys; open({str(tmp_path / 'seen')!r}, 'w').write(sys.stdin.read())")
    mmn.grade(tmp_path, copier, shrink=False, **options)
    assert (tmp_path / "seen").read_text() == expected


@pytest.mark.parametrize(
    "answer, options, kind, words",
    [
        (ANSWER, {"max_ratio": 1}, "passed", ""),
        ("0 0 2-sqrt(3)/3 0\r\n2-sqrt(3)/3 0 2 1", {"floats": False}, "passed", ""),
        (ANSWER, {"floats": False}, "invalid", "which --floats repairs"),
        ("0 0 1.42265 0\n1.42265 0 2 1", {}, "invalid", "--floats --tolerance 1e-4 repairs"),
        ("0 0 1.42265 0\n1.42265 0 2 1", {"tolerance": "1e-4", "max_ratio": 1}, "passed", ""),
        (f"{ANSWER}\n0 0 -1e-6 0", {"max_ratio": 1}, "too-long", "above 1"),
        (f"0 0 1.42 0\n{BEND} 0 2 1", {}, "invalid", "no shortest path"),
        ("", {}, "invalid", "no shortest path"),
        (f"2\n{ANSWER}", {}, "unreadable", "line 1: expected x1 y1 x2 y2"),
        (f"{ANSWER}\n0 0 -nan 1", {}, "unreadable", 'line 4: "-nan" is not a finite number'),
        (ANSWER, {"protocol": "json"}, "unreadable", "--protocol text"),
    ],
)
def test_answers(one, answer, options, kind, words):
    grades = graded(one, answer, **options)
    (outcome,) = grades.outcomes
    assert outcome.kind == kind and words in outcome.reason
    assert bool(grades.advice) == ("repairs" in words)


def test_an_optimal_program_passes_in_spite_of_its_rounding(tmp_path):
    """A line written twice is one line, and a bend at an arbitrary place costs nothing."""
    mmn.solve([(0, 0), (1, 1)]).save(tmp_path / "a.json")
    doubled = f"0 0 {0.1 + 0.2} 0\n0.3 0 0.3 1\n{0.1 + 0.2} 0 {0.1 + 0.2} 1\n0.3 1 1 1"
    assert graded(tmp_path, doubled, max_ratio=1, floats=False).failures[0].kind == "too-long"
    grades = graded(tmp_path, doubled, max_ratio=1)
    assert grades.worst_ratio == (1, 1) and 0 < grades.outcomes[0].moved < 1e-16
    assert repr(grades) == "<Grades: 0 of 1 cases failed, 1 repaired>"


def test_an_optimum_off_the_terminals_lines_passes_when_rounded(tmp_path):
    best = mmn.load(ROOT / "tests" / "samples" / "exactmmn-1-potentials.json")
    assert best.optimal
    best.save(tmp_path / "a.json")
    rows = (" ".join(f"{c + 1e-13 * (i + 1):.17g}" for c in row) for i, row in _rows(best))
    grades = graded(tmp_path, "\n".join(rows), max_ratio=1)
    assert grades and grades.outcomes[0].moved and not grades.undecided


def _rows(result):
    return enumerate(result.to_table().tolist())


def test_unfair_cases_are_not_run_and_families_are_told_apart(tmp_path, capsys):
    mmn.oracle(tmp_path, count=6, size=4, direction=0, families=["ties", "near-ties", "scales"])
    grades = mmn.grade(tmp_path, FLOAT_SOLVER, floats=True)
    assert grades and grades.unfair == 4 and repr(grades).endswith("2 cases failed, 4 more unfair>")
    report = json.loads(grades.to_json())
    assert (report["counts"]["unfair"], report["tolerance"]) == (4, "1/1000000000")
    assert report["families"] == {
        "ties": {"passed": 2},
        "near-ties": {"unfair": 2},
        "scales": {"unfair": 2},
    }
    arguments = ["grade", str(tmp_path), "--no-shrink", "--families", "ties,scales"]
    assert main([*arguments, "--", *FLOAT_SOLVER]) == 1
    printed = capsys.readouterr().out
    assert "ties    2 passed" in printed and "near-ties" not in printed
    assert "use --floats" in printed
    assert "4 of direction 0 alone, between (1, 0) and (0, 1)" in printed
    with pytest.warns(mmn.InputWarning, match="not tested"):
        grades = mmn.grade(tmp_path, ["no-such-program"], floats=True, families="scales")
    assert grades.unfair == 2 and not grades and not json.loads(grades.to_json())["passed"]
    assert main(["grade", str(tmp_path), "--floats", "--families", "near-ties", "--", "x"]) == 1
    assert "FAIL: nothing was tested" in capsys.readouterr().out


def test_shrinking_keeps_to_fair_cases(tmp_path):
    """This program fails on a narrow gap; the narrower, the fewer characters it takes."""
    mmn.solve([(0, 0), ("1/9999991", 1)]).save(tmp_path / "a.json")
    log = tmp_path / "inputs"
    code = f"t = input(); open({str(log)!r}, 'a').write(t + '\\n'); import json\n"
    code += "p = json.loads(t)['terminals']; assert not 0 < abs(p[0][0] - p[-1][0]) < 2e-7"
    code += " * abs(p[0][1] - p[-1][1]); print('{}')"
    (small,) = mmn.grade(tmp_path, python(code), floats=True).counterexamples
    assert small.outcome.kind == "crash"
    for line in log.read_text().splitlines():
        terminals = to_points(json.loads(line)["terminals"])
        assert not unfairness(to_problem(terminals, "l1"), FOR_DOUBLES * mpq(99, 100))


@pytest.mark.parametrize(
    "options, words",
    [
        ({"protocol": "xml"}, "unknown protocol"),
        ({"tolerance": 1e-9}, "add --floats"),
        ({"floats": True, "tolerance": 0}, "above 0"),
        ({"families": ["tie"]}, "unknown family"),
        ({"families": ["ties"]}, "no case of the family ties"),
        ({"families": []}, "empty"),
    ],
)
def test_usage_errors(one, options, words):
    with pytest.raises(mmn.InputError, match=words):
        mmn.grade(one, ["x"], **options)


@needs_compiler
def test_the_walk_through_of_the_manual(tmp_path):
    """Each `shell` block prints the lines of the `text` block after it, among others."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    page = (ROOT / "docs" / "oracles.md").read_text("utf-8")
    steps = re.findall(r"```shell\n(.*?)```\n\n```text\n(.*?)```", page, re.S)
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}
    prelude = f'set -e; exactmmn() {{ "{sys.executable}" -m exactmmn "$@"; }}\n'
    for status, (commands, shown) in zip((0, 1), steps, strict=True):
        done = subprocess.run(
            ["sh", "-c", prelude + commands],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == status, done.stderr
        assert set(shown.splitlines()) <= set(done.stdout.splitlines()), done.stdout
    for ball in "l1", "octagon":
        folder = Path(tmp_path, ball)
        folder.mkdir()
        for family in "lines", "lattice", "competing":
            mmn.solve(mmn.generate(family, 12, ball), ball, "cut").save(folder / f"{family}.json")
        grades = mmn.grade(folder, [tmp_path / "solver"], floats=True, protocol="text")
        assert grades.families == {"other": {"passed": 3}}

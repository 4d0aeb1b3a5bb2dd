"""The functions of the theorem in Coq, extracted as mmn-theorem, against the method `cut`."""

import json
import re
import shutil
import subprocess
from itertools import islice

import pytest
import sympy

import exactmmn as mmn
from exactmmn.numbers.expressions.convert import to_number
from proofs.checks.competing import competing_instances
from tests.conftest import ROOT

THEOREM = ROOT / "proofs" / "coq" / "theorem"
BINARY = THEOREM / "mmn-theorem"
needs_binary = pytest.mark.skipif(not BINARY.exists(), reason="run make -C proofs/coq")
# Each ball, with the d of its numbers a + b sqrt d.
BALLS = {"l1": 2, "hexagon": 3, "octagon": 2, "3,0 2,2 -1,3": 2}


def extracted(points, name="l1"):
    """For each direction the base, the capacity of a minimum cut, and the network of that cut."""
    ball, d = mmn.Ball(name), BALLS[name]
    words = [d]
    for listed in (ball.vertices[: ball.directions], points):
        words.append(len(listed))
        for number in (x for point in listed for x in point):
            words += mmn.to_sympy(number).as_independent(sympy.sqrt(d), as_Add=True)
            words[-1] /= sympy.sqrt(d)
    text = " ".join(map(str, words))
    done = subprocess.run([BINARY], input=text, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return [
        (to_number(line["base"]), to_number(line["capacity"]), line["segments"])
        for line in map(json.loads, done.stdout.splitlines())
    ]


def compare(points, ball="l1"):
    """Each direction has the optimum of `cut`, and a network of just that length that is valid."""
    answers = extracted(points, ball)
    assert len(answers) == mmn.Ball(ball).directions
    for k, (base, capacity, segments) in enumerate(answers):
        report = mmn.check(segments, terminals=points, ball=ball, direction=k)
        assert report.valid
        assert base + capacity == report.length == mmn.solve(points, ball, "cut", k).length
    union = [segment for *_, segments in answers for segment in segments]
    assert mmn.check(union, terminals=points, ball=ball).valid


@needs_binary
def test_the_figure_of_the_prose():
    points = [(0, 8), (1, 6), (2, 0), (3, 10), (4, 4), (5, 2)]
    base, capacity, _ = extracted(points)[0]
    assert base + capacity == 19
    assert extracted(points + points[::-1]) == extracted(points)


@needs_binary
@pytest.mark.parametrize("ball", BALLS)
@pytest.mark.parametrize("family", ["uniform", "ties", "lines", "staircase", "competing", "huge"])
def test_the_families(family, ball):
    compare(list(mmn.generate(family, 12, ball, seed=1)), ball)


@needs_binary
def test_staircases_that_compete():
    for points in islice(competing_instances(seed=26), 12):
        compare(points)


def test_the_statement_rests_on_the_problem_alone():
    text = (THEOREM / "Claim.v").read_text()
    assert len(text.splitlines()) <= 90
    assert re.findall("Require.*", text) == ["Require Import Reals List Bool Statement."]


def test_nothing_is_assumed_and_only_the_program_maps_to_ocaml():
    sources = {path.name: path.read_text() for path in THEOREM.glob("*.v")}
    assumes = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b"
    assert [name for name, text in sources.items() if re.search(assumes, text)] == []
    assert [name for name, text in sources.items() if "Extract" in text] == ["Program.v"]
    assert "solved : exists graph build, Cut.Claim.solves graph build.\n" in sources["Final.v"]


@needs_binary
@pytest.mark.skipif(not shutil.which("coqc"), reason="install Coq")
@pytest.mark.parametrize(
    ("proof", "objection"),
    [
        ("Theorem cut_solves : solves graph build. Admitted.", "beyond the axioms of the reals"),
        ("Theorem cut_solves : graph = graph. reflexivity. Qed.", "Final.v"),
    ],
)
def test_the_build_refuses_less_than_a_proof(tmp_path, proof, objection):
    copy = shutil.copytree(THEOREM.parent, tmp_path / "coq") / "theorem"
    (copy / "Proof.v").write_text(f"Require Import Method.\n{proof}\n")
    done = subprocess.run(["make"], cwd=copy, capture_output=True, text=True)
    assert done.returncode and objection in done.stderr

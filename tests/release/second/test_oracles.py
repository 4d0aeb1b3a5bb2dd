"""Grading a program in doubles, the text protocol, and a corpus with certificates on tiles."""

import json
import sys
from pathlib import Path

import pytest

import exactmmn as mmn

PROGRAM = [sys.executable, "-S", "doubles.py"]


def test_a_stored_corpus_opens_whole_and_resumes():
    before = {path: path.read_text() for path in Path("tiles").iterdir()}
    for path, text in before.items():
        assert mmn.check(path).optimal and json.loads(mmn.load(path).to_json()) == json.loads(text)
    assert any("tiles" in json.loads(text)["certificate"] for text in before.values())
    corpus = mmn.oracle("tiles", count=2, size=6, ball="octagon", families=["uniform", "ties"])
    assert corpus.resumed == 2 and before == {path: path.read_text() for path in corpus.files}


@pytest.mark.parametrize("protocol", ["json", "text"])
def test_floats(protocol):
    options = {"protocol": protocol, "families": ["ties", "near-ties"], "time_limit": 60}
    grades = mmn.grade("l1", [*PROGRAM, protocol], floats=True, tolerance="1e-8", **options)
    assert grades and grades.unfair == 1 and grades.tolerance * 10**8 == 1
    assert grades.families == {"ties": {"passed": 1}, "near-ties": {"unfair": 1}}
    passed, unfair = grades.outcomes
    assert (passed.family, unfair.kind) == ("ties", "unfair") and 0 < passed.moved < 1e-9
    report = json.loads(grades.to_json())
    assert (report["tolerance"], report["counts"]["unfair"]) == ("1/100000000", 1)
    assert report["families"] == grades.families
    assert {"family", "moved"} <= set(report["outcomes"][0])


def test_the_flags_of_grade(command):
    line = "grade l1 --protocol text --families ties --time-limit 60 --report -"
    program = "--", *PROGRAM, "text"
    assert json.loads(command(f"{line} --floats --tolerance 1e-9", *program))["passed"]
    assert json.loads(command(f"{line} --no-shrink", *program, status=1))["counts"]["invalid"] == 1
    assert Path("l1/failures/invalid-input.txt").read_text().startswith("4 7 -1\n")

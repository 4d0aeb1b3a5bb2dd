"""`generate`, `oracle`, `grade`, `assert_valid` and the strategies; and the stored corpora."""

import hashlib
import io
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given, settings

import exactmmn as mmn
from exactmmn import strategies

PROGRAM = [sys.executable, "-S", "corners.py"]
STORED = {
    "l1": {"count": 12, "size": 7, "seed": 3},
    "hexagon": {
        "count": 3,
        "size": 6,
        "ball": "hexagon",
        "families": ["ties", "lattice", "uniform"],
    },
    "direction": {
        "count": 2,
        "size": 8,
        "ball": "octagon",
        "direction": 1,
        "families": ["competing", "staircase"],
    },
}


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_generate_prints_the_same_points_for_ever(command):
    """`generate.json` has the start of the SHA-256 of what each line of arguments prints."""
    for arguments, digest in json.loads(Path("generate.json").read_text()).items():
        printed = command(f"generate {arguments}")
        assert hashlib.sha256(printed.encode()).hexdigest()[:16] == digest, arguments


def test_generate_in_python(command):
    assert mmn.generate("ties", 4) == [(0, 2), (1, 2), (2, 1), (2, 0)]
    printed = command("generate lines 13 --ball hexagon --seed 7 --direction 2")
    points = mmn.generate(family="lines", n=13, ball="hexagon", seed=7, direction=2)
    assert points == mmn.read_points(io.StringIO(printed))


@pytest.mark.parametrize("name", STORED)
def test_a_stored_corpus_opens_whole_and_resumes(name):
    before, options = contents(name), STORED[name]
    for file, text in before.items():
        result = mmn.load(Path(name, file))
        assert mmn.check(result).optimal and json.loads(result.to_json()) == json.loads(text)

    corpus = mmn.oracle(folder=name, **options)
    assert (corpus.resumed, corpus.proved) == (len(before),) * 2 and contents(name) == before
    assert (corpus.unproved, corpus.dropped) == (0, 0)
    assert [path.name for path in corpus.files] == sorted(before)

    lost = mmn.load(corpus.files[1])
    corpus.files[1].unlink()
    longer = mmn.oracle(name, **{**options, "count": len(before) + 1})
    assert (longer.resumed, longer.proved) == (len(before) - 1, len(before) + 1)
    again = mmn.load(corpus.files[1])
    assert (again.terminals, again.length) == (lost.terminals, lost.length)
    with pytest.raises(mmn.InputError):
        mmn.oracle(name, **{**options, "seed": 99})


def test_a_stored_unproved_case_is_kept_on_request():
    (text,) = contents("unproved").values()
    options = {"count": 1, "size": 120, "ball": "1,0 1,1 0,1", "families": ["uniform"]}
    corpus = mmn.oracle("unproved", keep_unproved=True, **options)
    assert (corpus.resumed, corpus.unproved, corpus.proved, corpus.dropped) == (1, 1, 0, 0)
    assert contents("unproved") == {"case-000000-uniform.json": text}
    report = mmn.check(corpus.files[0])
    assert report and report.lower_bound < report.length


def test_oracle_writes_the_same_files_however_it_is_spread():
    mmn.oracle("alone", count=3, size=4)
    mmn.oracle("processes", count=3, size=4, jobs=2)
    with ThreadPoolExecutor(2) as executor:
        mmn.oracle("threads", count=3, size=4, executor=executor)
        assert executor.submit(int).result() == 0
    assert len(contents("alone")) == 3
    assert contents("alone") == contents("processes") == contents("threads")


def test_grade_passes():
    with ThreadPoolExecutor(2) as executor:
        grades = mmn.grade(folder="l1", command=PROGRAM, time_limit=60, executor=executor)
    assert grades and grades.passed and not grades.failures and not grades.counterexamples
    assert (grades.not_run, grades.undecided, grades.max_ratio) == (0, 0, None)
    assert [outcome.case for outcome in grades.outcomes] == sorted(contents("l1"))
    first = grades.outcomes[0]
    ratio = first.length / mmn.load(Path("l1", first.case)).length
    assert (first.kind, first.pair, tuple(first.ratio)) == ("passed", None, (ratio, ratio))
    assert 1 < ratio <= grades.worst_ratio[0] == grades.worst_ratio[1]


def test_grade_shrinks_and_reports():
    grades = mmn.grade("l1", [*PROGRAM, "invalid"], time_limit=60, failures="saved", jobs=2)
    assert not grades and {failure.kind for failure in grades.failures} == {"invalid"}
    (small,) = grades.counterexamples
    assert len(small.terminals) == 2 and set(small.outcome.pair) == set(small.terminals)
    saved = {Path("saved", f"invalid{end}") for end in ("-input.json", "-network.json", ".svg")}
    assert saved <= set(small.files) and small.outcome.reason
    assert mmn.check("saved/invalid-network.json").pair

    report = json.loads(grades.to_json())
    assert report["format"] == "exactmmn-grade/1" and report["passed"] is False
    assert (report["counts"]["invalid"], report["counts"]["passed"]) == (12, 0)
    assert (report["not_run"], report["undecided"]) == (0, 0)
    assert report["max_ratio"] is report["worst_ratio"] is None
    keys = {"case", "kind", "reason", "pair", "length", "ratio"}
    assert keys <= set(report["outcomes"][0])
    assert keys | {"terminals", "files"} <= set(report["counterexamples"][0])


@pytest.mark.parametrize("kind", ["too-long", "crash", "unreadable"])
def test_kinds_of_failure(kind):
    grades = mmn.grade("l1", [*PROGRAM, kind], max_ratio=1, time_limit=60, shrink=False)
    assert {failure.kind for failure in grades.failures} == {kind} and grades.max_ratio == 1
    assert len(grades.counterexamples[0].terminals) == 7
    assert Path("l1/failures", f"{kind}-input.json").is_file()


@pytest.mark.parametrize(("keep_going", "not_run"), [(False, 9), (True, 0)])
def test_time_outs(keep_going, not_run):
    slow = [*PROGRAM, "timeout"]
    grades = mmn.grade("l1", slow, time_limit=0.02, keep_going=keep_going, shrink=False)
    assert {failure.kind for failure in grades.failures} == {"timeout"}
    assert grades.not_run == not_run


def test_assert_valid():
    ends, corner = [(0, 0), (2, 1)], [((0, 0), (2, 0)), ((2, 0), (2, 1))]
    mmn.assert_valid(terminals=ends, segments=corner, ball="l1", direction=0, max_ratio=1)
    mmn.assert_valid(ends, [], direction=1)
    with pytest.raises(AssertionError):
        mmn.assert_valid(ends, corner[:1])
    with pytest.raises(AssertionError):
        mmn.assert_valid(ends, corner, "1,0 1,1 0,1")
    with pytest.raises(AssertionError):
        mmn.assert_valid(ends, [*corner, ((0, 0), (0, 1))], max_ratio="5/4")


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(
    strategies.balls(algebraic=False),
    strategies.terminals(ball="hexagon", min_size=2, max_size=4),
    strategies.instances(algebraic=True, min_size=3, max_size=5),
)
def test_strategies(ball, terminals, instance):
    assert isinstance(ball, mmn.Ball) and 2 <= ball.directions <= 5
    assert 2 <= len(set(terminals)) == len(terminals) <= 4
    assert isinstance(instance[0], mmn.Ball) and 3 <= len(instance[1]) <= 5

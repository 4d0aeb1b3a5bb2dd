"""Grading Python functions, and the table of an experiment."""

import csv
import json
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from tests.oracles.grading.test_grading import FLOAT_SOLVER

pytestmark = pytest.mark.usefixtures("no_pictures")


def corners(case):
    for p, q in combinations(case.terminals, 2):
        yield from [(p, (q[0], p[1])), ((q[0], p[1]), q)]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    return mmn.oracle(folder, count=4, size=(3, 5), families=["uniform", "ties"])


def test_every_size_meets_every_family(corpus):
    rows = mmn.grade(corpus, "cut").to_table()
    assert len({(row["family"], row["size"]) for row in rows}) == len(corpus) == 4
    assert [row["size"] for row in rows] == [len(case.terminals) for case in corpus]
    assert mmn.oracle(corpus.folder, count=4, size=[5, 3], families=["ties", "uniform"]).resumed


def test_the_table_has_plain_values_and_true_ratios(corpus):
    grades = mmn.grade(corpus, corners)
    rows = grades.to_table()
    assert json.loads(json.dumps(rows, allow_nan=False)) == rows
    for row, case in zip(rows, corpus, strict=True):
        length = mmn.check(list(corners(case)), terminals=case.terminals).length
        assert (row["length"], row["optimum"], row["proved"]) == (length, case.length, True)
        assert row["ratio"] == float(length / case.length) and 0 < row["seconds"] < 5
    frame = pytest.importorskip("pandas").DataFrame(rows)
    assert frame.ratio.max() > 1
    for family in grades.summary():
        ratios = frame[frame.family == family["family"]].ratio
        assert family["mean_ratio"] == pytest.approx(ratios.mean())
        assert (family["worst_ratio"], family["cases"], family["failed"]) == (ratios.max(), 2, 0)
    assert pytest.importorskip("pyarrow").Table.from_pylist(rows).to_pylist() == rows


def test_lengths_past_the_range_of_floats_keep_their_ratio(tmp_path):
    mmn.solve([(0, 0), ("1e400", "1e400")]).save(tmp_path / "=a.json")
    grades = mmn.grade(tmp_path, corners)
    (row,) = grades.to_table()
    assert (row["length"], row["ratio"]) == (None, 1)
    assert grades.to_csv().splitlines()[1].startswith("'=a.json,")


def test_the_command_writes_the_table(corpus, tmp_path, capsys):
    table = tmp_path / "table.CSV"
    assert main(["grade", str(corpus.folder), "--report", str(table), "--", *FLOAT_SOLVER]) == 0
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["case"] for row in rows] == [path.name for path in corpus.files]
    a, b = (float(row["ratio"]) for row in rows if row["family"] == "uniform")
    assert f"uniform  mean {(a + b) / 2:.4f}, worst {max(a, b):.4f}" in capsys.readouterr().out


@pytest.mark.filterwarnings("always")
def test_the_command_warns_of_json_under_the_name_of_a_table(corpus, tmp_path, capsys):
    options = ["--families", "uniform", "--report", str(tmp_path / "table.parquet")]
    assert main(["grade", str(corpus.folder), *options, "--", *FLOAT_SOLVER]) == 0
    assert "will hold the JSON report" in capsys.readouterr().err


@pytest.mark.parametrize(
    "function, kind, words, size",
    [
        (lambda case: [], "invalid", "no shortest path", 2),
        (lambda case: None, "unreadable", "the value returned", 1),
        (lambda case: [(0, 1)], "unreadable", "segment 0", 1),
        (lambda case: sys.exit(3), "crash", "SystemExit: 3 (test_functions.py, line", 1),
        (lambda case: (1 // 0 for _ in case.terminals[2:]), "crash", "ZeroDivisionError", 3),
        (lambda case: json.loads(""), "crash", "(test_functions.py, line", 1),
        (lambda: None, "crash", "takes 0 positional arguments", 1),
        (corners, "too-long", "above 1", 3),
    ],
)
def test_a_function_fails_and_shrinks_as_a_program_does(corpus, function, kind, words, size):
    grades = mmn.grade(corpus, function, max_ratio=1)
    (small,) = grades.counterexamples
    assert (small.outcome.kind, len(small.terminals)) == (kind, size)
    assert words in small.outcome.reason and not grades


def test_a_function_may_return_a_result_and_work_in_floats(corpus):
    assert mmn.grade(corpus, lambda case: mmn.solve(case.terminals), max_ratio=2)

    def rounding(case):
        assert type(case.terminals[0][0]) is float
        return [((a + 1e-13, b), q) for (a, b), q in corners(case)]

    assert mmn.grade(corpus, rounding, floats=True)
    assert not mmn.grade(corpus, rounding, shrink=False)


@pytest.mark.skipif(os.name != "posix", reason="needs an alarm")
def test_a_late_function_is_interrupted(corpus):
    def endless(case):
        while True:
            try:
                time.sleep(60)
            except Exception:
                continue

    grades = mmn.grade(corpus, endless, time_limit=0.01)
    assert [o.kind for o in grades.outcomes] == ["timeout"] * 3 and grades.not_run == 1
    assert signal.getsignal(signal.SIGALRM) == signal.SIG_DFL
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_in_a_thread_a_late_function_fails_when_it_ends(corpus):
    def slow(case):
        time.sleep(0.02)
        return corners(case)

    with ThreadPoolExecutor(1) as thread:
        grades = mmn.grade(corpus, slow, time_limit=0.01, executor=thread, shrink=False)
    assert {outcome.kind for outcome in grades.outcomes} == {"timeout"}


def test_ctrl_c_is_no_crash(corpus):
    def interrupted(case):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mmn.grade(corpus, interrupted)


def test_jobs_need_a_function_that_can_be_imported(corpus):
    spread = mmn.grade(corpus, "paper", jobs=2, time_limit=120)
    assert spread.outcomes == mmn.grade(corpus, "paper").outcomes
    with pytest.raises(mmn.InputError, match="must import it"):
        mmn.grade(corpus, lambda case: [], jobs=2)


def test_a_counterexample_repeats_a_failure_that_needs_floats(corpus):
    def in_doubles(case):
        return [] if type(case.terminals[0][0]) is float else corners(case)

    grades = mmn.grade(corpus, in_doubles, floats=True)
    found = mmn.worst_case(in_doubles, floats=True)
    for small in *grades.counterexamples, found.counterexample:
        assert in_doubles(small) == []
    (entry,) = json.loads(grades.to_json())["counterexamples"]
    assert entry["terminals"] == [["0", "0"], ["0", "1"]] and in_doubles(found) != []


def test_a_method_that_cannot_serve_a_case_is_refused_and_does_not_crash(tmp_path):
    corpus = mmn.oracle(tmp_path, count=1, size=3, problem="root")
    with pytest.raises(mmn.InputError, match=r"case-000000.*cannot serve a root"):
        mmn.grade(corpus, "paper")
    assert mmn.grade(corpus, "best") and not (tmp_path / "failures").exists()

"""A corpus is the same however it is computed, and resuming neither mixes nor destroys."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import exactmmn as mmn
from exactmmn.api.solve import solve_problem
from exactmmn.cli import main
from exactmmn.oracles.corpus import cases
from exactmmn.oracles.corpus import folder as corpus
from exactmmn.oracles.families.catalogue import FAMILIES

SMALL = {"count": 12, "size": 6}
ROOT = Path(mmn.__file__).parents[1]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    made = mmn.oracle(folder, **SMALL)
    assert (made.proved, made.unproved, made.dropped, made.resumed) == (12, 0, 0, 0)
    return contents(folder)


@pytest.fixture
def finished(tmp_path, expected):
    for name, data in expected.items():
        (tmp_path / name).write_bytes(data)
    return sorted(tmp_path.iterdir())


def test_cases_are_proved_and_name_their_origin(finished):
    families = []
    for path in finished:
        result = mmn.load(path)
        assert result.optimal and mmn.check(result, plain=True).optimal
        _, _, family, n, _, seed, _, k = result.notes[0].split()
        assert result.terminals == mmn.generate(family, int(n), seed=int(seed), direction=int(k))
        assert len(result.notes) > 1
        families.append(family)
    assert families == list(FAMILIES)


def test_same_files_for_jobs_executors_and_resumes(tmp_path, expected):
    mmn.oracle(tmp_path / "jobs", **SMALL, jobs=2)
    with ThreadPoolExecutor(3) as executor:
        mmn.oracle(tmp_path / "threads", **SMALL, executor=executor)
    mmn.oracle(tmp_path / "resumed", count=5, size=6)
    assert mmn.oracle(tmp_path / "resumed", **SMALL).resumed == 5
    assert all(contents(folder) == expected for folder in tmp_path.iterdir())


@pytest.mark.parametrize(
    "change",
    [{"size": 7}, {"seed": 1}, {"ball": "linf"}, {"direction": 0}, {"families": ["ties"]}],
)
def test_other_parameters_are_refused(tmp_path, finished, expected, change):
    with pytest.raises(mmn.InputError, match="was made with another"):
        mmn.oracle(tmp_path, **SMALL | change)
    assert contents(tmp_path) == expected


def test_foreign_and_damaged_files_survive(tmp_path, finished, expected):
    false_claim = finished[1].read_bytes().replace(b'"length": "', b'"length": "1')
    finished[0].write_bytes(b"{")
    finished[1].write_bytes(false_claim)
    (tmp_path / "mine.json").write_text("[]")
    before = contents(tmp_path)
    with pytest.raises(mmn.InputError, match="mine.json is not a case file"):
        mmn.oracle(tmp_path, **SMALL)
    assert contents(tmp_path) == before

    (tmp_path / "mine.json").rename(tmp_path / "mine.txt")
    with pytest.warns(mmn.InputWarning, match="damaged"):
        assert mmn.oracle(tmp_path, **SMALL).resumed == 10
    aside = {f"{finished[0].stem}.damaged": b"{", f"{finished[1].stem}.damaged": false_claim}
    assert contents(tmp_path) == expected | aside | {"mine.txt": b"[]"}


def test_a_smaller_count_removes_nothing(tmp_path, finished, expected):
    with pytest.warns(mmn.InputWarning, match="9 later cases"):
        mmn.oracle(tmp_path, count=3, size=6)
    assert contents(tmp_path) == expected


def test_unproved_cases_are_counted_kept_and_not_solved_again(tmp_path, monkeypatch, capsys):
    def without_search(problem):
        return solve_problem(problem, "paper")

    monkeypatch.setattr(cases, "solve_fully", without_search)
    made = mmn.oracle(tmp_path, **SMALL)
    assert made.dropped and made.proved and made.dropped + made.proved == 12
    assert list(made.files) == sorted(tmp_path.glob("*.json"))
    assert all(mmn.check(path).optimal for path in made.files)
    before = contents(tmp_path)

    monkeypatch.setattr(corpus, "make_case", lambda *_: pytest.fail("solved again"))
    kept = mmn.oracle(tmp_path, **SMALL, keep_unproved=True)
    reports = [mmn.check(path) for path in kept.files]
    assert all(reports) and len(reports) == 12
    assert sum(r.lower_bound < r.length for r in reports) == kept.unproved == made.dropped
    assert main(["oracle", "-o", str(tmp_path), "--count", "12", "--size", "6"]) == 0
    assert f"dropped      {made.dropped}: " in capsys.readouterr().out
    assert contents(tmp_path) == before


def test_an_interrupted_search_is_not_a_dropped_case(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    from exactmmn.solvers import optimal

    monkeypatch.setattr(optimal, "show_standing", interrupt)
    with pytest.raises(KeyboardInterrupt):
        mmn.oracle(tmp_path, count=50, families=["competing", "uniform"])
    assert not list(tmp_path.glob("*.dropped"))


def test_a_wrong_answer_is_never_saved(tmp_path, monkeypatch, capsys):
    solve = cases.solve_fully
    monkeypatch.setattr(cases, "solve_fully", lambda *given: replace(solve(*given), segments=[]))
    assert main(["oracle", "-o", str(tmp_path), "--size", "3"]) == 1
    assert "a fault of ours" in capsys.readouterr().err and not contents(tmp_path)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name, jobs", [("SIGINT", "2"), ("SIGKILL", "1"), ("SIGKILL", "2")])
def test_a_stopped_run_loses_nothing(tmp_path, name, jobs):
    start = "import signal, sys; signal.signal(2, signal.default_int_handler); "
    start += "from exactmmn.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", start, "oracle", "-o", tmp_path, "--count", "100000"]
    command += ["--size", "6", "--direction", "0", "--jobs", jobs]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE) as process:
        try:
            wait_for(lambda: len(contents(tmp_path)) >= 3)
            before = contents(tmp_path)
            process.send_signal(getattr(signal, name))
            errors = process.communicate(timeout=60)[1]  # workers hold this pipe until they end
        finally:
            process.kill()
    assert errors == (b"exactmmn: interrupted\n" if name == "SIGINT" else b"")
    done = sorted(contents(tmp_path))
    count = int(done[-1].split("-")[1]) + 3
    made = mmn.oracle(tmp_path, count=count, size=6, direction=0)
    assert (made.resumed, made.proved) == (len(done), count)
    assert before.items() <= contents(tmp_path).items()


@pytest.mark.parametrize(
    "options",
    [{"count": 0}, {"size": -1}, {"jobs": 0}, {"executor": 4}, {"families": []}, {"direction": 2}],
)
def test_bad_arguments_make_no_folder(tmp_path, options):
    with pytest.raises(mmn.InputError):
        mmn.oracle(tmp_path / "cases", **options)
    assert not list(tmp_path.iterdir())

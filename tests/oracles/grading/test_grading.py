"""Grading programs that fail in known ways, and shrinking their failures."""

import json
import math
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.solve import to_problem
from exactmmn.cli import main
from exactmmn.oracles.grading import program, shrinking, subject

EXAMPLES = Path(__file__).parents[3] / "examples"
PYTHON = [sys.executable, "-S", "-E"]
FLOAT_SOLVER = [*PYTHON, str(EXAMPLES / "float_solver.py")]
BEND = [[[0, 0], [0.3, 0]], [[0.3, 0], [0.3, 0.1]]]
posix = pytest.mark.skipif(os.name != "posix", reason="needs process groups")


def python(code):
    return [*PYTHON, "-c", code]


def printing(answer):
    return python(f"print({answer if isinstance(answer, str) else json.dumps(answer)!r})")


@pytest.fixture
def one(tmp_path):
    """A folder with one case, which BEND solves."""
    (tmp_path / "cases").mkdir()
    mmn.solve([(0, 0), ("3/10", "1/10")]).save(tmp_path / "cases" / "a.json")
    return tmp_path / "cases"


def outcome_of(folder, command, **options):
    (outcome,) = mmn.grade(folder, command, shrink=False, **options).outcomes
    return outcome


def test_floats_are_read_as_written(one):
    outcome = outcome_of(one, printing({"segments": BEND}), max_ratio=1)
    assert (outcome.kind, outcome.length, outcome.ratio) == ("passed", mpq(2, 5), (1, 1))
    assert not (one / "failures").exists()


def test_the_program_reads_exact_text_and_no_shell_reads_its_arguments(one, tmp_path):
    code = "import sys; open(sys.argv[1], 'w').write(sys.stdin.read() + '|'.join(sys.argv[2:]))"
    words = ["$HOME; *", "--", "--max-ratio"]
    command = [*python(code), str(tmp_path / "seen"), *words]
    assert main(["grade", str(one), "--no-shrink", "--", *command]) == 1
    question, arguments = (tmp_path / "seen").read_text().splitlines()
    assert arguments == "|".join(words)
    assert json.loads(question) == {
        "ball": [["1", "0"], ["0", "1"], ["-1", "0"], ["0", "-1"]],
        "terminals": [["0", "0"], ["3/10", "1/10"]],
        "direction": None,
    }


@pytest.mark.usefixtures("no_pictures")
@pytest.mark.parametrize(
    "command, kind, words",
    [
        (printing({"segments": BEND[:1]}), "invalid", "joins (0, 0) and (3/10, 1/10)"),
        (printing({"segments": [], "terminals": [[0, 0]], "direction": 1}), "invalid", "joins"),
        (printing({"segments": [[[0, 0], [0.3, 0.1]]], "ball": "3,1 0,1"}), "invalid", "not legal"),
        (printing({"segments": [*BEND, [[5, 0], [6, 0]]], "length": 0.4}), "too-long", "7/2"),
        (printing(""), "unreadable", "empty"),
        (printing("hello"), "unreadable", "not valid JSON"),
        (printing(BEND), "unreadable", '"segments"'),
        (printing('{"segments": [[[0, NaN], [0, 1]]]}'), "unreadable", "NaN"),
        (printing({"segments": [[0, 0, 1, 1]]}), "unreadable", "segment 0"),
        (python("while True: print('x' * 10**6)"), "unreadable", "limit on output"),
        (python("raise ValueError('\\x1b[2J')"), "crash", "status 1: ValueError: \\x1b[2J"),
        pytest.param(python("import os; os.kill(os.getpid(), 9)"), "crash", "SIGKILL", marks=posix),
    ],
)
def test_kinds_of_failure(one, command, kind, words):
    outcome = outcome_of(one, command, max_ratio=2, time_limit=60)
    assert outcome.kind == kind and words in outcome.reason


@pytest.mark.usefixtures("no_pictures")
def test_ratios_are_exact(one):
    command = printing({"segments": [*BEND, [[0, 0], [0, "1/10"]]]})
    assert outcome_of(one, command, max_ratio=1.25).kind == "passed"
    assert outcome_of(one, command, max_ratio=mpq(5, 4) - mpq(1, 10**40)).kind == "too-long"
    mmn.solve([(0, 0)]).save(one / "a.json")
    assert outcome_of(one, command, max_ratio=100).ratio == (math.inf, math.inf)
    assert outcome_of(one, printing({"segments": []}), max_ratio=1).ratio == (1, 1)


@pytest.mark.usefixtures("no_pictures")
def test_an_interval_fails_a_program_only_on_proof(one):
    case = mmn.load(one / "a.json")
    longer = [*BEND, [[0, 0], [0, 0.1]]]
    replace(case, segments=longer, length="1/2", optimal=False).save(one / "a.json")
    command = printing({"segments": [*BEND, [[0, 0], [0, 0.6]]]})
    grades = mmn.grade(one, command, max_ratio=2)
    assert grades and grades.undecided == 1 and grades.worst_ratio == (2, mpq(5, 2))
    assert outcome_of(one, command, max_ratio=1.99).kind == "too-long"
    assert outcome_of(one, printing({"segments": BEND}), max_ratio=1).kind == "passed"


def test_a_false_case_is_refused_and_a_false_proof_is_our_fault(one, monkeypatch, capsys):
    longer = [*BEND, [[0, 0], [0, 1]]]
    case = replace(mmn.load(one / "a.json"), segments=longer, length="7/5", lower_bound="7/5")
    case.save(one / "a.json")
    arguments = ["grade", str(one), "--", *printing({"segments": BEND})]
    assert main(arguments) == 2
    assert "a.json is not a sound case" in capsys.readouterr().err

    def credulous(result):
        return mmn.Report(
            valid=True, length=result.length, lower_bound=result.length, result=result
        )

    monkeypatch.setattr("exactmmn.oracles.grading.cases.check", credulous)
    assert main(arguments) == 1
    output, errors = capsys.readouterr()
    assert "EXACTMMN IS AT FAULT" in output and "a fault of ours" in errors


@posix
@pytest.mark.parametrize("ending", ["", "time.sleep(60)"])
def test_no_process_outlives_a_run(tmp_path, ending):
    os.mkfifo(fifo := tmp_path / "fifo")
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    code = f"import os, time\nos.write(os.open({str(fifo)!r}, os.O_WRONLY), b'x')\n"
    code += f"if not os.fork(): time.sleep(60)\n{ending}"
    run = program.run_program(python(code), 1 if ending else 60, None, "x" * 10**6)
    assert run.status == (None if ending else 0)
    os.set_blocking(reader, True)
    start = time.monotonic()
    with open(reader, "rb") as stream:
        assert stream.read() == b"x"  # it ends when the last process that holds the pipe does
    assert time.monotonic() - start < 50


@pytest.mark.usefixtures("no_pictures")
def test_time_outs_end_the_grading(tmp_path):
    mmn.oracle(tmp_path, count=5, size=3, direction=0)
    sleeper, quick = python("import time; time.sleep(60)"), {"time_limit": 0.03}
    grades = mmn.grade(tmp_path, sleeper, **quick)
    assert [o.kind for o in grades.outcomes] == ["timeout"] * 3 and grades.not_run == 2
    assert grades.counterexamples[0].terminals == ((0, 0),)
    assert mmn.grade(tmp_path, sleeper, **quick, jobs=4).to_json() == grades.to_json()
    assert len(mmn.grade(tmp_path, sleeper, **quick, keep_going=True, shrink=False).failures) == 5


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["--", "no-such-program-here"], "cannot run"),
        (["--", "python solver.py"], "no shell"),
        (["--max-ratio", "0.5", "--", "x"], "below 1"),
        (["--max-ratio", "two", "--", "x"], "ratio"),
        (["--time-limit", "0", "--", "x"], "time limit"),
        (["--report", "cases/report.json", "--", "x"], "taken for a case"),
        (["--failures", "cases", "--", "x"], "for cases only"),
    ],
)
def test_usage_errors(one, monkeypatch, capsys, arguments, words):
    monkeypatch.chdir(one.parent)
    assert main(["grade", "cases", *arguments]) == 2
    assert words in capsys.readouterr().err


def test_nothing_to_grade_is_no_pass(one, tmp_path):
    for folder, command in (tmp_path, ["x"]), (tmp_path / "absent", ["x"]), (one, []), (one, "x"):
        with pytest.raises(mmn.InputError):
            mmn.grade(folder, command)
    with pytest.raises(SystemExit, match="2"):
        main(["grade", str(one)])


def test_the_float_solver_is_right_on_generic_input(tmp_path):
    mmn.oracle(tmp_path, count=3, size=7, families=["uniform"])
    with ThreadPoolExecutor(2) as executor:
        assert mmn.grade(tmp_path, FLOAT_SOLVER, executor=executor)


def test_the_float_solver_is_caught_and_shrunk(tmp_path, capsys):
    mmn.oracle(tmp_path, count=2, size=8, direction=0, families=["ties", "near-ties"])
    cases = sorted(tmp_path.glob("*.json"))
    assert main(["grade", str(tmp_path), "--report", "-", "--", *FLOAT_SOLVER]) == 1
    report = json.loads(capsys.readouterr().out)
    assert [o["kind"] for o in report["outcomes"]] == ["passed", "invalid"] and not report["passed"]
    (small,) = report["counterexamples"]
    assert small["terminals"] == small["pair"] and len(json.dumps(small["terminals"])) < 50
    given, network, picture = map(Path, small["files"])
    again = subprocess.run(FLOAT_SOLVER, input=given.read_bytes(), capture_output=True, check=True)
    assert not mmn.check(json.loads(given.read_text()) | json.loads(again.stdout))
    assert not mmn.check(network) and "<svg" in picture.read_text(encoding="utf-8")
    assert sorted(tmp_path.glob("*.json")) == cases


def test_our_method_behind_the_protocol(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(mmn.__file__).parents[1]))
    mmn.oracle(tmp_path, count=1, ball="hexagon", direction=2, families=["competing"])
    command = [sys.executable, EXAMPLES / "exact_solver.py", "cut"]
    assert mmn.grade(tmp_path, command, max_ratio=1, time_limit=120).worst_ratio == (1, 1)


@pytest.mark.usefixtures("no_pictures")
def test_shrinking_keeps_the_failure_and_its_budget(tmp_path, monkeypatch):
    mmn.oracle(tmp_path, count=1, size=5, direction=0)
    code = "n = input().count('[') - 6; assert n > 2; raise KeyError(n)"
    (small,) = mmn.grade(tmp_path, python(code)).counterexamples
    assert len(small.terminals) == 3 and "KeyError: 3" in small.outcome.reason
    monkeypatch.setattr(subject, "SHRINK_RUNS", 1)
    assert len(mmn.grade(tmp_path, python(code)).counterexamples[0].terminals) == 5


@pytest.mark.usefixtures("no_pictures")
def test_a_ratio_is_proved_again_on_the_shrunk_input(tmp_path):
    mmn.oracle(tmp_path, count=1, size=7, direction=0, families=["staircase"])
    (small,) = mmn.grade(tmp_path, FLOAT_SOLVER, max_ratio=1).counterexamples
    optimum = mmn.solve(small.terminals, method="cut", direction=0).length
    assert (
        len(small.terminals) == 3 and small.outcome.ratio[0] == small.outcome.length / optimum > 1
    )


@pytest.mark.parametrize("name", ["l1", "hexagon"])
def test_shrinking_keeps_a_degeneracy_of_the_ball(name):
    ball, tested = mmn.Ball(name), []

    def three_on_a_legal_line(problem):
        tested.append(points := tuple(problem.terminals))
        lines = [ball.vertices[1][0] * y - ball.vertices[1][1] * x for x, y in points]
        return any(lines.count(line) > 2 for line in lines)

    start = [(1000 * x + 7, 1000 * y - 3) for x, y in mmn.generate("ties", 20, ball)]
    small = shrinking.shrink(to_problem(start, ball), three_on_a_legal_line)
    assert len(tested) == len(set(tested)) < subject.SHRINK_RUNS
    assert len(small.terminals) == 3 and three_on_a_legal_line(small)
    assert all(ball.norm(p) <= 3 for p in small.terminals)

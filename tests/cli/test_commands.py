import json
import os
import subprocess
import sys

import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.cli import COMMANDS, main
from exactmmn.figures import percent_over
from tests.common import HEXAGONAL, KNOWN
from tests.conftest import ROOT

POINTS = "".join(f"{x} {y}\n" for x, y in KNOWN["l1"][2]["points"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "points.txt").write_text(POINTS)
    return tmp_path


def process(*arguments, text=None, stderr=subprocess.PIPE, **variables):
    command = [sys.executable, "-m", "exactmmn", *arguments]
    env = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    return subprocess.run(
        command, input=text, text=True, stdout=subprocess.PIPE, stderr=stderr, env=env
    )


def test_solve_then_check(capsys):
    assert main(["solve", "points.txt", "-o", "r.json"]) == 0
    summary = capsys.readouterr()
    assert "5776" in summary.out and "yes: valid" in summary.out and not summary.err
    assert main(["check", "r.json"]) == 0 and capsys.readouterr().out.startswith("valid")


def test_a_wrong_network_exits_with_1(folder, capsys):
    network = {"ball": "l1", "terminals": [[0, 0], [1, 1]], "segments": [[[0, 0], [1, 0]]]}
    (folder / "r.json").write_text(json.dumps(network))
    assert main(["check", "r.json"]) == 1
    assert "(0, 0) and (1, 1)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (["solve", "missing.txt"], "missing.txt"),
        (["solve", "points.txt", "--ball", "3,0 1,1 0,3"], "(1, 1)"),
        (["solve", "points.txt", "--direction", "7"], "direction"),
        (["solve", "points.txt", "-o", "nowhere/r.json"], "nowhere"),
        (["solve", "points.txt", "-o", "points.txt"], "point file"),
        (["solve", "points.txt", "--plot", "picture.bmp"], "bmp"),
        (["solve", "points.txt", "-o", "same.svg", "--plot", "same.svg"], "JSON"),
        (["check", "points.txt"], "line 1"),
    ],
)
def test_bad_input_exits_with_2(arguments, word, folder, capsys):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert word in printed.err and not printed.out
    assert (folder / "points.txt").read_text() == POINTS


def test_a_warning_goes_to_standard_error(capsys):
    assert main(["solve", "points.txt", "--ball", "2,0 1,1 0,2", "-o", "-"]) == 0
    printed = capsys.readouterr()
    assert "warning: vertex (1, 1)" in printed.err and len(json.loads(printed.out)["ball"]) == 4


def test_pipes_give_the_same_bytes_each_time():
    arguments = "solve", "-", "--ball", "octagon", "-o", "-"
    first, second = (process(*arguments, text=POINTS, PYTHONHASHSEED=seed) for seed in "12")
    assert first.stdout == second.stdout and not first.stderr
    checked = process("check", "-", text=first.stdout, PYTHONIOENCODING="ascii")
    assert checked.returncode == 0 and "sqrt(2) ~ " in checked.stdout


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a shell and /dev/full")
@pytest.mark.parametrize(
    ("rest", "lines"),
    [("points.txt >&-", 1), ("points.txt >/dev/full", 1), ("missing.txt 2>&-", 0)],
)
def test_a_closed_or_full_stream_is_one_error(rest, lines):
    line = f'PYTHONPATH="{ROOT}" "{sys.executable}" -m exactmmn solve {rest}'
    done = subprocess.run(["sh", "-c", line], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", lines)


def test_explain_lists_each_direction(capsys):
    assert main(["explain", "points.txt", "--ball", HEXAGONAL]) == 0
    printed = capsys.readouterr().out
    assert printed.count("Lambda_h") == 3 and printed.count("completion") == 12


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_has_examples_and_explains_its_terms(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command, "--help"])
    printed = capsys.readouterr().out
    assert "examples:\n  exactmmn " in printed
    for term in "terminal", "ball", "legal", "direction", "staircase", "bound":
        assert (term in printed) == (f"\n  {term:<13}" in printed.partition("\nterms")[2])


def test_version():
    assert process("--version").stdout == f"exactmmn {mmn.__version__}\n"
    assert f'version: "{mmn.__version__}"' in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize(
    ("length", "text"),
    [
        ("1.00391", "0.4%"),
        ("1.004001", "0.41%"),
        ("2", "100%"),
        ("1.1", "10%"),
        ("1.0" + "0" * 30 + "1", "0.000001%"),
    ],
)
def test_the_gap_is_rounded_up(length, text):
    assert percent_over(mpq(length), mpq(1)) == text


@pytest.mark.parametrize("ball", ["l1", HEXAGONAL])
def test_every_tsplib_file(ball, tsplib):
    for path in sorted(tsplib.glob("*.tsp")):
        status = main(
            ["solve", str(path), "--ball", ball, "--method", "paper", "-o", "r.json", "--no-check"]
        )
        assert status == (2 if path.stem == "gr17" else 0)
        assert status or main(["check", "r.json"]) == 0

"""Every command with every flag, and the exit statuses."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import exactmmn as mmn

POINTS = "7 12\n12 7\n18 22\n23 17\n"
BROKEN = '{"ball": "l1", "terminals": [[0, 0], [2, 1]], "segments": [[[0, 0], [2, 0]]]}'
CASE = "l1/case-000001-ties.json"
PROGRAM = "--", sys.executable, "-S", "corners.py"
READING = "--columns v,u --decimal comma --encoding cp1251"


@pytest.fixture(autouse=True)
def files(folder):
    Path("points.txt").write_text(POINTS)
    Path("broken.json").write_text(BROKEN)
    Path("table.csv").write_bytes("имя;u;v\nA;1,5;2\nB;3;4\n".encode("cp1251"))
    Path("estein.txt").write_text("2\n2\n0 0\n1 1\n2\n3 4\n5 6\n")


def is_picture(name):
    return "<svg" in Path(name).read_text("utf-8")


def start(*arguments):
    variables = {**os.environ, "PYTHONPATH": str(Path(mmn.__file__).parent.parent)}
    return subprocess.Popen(
        [sys.executable, "-m", "exactmmn", *arguments],
        env=variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_help_and_version(command):
    names = ["solve", "check", "explain", "plot", "export", "generate", "oracle", "grade"]
    overview = command("--help")
    assert all(name in overview and name in command(f"{name} --help") for name in names)
    assert mmn.__version__ in command("--version")


def test_solve(command):
    line = "solve points.txt --ball l1 --method optimal --time-limit 60 -o r.json --plot r.svg"
    assert "31" in command(line) and is_picture("r.svg")
    assert mmn.check("r.json").optimal and mmn.load("r.json").length == 31
    line = "solve - --method cut --direction 0 --no-check --output -"
    written = json.loads(command(line, stdin=POINTS))
    assert (written["length"], written["direction"], written["optimal"]) == ("31", 0, True)
    assert written["terminals"] == [row.split() for row in POINTS.splitlines()]
    assert {"format", "ball", "method", "segments", "lower_bound", "certificate"} <= set(written)
    for method in "paper", "best":
        written = json.loads(command(f"solve points.txt --method {method} -o - --ball hexagon"))
        assert written["method"] == method and len(written["ball"]) == 6 and mmn.check(written)


def test_reading_flags(command):
    table = json.loads(command(f"solve table.csv {READING} -o -"))
    assert table["terminals"] == [["2", "3/2"], ["4", "3"]]
    second = json.loads(command("solve estein.txt --instance 2 --decimal point -o -"))
    assert second["terminals"] == [["3", "4"], ["5", "6"]]
    assert "3/2" in command(f"explain table.csv {READING}")
    assert "(5, 6)" in command("explain estein.txt --instance 2")


def test_check(command):
    assert command(f"check {CASE}").startswith("valid")
    assert command("check - --plain", stdin=Path(CASE).read_text()).startswith("valid")
    assert command("check broken.json --plot fault.svg", status=1).startswith("invalid")
    assert is_picture("fault.svg")


def test_explain(command):
    assert "31" in command("explain points.txt --ball l1 --direction 0 --all --plot strips.svg")
    assert is_picture("strips.svg") and "(7, 12)" in command("explain -", stdin=POINTS)


def test_plot_and_export(command):
    command(f"plot {CASE} -o a.svg")
    command("plot - --output b.svg", stdin=BROKEN, status=1)
    assert is_picture("a.svg") and is_picture("b.svg")
    command("export broken.json -o segments.csv")
    assert Path("segments.csv").read_text().startswith("x1,y1,x2,y2,")
    command("export - --output network.geojson", stdin=BROKEN)
    assert json.loads(Path("network.geojson").read_text())["type"] == "FeatureCollection"


def test_oracle(command):
    options = "--count 2 --size 8 --ball octagon --direction 1 --seed 0"
    command(
        f"oracle --output new {options} --families staircase,competing --keep-unproved --jobs 1"
    )
    for path in Path("direction").iterdir():
        old, new = mmn.load(path), mmn.load(Path("new", path.name))
        assert (new.terminals, new.length, new.optimal) == (old.terminals, old.length, True)
    command("oracle -o l1 --count 13 --size 7 --seed 3")
    assert len(os.listdir("l1")) == 13


def test_grade(command):
    command("grade l1 --time-limit 60 --jobs 2 --keep-going --report report.json", *PROGRAM)
    assert json.loads(Path("report.json").read_text())["counts"]["passed"] == 12
    line = "grade l1 --time-limit 60 --max-ratio 1 --no-shrink --failures saved --report -"
    report = json.loads(command(line, *PROGRAM, status=1))
    assert report["counts"]["too-long"] and report["max_ratio"] == "1"
    assert is_picture("saved/too-long.svg")


def test_scheduler(command):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "processes": False, "protocol": "tcp://", "host": "127.0.0.1"}
    with distributed.LocalCluster(dashboard_address="127.0.0.1:0", **options) as cluster:
        flag = f"--scheduler {cluster.scheduler_address}"
        command(f"oracle -o spread --count 2 --size 4 {flag}")
        command(f"grade spread --time-limit 60 {flag}", *PROGRAM)
    assert len(list(Path("spread").glob("*.json"))) == 2


@pytest.mark.parametrize(
    "line", ["", "solve", "solve missing.txt", "solve points.txt --method fast", "check points.txt"]
)
def test_bad_input_or_usage_exits_with_2(line, command):
    assert command(line, status=2) == ""


@pytest.mark.skipif(os.name != "posix", reason="signals and pipes as on Unix")
def test_a_closed_pipe_and_ctrl_c():
    with start("generate", "uniform", "100000") as process:
        process.stdout.close()
        assert process.wait() == 141
    with start("oracle", "-o", "long", "--count", "100000", "--size", "3") as process:
        while process.poll() is None and len(list(Path("long").glob("*.json"))) < 2:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130

"""HiGHS can be interrupted, and does no harm to the program that calls us."""

import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactmmn.solvers import highs
from tests.conftest import ROOT
from tests.solvers.grid.searches import GAPS, proved


def test_off_the_main_thread(monkeypatch):
    monkeypatch.setattr(highs, "_QUICK_ENTRIES", 0)
    with ThreadPoolExecutor(2) as pool:
        assert [result.length for result in pool.map(proved, GAPS)] == [52, 58]


INTERRUPTED = """
import json, random, sys
import exactmmn as mmn
from exactmmn.solvers.highs import Program

def announced(program, run=Program._run):
    print("solving", flush=True)
    run(program)

Program._run = announced
rng = random.Random(0)
points = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(2000)]
result = mmn.solve(points, method="optimal")
print(json.dumps([result.optimal, result.notes, mmn.check(result).valid]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_inside_the_solver_leaves_a_valid_network():
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + INTERRUPTED
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout.readline() == "solving\n"
        child.send_signal(signal.SIGINT)
        answer = json.loads(child.stdout.read())
    assert answer == [False, ["the search was interrupted"], True] and child.returncode == 0


def printed_by(script):
    """A crash of HiGHS takes the process along, so each host program gets one of its own."""
    prelude = f"import exactmmn as mmn\nPOINTS = {GAPS[1]}\n"
    command = [sys.executable, "-c", prelude + script]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_inside_a_callback_of_the_callers_own_highs():
    script = """
import highspy
host, lengths = highspy.Highs(), []
host.setOptionValue("output_flag", False)
host.setOptionValue("threads", 2)
host.setOptionValue("presolve", "off")
x, y = host.addIntegral(ub=9), host.addIntegral(ub=9)
host.addConstr(6 * x + 4 * y <= 24)
host.addConstr(x + 2 * y <= 6)
host.cbMipImprovingSolution.subscribe(
    lambda _: lengths.append(mmn.solve(POINTS, method="optimal").length)
)
host.maximize(5 * x + 4 * y)
print(round(host.getObjectiveValue()), *set(lengths))
"""
    assert printed_by(script) == ["20", "58"]


def test_in_a_thread_that_outlives_the_main_one():
    script = """
import threading

def late():
    threading.main_thread().join()
    result = mmn.solve(POINTS, method="optimal")
    print(result.length, result.optimal)

threading.Thread(target=late).start()
"""
    assert printed_by(script) == ["58", "True"]

import io
import os
import subprocess
import sys

import pytest

import exactmmn as mmn
from exactmmn import progress
from exactmmn.cli import main
from tests.conftest import ROOT


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_PAUSE_SECONDS", 0)


def written(stream, work):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        work()
    return stream.getvalue()


def left_on_screen(text):
    row = ""
    for piece in text.split("\r"):
        row = piece + row[len(piece) :]
    return row.strip(" ")


@pytest.mark.parametrize("stream", [Terminal, Notebook])
def test_status_and_count_share_one_line_that_is_wiped(stream, at_once, tmp_path):
    shown = written(stream(), lambda: mmn.solve([(0, 0), (1, 2)], method="cut"))
    assert "direction 0" in shown and not left_on_screen(shown)
    shown = written(stream(), lambda: mmn.oracle(tmp_path, count=2, size=2))
    assert "solving 1/2" in shown and not left_on_screen(shown)
    assert "\n" not in shown and "\x1b" not in shown


def test_a_file_gets_no_progress(at_once, tmp_path):
    arguments = ["oracle", "-o", str(tmp_path), "--count", "2", "--size", "2"]
    assert written(io.StringIO(), lambda: main(arguments)) == ""


def test_quick_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 3600)
    assert written(Terminal(), lambda: mmn.solve([(0, 0), (1, 2)])) == ""


def test_the_headline_stays_and_clear_makes_room(at_once):
    def work():
        with progress.showing():
            progress.headline("gap 1%")
            progress.status("round 2")
            progress.clear()
            assert not left_on_screen(sys.stderr.getvalue())
            progress.status("x" * 500)
            assert left_on_screen(sys.stderr.getvalue()) == "gap 1%; ".ljust(99, "x")

    assert "gap 1%; round 2" in written(Terminal(), work)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_of_unknown_size_and_no_trace_in_the_process():
    code = """
import multiprocessing, threading
from exactmmn import progress
progress._QUIET_SECONDS = 0
with progress.showing():
    progress.status("working")
assert threading.active_count() == 1
multiprocessing.set_start_method("spawn")
"""
    ours, theirs = os.openpty()
    with open(ours, "rb", buffering=0) as screen, open(theirs, "wb") as terminal:
        subprocess.run([sys.executable, "-c", code], stderr=terminal, cwd=ROOT, check=True)
        terminal.write(b"end")
        terminal.flush()
        assert b"working" in screen.read(4096)

"""A signal that ends the process during a write leaves the old file, and nothing else."""

import signal
import subprocess
import sys

import pytest

from exactmmn.files.atomic import atomic_write

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no such signals")

WRITER = """
import os, sys
from exactmmn.files.atomic import atomic_write
with atomic_write(sys.argv[1]) as outer, atomic_write(sys.argv[1] + "2"):
    outer.write(b"new")
    os.kill(os.getpid(), int(sys.argv[2]))
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_no_draft_is_left(tmp_path, name):
    (path := tmp_path / "result").write_text("old")
    number = getattr(signal, name)
    ended = subprocess.run(
        [sys.executable, "-c", WRITER, path, str(int(number))],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # nohup would hand down another
    )
    assert ended.returncode == -number
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@pytest.mark.parametrize("handler", [signal.SIG_DFL, print])
def test_the_handler_of_the_program_stays(tmp_path, handler):
    before = signal.signal(signal.SIGTERM, handler)
    try:
        with atomic_write(tmp_path / "result"):
            assert (signal.getsignal(signal.SIGTERM) is print) == (handler is print)
        assert signal.getsignal(signal.SIGTERM) == handler
    finally:
        signal.signal(signal.SIGTERM, before)

import io
import runpy
import shutil
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a copy of `stored/`."""
    shutil.copytree(Path(__file__).parent / "stored", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(capsys, monkeypatch):
    """`python -m exactmmn` in this process. It asserts the status, and returns standard output."""

    def run(line, *more, status=0, stdin=""):
        monkeypatch.setattr(sys, "argv", ["exactmmn", *line.split(), *more])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as ended:
            runpy.run_module("exactmmn", run_name="__main__")
        printed = capsys.readouterr()
        assert ended.value.code == status, printed
        assert status != 2 or printed.err
        return printed.out

    return run

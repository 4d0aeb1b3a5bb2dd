"""Saving harms no file: it is whole or absent, and keeps to the permissions that it finds."""

import json
import os
import stat
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from exactmmn.errors import InputError
from exactmmn.files.atomic import atomic_write, require_writable

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")


def write(path, data=b"new"):
    with atomic_write(path) as stream:
        stream.write(data)


@contextmanager
def unprivileged():
    is_root = os.geteuid() == 0
    if is_root:
        os.seteuid(65534)
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)


def test_a_failure_leaves_the_old_file_and_no_draft(tmp_path):
    write(tmp_path / "f", b"old")
    require_writable(tmp_path / "other")
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "f") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {"f": b"old"}


@pytest.mark.parametrize("action", [write, require_writable])
def test_a_read_only_file_is_kept(tmp_path, action):
    write(tmp_path / "f", b"old")
    (tmp_path / "f").chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        action(tmp_path / "f")
    assert (tmp_path / "f").read_bytes() == b"old"


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_the_draft_is_as_private_as_the_file(tmp_path, mode):
    write(tmp_path / "f")
    (tmp_path / "f").chmod(mode)
    (tmp_path / "link").symlink_to("f")
    with atomic_write(tmp_path / "link") as stream:
        assert stat.S_IMODE(os.fstat(stream.fileno()).st_mode) == mode
    assert stat.S_IMODE((tmp_path / "f").stat().st_mode) == mode
    assert (tmp_path / "link").is_symlink()


def test_places_that_cannot_take_a_file():
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o555)
        for path, cause in [
            (f"{name}/f", "denied"),
            (name, "is a folder"),
            (f"{name}/no/f", "folder does not exist"),
            ("", "no name"),
        ]:
            with unprivileged(), pytest.raises(InputError, match=cause):
                require_writable(path)


def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with open(tmp_path / "log", "wb", buffering=0) as log:
        log.write(b"before ")
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        write(tmp_path / "link")
        log.write(b" after")
    assert (tmp_path / "log").read_bytes() == b"before new after"


def test_output_to_dev_stdout_is_appended(tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "ab") as log:
        command = [sys.executable, "-m", "exactmmn", "solve", "-", "-o", "/dev/stdout"]
        subprocess.run(command, input=b"0 0\n1 2", stdout=log, check=True)
    first, rest = (tmp_path / "log").read_text().split("\n", 1)
    assert first == "earlier" and json.loads(rest)["length"] == "3"

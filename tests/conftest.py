import logging
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def tsplib():
    """The folder of TSPLIB files, which are not part of this project."""
    folder = Path(os.environ.get("TSPLIB", ROOT.parent / "shared" / "tsplib"))
    if not folder.is_dir():
        pytest.skip("set TSPLIB to a folder of TSPLIB files")
    return folder


@pytest.fixture(scope="session")
def nets():
    """The folder of files of nets, which are not part of this project."""
    folder = Path(os.environ.get("NETS", ROOT.parent / "shared" / "nets"))
    if not folder.is_dir():
        pytest.skip("set NETS to a folder of files of nets")
    return folder


class _Setbacks(logging.Handler):
    """A search's proposal that exact arithmetic refuses would otherwise pass for a hard case."""

    def emit(self, record):
        pytest.fail(record.getMessage())


logging.getLogger("exactmmn.search").addHandler(_Setbacks())
logging.getLogger("exactmmn.search").setLevel(logging.INFO)

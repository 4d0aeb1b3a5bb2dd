import logging
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


def _public_data(name):
    """A folder of files that are not part of this project."""
    folder = Path(os.environ.get(name.upper(), ROOT.parent / "shared" / name))
    if not folder.is_dir():
        pytest.skip(f"set {name.upper()} to a folder of such files")
    return folder


@pytest.fixture(scope="session")
def tsplib():
    return _public_data("tsplib")


@pytest.fixture(scope="session")
def nets():
    return _public_data("nets")


class _Setbacks(logging.Handler):
    """A search's proposal that exact arithmetic refuses would otherwise pass for a hard case."""

    def emit(self, record):
        pytest.fail(record.getMessage())


logging.getLogger("exactmmn.search").addHandler(_Setbacks())
logging.getLogger("exactmmn.search").setLevel(logging.INFO)

import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def stored(folder):
    shutil.copytree(Path(__file__).parent / "stored", folder, dirs_exist_ok=True)

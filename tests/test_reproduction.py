"""examples/reproduce_paper.py writes every figure, in fonts that a publisher takes."""

import os
import subprocess
import sys

from tests.conftest import ROOT


def test_the_paper_is_reproduced(tmp_path):
    command = [sys.executable, ROOT / "examples" / "reproduce_paper.py", "--quick", "-o", tmp_path]
    subprocess.run(command, check=True, env={**os.environ, "PYTHONPATH": str(ROOT)})
    tables = (tmp_path / "tables.md").read_text("utf-8")
    assert "| 31 | 28 |" in tables and "| 64 | 62 | 65 | 63 | 60 |" in tables
    assert "does not show that the optimum is unique" in tables
    assert "| cut | all directions |" in tables
    figures = [f"figure{number}" for number in range(1, 6)] + ["ratios", "running"]
    for kind in "png", "pdf":
        assert sorted(path.stem.split("-")[0] for path in tmp_path.glob(f"*.{kind}")) == figures
    for path in tmp_path.glob("*.pdf"):
        assert b"/CIDFontType2" in path.read_bytes() and b"/Type3" not in path.read_bytes()

"""The verified checker against `exactmmn check`, in CPU seconds of whole processes.

python -m benchmarks.verified PATH ...

A result file gets a row of times. A folder of `exactmmn oracle` gets a count of its verified cases.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import exactmmn as mmn
from benchmarks.processes import header, row
from exactmmn.witness.writing import witness

VERIFY = Path(__file__).parent.parent / "proofs" / "coq" / "mmn-verify"
LIBRARY = sys.executable, "-m", "exactmmn"


def cpu_seconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    quiet = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # its idle threads would count as work
    subprocess.run(command, stdout=subprocess.DEVNULL, env=quiet, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_files(paths: list[Path], hints: Path) -> None:
    header("file", "terminals", "proves", "`check`", "`witness`", "`mmn-verify`", "ratio", "MB")
    for path in paths:
        try:
            write = cpu_seconds(*LIBRARY, "witness", path, "-o", hints)
        except subprocess.CalledProcessError as error:
            if error.returncode != 2:
                raise
            continue  # the command has said why it does not cover the file
        check = cpu_seconds(*LIBRARY, "check", path)
        verify = cpu_seconds(VERIFY, path, hints)
        result = mmn.load(path)
        figures = check, write, verify, verify / check, hints.stat().st_size / 1e6
        claim = "the optimum" if result.optimal else "a bound"
        row(path.stem, len(result.terminals), claim, *(f"{figure:.2f}" for figure in figures))


def count_cases(folders: list[Path], hints: Path) -> bool:
    """Whether every case is verified."""
    header("folder", "cases", "verified", "of them optimal", "not covered")
    failed = 0
    for folder in folders:
        seen = Counter[str]()
        for path in sorted(folder.glob("case-*.json")):
            seen["cases"] += 1
            try:
                hints.write_text(witness(mmn.load(path)))
            except mmn.InputError:
                seen["not covered"] += 1
                continue
            done = subprocess.run([VERIFY, path, hints], capture_output=True, text=True)
            seen["verified"] += done.returncode == 0
            seen["optimal"] += done.stdout.endswith("optimal\n")
            if done.returncode:
                failed += 1
                print(f"{path}: {done.stdout}{done.stderr}", end="", file=sys.stderr)
        row(folder.name, *(seen[key] for key in ("cases", "verified", "optimal", "not covered")))
    return not failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
    paths = parser.parse_args().paths
    with tempfile.TemporaryDirectory() as scratch:
        hints = Path(scratch) / "witness"
        if files := [path for path in paths if not path.is_dir()]:
            time_files(files, hints)
        folders = [path for path in paths if path.is_dir()]
        return 0 if not folders or count_cases(folders, hints) else 1


if __name__ == "__main__":
    sys.exit(main())

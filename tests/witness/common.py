"""Running mmn-verify, which `make -C proofs/coq` builds."""

import json
import re
import subprocess
from functools import cache

import pytest

import exactmmn as mmn
from exactmmn.witness.writing import witness
from tests.common import KNOWN
from tests.conftest import ROOT

PROOF = ROOT / "proofs" / "coq"
BINARY = PROOF / "mmn-verify"
needs_binary = pytest.mark.skipif(not BINARY.exists(), reason="run make -C proofs/coq")


class Verifier:
    def __init__(self, folder):
        self.result, self.witness = folder / "result.json", folder / "witness"

    def __call__(self, result, hints=None):
        """The status and all that is printed. The result is a Result, a mapping or a text."""
        if isinstance(result, mmn.Result):
            result, hints = result.to_json(), witness(result) if hints is None else hints
        self.result.write_text(result if isinstance(result, str) else json.dumps(result), "utf-8")
        self.witness.write_text(hints, "utf-8")
        done = subprocess.run(
            [BINARY, self.result, self.witness], capture_output=True, text=True, timeout=60
        )
        return done.returncode, done.stdout + done.stderr


@cache
def solved(ball, family="uniform", seed=0, size=6):
    return mmn.solve(mmn.generate(family, size, ball, seed=seed), ball, "optimal")


def sample(name):
    return mmn.load(ROOT / "tests" / "samples" / f"exactmmn-1-{name}.json")


@cache
def branching_prices():
    return mmn.solve(KNOWN["l1"][-1]["points"], method="optimal")


def branching_tiles():
    """Stored, so that it has a tree whatever the search becomes."""
    return mmn.load(ROOT / "tests" / "witness" / "branching-tiles.json")


def assert_agree(verify, result):
    report, (status, printed) = mmn.check(result), verify(result)
    assert report.valid and status == 0, printed
    lines = {line[:13].strip(): line[13:] for line in printed.splitlines()[1:]}
    said = mmn.solve([(lines["length"], lines.get("lower bound", 0))]).terminals[0]
    assert said == (report.length, report.lower_bound or 0)
    assert ("quality" in lines) == report.optimal


def assert_refused(verify, forged, hints, reason):
    assert not mmn.check(forged).valid
    status, printed = verify(forged, hints)
    assert status == 1 and printed.startswith("not proved") and reason in printed, printed


def paths(hints):
    return re.split("prices|potentials|flows", hints)[0]


def bound(hints):
    return hints.removeprefix(paths(hints))

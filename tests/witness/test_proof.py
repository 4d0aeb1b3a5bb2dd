"""The statement stays short and plain, and the build refuses a proof that assumes more."""

import re
import shutil
import subprocess

import pytest

from tests.witness.common import PROOF, needs_binary


def test_the_statement_fits_on_a_screen_and_speaks_of_the_problem_alone():
    text = (PROOF / "Statement.v").read_text()
    assert len(text.splitlines()) <= 115
    assert re.findall("Require.*", text) == ["Require Import Reals List."]
    assert not re.findall("grid|frame|strip|certificate", text, re.I)


def test_nothing_is_assumed_and_only_main_maps_to_ocaml():
    sources = {path.name: path.read_text() for path in PROOF.glob("*.v")}
    assumes = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b"
    assert [name for name, text in sources.items() if re.search(assumes, text)] == []
    assert [name for name, text in sources.items() if "Extract" in text] == ["Main.v"]


@needs_binary
@pytest.mark.skipif(not shutil.which("coqc"), reason="install Coq")
def test_an_admitted_lemma_fails_the_build(tmp_path):
    copy = shutil.copytree(PROOF, tmp_path / "coq")
    main = (copy / "Main.v").read_text()
    main = main.replace("Theorem ", "Lemma taken_on_trust : True. Admitted.\nTheorem ")
    (copy / "Main.v").write_text(main.replace("Proof. ", "Proof. destruct taken_on_trust. "))
    done = subprocess.run(["make", "mmn-verify"], cwd=copy, capture_output=True, text=True)
    assert done.returncode and "beyond the axioms of the reals" in done.stderr
    assert "\ntaken_on_trust\n" in done.stdout and not (copy / "mmn-verify").exists()

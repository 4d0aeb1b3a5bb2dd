"""Picture files are the same each time, and leave the caller's matplotlib alone."""

import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import exactmmn as mmn
from exactmmn.cli import main
from tests.pictures.subjects import POINTS, false_claim, network


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF"), ("tex", b"% ")]
)
def test_files_depend_on_neither_clock_nor_style(suffix, start, tmp_path, monkeypatch):
    first, second = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    mmn.plot(network(), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True}):
        mmn.plot(network(), second)
        assert matplotlib.rcParams["axes.grid"]
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()


def test_matplotlib_is_loaded_late_and_pyplot_never(tmp_path):
    script = """if True:
        import sys, exactmmn as mmn
        mmn.plot(mmn.Ball("l1"), "a.tex")
        assert "matplotlib" not in sys.modules
        mmn.plot(mmn.Ball("l1"), "a.svg")
        assert "matplotlib.pyplot" not in sys.modules"""
    root = mmn.__path__[0] + "/.."
    script = f"import sys; sys.path.insert(0, {root!r})\n{script}"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 0), (2, 5)], [(0, 1), (1, 0)]])
def test_degenerate_subjects_draw_themselves(points):
    for subject in network(points), mmn.explain(points):
        assert ElementTree.fromstring(subject._repr_svg_()).tag.endswith("svg")


@pytest.mark.skipif(not shutil.which("kpsewhich"), reason="needs TeX")
def test_tikz_compiles(tmp_path):
    if subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode:
        pytest.skip("needs TikZ")
    far = network([(10**200 + x, y) for x, y in POINTS])
    unserved = mmn.check(mmn.Result("l1", [(0, 0), (1, 1), (90, 90)], []))
    subjects = [far, unserved, false_claim(), mmn.explain(POINTS)]
    for index, subject in enumerate(subjects):
        mmn.plot(subject, tmp_path / f"{index}.tex")
    body = "".join(rf"\input{{{index}}}\par" for index in range(len(subjects)))
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "paper.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


def test_bad_requests(tmp_path):
    for subject, path, ax in [
        (network(), tmp_path / "a.jpg", None),
        (network(), tmp_path / "no" / "a.tex", None),
        (network(), None, "axes"),
        (POINTS, tmp_path / "a.svg", None),
    ]:
        with pytest.raises(mmn.InputError):
            mmn.plot(subject, path, ax=ax)
    assert not list(tmp_path.iterdir())


def test_the_command_draws_a_fault_and_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    network().save("good.json")
    mmn.Result("l1", POINTS, []).save("bad.json")
    assert main(["plot", "good.json", "-o", "good.tex"]) == 0
    assert main(["plot", "good.json", "-o", "good.json"]) == 2
    assert main(["plot", "bad.json", "-o", "bad.tex"]) == 1
    assert "no shortest path" in capsys.readouterr().err
    assert "No shortest path" in (tmp_path / "bad.tex").read_text()


def test_threads_leave_the_settings_alone(tmp_path):
    ball = mmn.Ball("l1")
    mmn.plot(ball, tmp_path / "alone.svg")
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True, "pdf.fonttype": 3}):
        before = dict(matplotlib.rcParams.copy())
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda i: mmn.plot(ball, tmp_path / f"{i}.svg"), range(6)))
        assert dict(matplotlib.rcParams.copy()) == before
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1


def test_a_setting_made_meanwhile_is_kept(monkeypatch, tmp_path):
    def savefig(*_, **__):
        matplotlib.rcParams.update({"font.size": 17, "lines.linewidth": 9})

    monkeypatch.setattr(Figure, "savefig", savefig)
    with matplotlib.rc_context({"font.size": 30}):
        mmn.plot(mmn.Ball("l1"), tmp_path / "a.svg")
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["lines.linewidth"]) == (17, 9)


def test_tikz_warns_long_before_pdftex_runs_out_of_memory(tmp_path):
    """80,000 dots exhaust it. The warning comes at well under half of that."""
    dots = np.column_stack([np.arange(31_000), np.arange(31_000) % 97])
    with pytest.warns(mmn.InputWarning, match="TeX's memory") as caught:
        mmn.plot(mmn.Result("l1", dots, []), tmp_path / "a.tex")
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        mmn.plot(mmn.Result("l1", dots[:1000], []), tmp_path / "a.tex")

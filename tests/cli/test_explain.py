"""The command `explain`, and the flag `--labels`."""

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from tests.conftest import ROOT

NINE = ["explain", str(ROOT / "examples" / "nine.txt"), "--ball", "hexagon", "--direction", "0"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_completion_is_printed_drawn_and_saved(folder, capsys):
    assert main([*NINE, "--completion", "left", "--plot", "a.tex", "-o", "a.json"]) == 0
    assert "the left side network: 1" in capsys.readouterr().out
    assert "the left completion, length 65" in (folder / "a.tex").read_text()
    report = mmn.check("a.json")
    assert (report.valid, report.length, report.lower_bound) == (True, 65, 60)


def test_a_long_table_is_cut_short_unless_all_is_asked_for(folder, capsys):
    (folder / "p.txt").write_text(
        "0 0\n1 30\n30 1\n" + "".join(f"{i} {30 - i}\n" for i in range(2, 29))
    )
    for flags, is_cut in ([], True), (["--all"], False):
        assert main(["explain", "p.txt", "--completion", "lower", "--table", "1", *flags]) == 0
        assert ("--all prints the whole table" in capsys.readouterr().out) == is_cut


def test_the_pairs_are_listed(capsys):
    assert main([*NINE, "--step", "pairs"]) == 0
    assert "pairs of F_0: 18" in capsys.readouterr().out


def test_a_repeated_point_shifts_no_name(folder):
    (folder / "p.txt").write_text("0 0\n0 0\n5 7\n")
    (folder / "names.txt").write_bytes(b"\xef\xbb\xbfAsh\r\nBirch\r\nCedar\r\n\r\n")
    assert main(["explain", "p.txt", "--plot", "a.tex", "--labels", "names.txt"]) == 0
    text = (folder / "a.tex").read_text()
    assert "{Ash}" in text and "Birch" not in text and "{Cedar}" in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--table", "3"], "staircases 1 to 2"),
        (["--table", "0"], "staircases 1 to 2"),
        (["--step", "strips"], "add --plot"),
        (["--labels", "numbers"], "add --plot"),
        (["--labels", "number", "--plot", "a.tex"], "numbers, names, coordinates or a file"),
        (["--root", "1"], "serve all pairs"),
        (["--pairs", "pairs.txt"], "serve all pairs"),
        (["--labels", NINE[1], "--plot", "a.tex"], "10 names for 9 points"),
        (["-o", "a.svg"], "ends in .json"),
    ],
)
def test_bad_requests_write_nothing(flags, cause, folder, capsys):
    assert main([*NINE, *flags]) == 2
    assert cause in capsys.readouterr().err and not list(folder.iterdir())

"""`--root`, `--pairs` and `--bend`."""

from pathlib import Path

import pytest

import exactmmn as mmn
from exactmmn.cli import main

PINS = "name,x,y\ndriver,0,0\ntwin,0,0\na,4,1\nb,2,5\nagain,4,1\nc,-3,2\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("pins.csv").write_text(PINS)
    Path("pairs.txt").write_text("4 again\nc b\n3 4\n")
    Path("empty.txt").write_text("# none\n")

    def run(line, status=0):
        assert main(line.split()) == status
        printed = capsys.readouterr()
        return printed.err if status == 2 else printed.out

    return run


def test_a_number_counts_the_repeats_before_and_after_saving(run):
    assert '"b" at (2, 5)' in run("solve pins.csv --root 4 -o tree.json")
    for which in "4", "b":
        assert run(f"check tree.json --root {which}").startswith('valid [the root "b" at (2, 5)')
    run("export tree.json -o segments.csv")
    run("check segments.csv --terminals pins.csv --root 4")
    assert "no shortest path" in run("check segments.csv --terminals pins.csv", 1)
    run("export tree.json --parents -o tree.csv")
    assert Path("tree.csv").read_text().splitlines()[3] == "2,2,5,-1,1,2,5"


def test_numbers_count_in_the_terminals_that_are_given(run):
    run("solve pins.csv --root b -o tree.json")
    Path("other.txt").write_text("2 5\n-3 2\n4 1\n0 0\n")
    printed = run("check tree.json --terminals other.txt --root 1", 1)
    assert "[the root (2, 5)" in printed and "not checked" not in printed


def test_a_trees_root_is_its_source(run):
    Path("a.tree").write_text("Tree 0 n 2\n0 3 4 -1\n1 3 9 0\n")
    assert run("check a.tree --root source").startswith("valid [the root (3, 4)")


def test_pairs(run):
    assert "2 chosen pairs" in run("solve pins.csv --pairs pairs.txt --method optimal -o r.json")
    assert mmn.load("r.json").length == 11  # the pairs share the 3 below b
    assert "optimal" in run("check r.json --plain") and "optimal" in run(
        "check r.json --pairs pairs.txt"
    )


def test_the_source_of_a_net(run):
    Path("a.nets").write_text("Net n 2\np 0 0\nq 0 0\nr 3 4\ns 5 1\n")
    run("solve a.nets --root source -o r.json")
    assert mmn.load("r.json").root == (3, 4) and run("check r.json --root source")


def test_a_proved_gap_is_one_figure(run):
    Path("star.txt").write_text("0 0 4 1\n0 0 2 5\n0 0 -3 2\n")
    line = "check star.txt --terminals pins.csv --root driver"
    assert "--bend" in run(line, 1)
    printed = run(f"{line} --bend --gap")
    assert "length       15\noptimum      13\nquality      ≈ 15.38% longer" in printed


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--root 7", "from 1 to 6"),
        ("--root 0", "from 1 to 6"),
        ("--root nobody", "no point is named"),
        ("--root source", "only a file of nets"),
        ("--pairs empty.txt", "no pairs"),
        ("--root 1 --pairs pairs.txt", "not both"),
        ("--root 1 --direction 0", "a direction cannot go with a root"),
        ("--root 1 --method paper", "use best or optimal"),
        ("--pairs pairs.txt -o pairs.txt", "is the file of pairs"),
    ],
)
def test_bad_input(flags, message, run):
    assert message in run(f"solve pins.csv {flags}", 2)


def test_a_real_net_and_another_programs_tree(nets, run):
    Path("nets").symlink_to(nets)
    run("solve nets/gcd.nets --instance 1 --root source --method optimal -o clock.json")
    assert "length       327\nlower bound  327" in run("check clock.json")
    assert "optimum      241" in run("check nets/RSA_toy1.tree --bend --gap")

"""What `solve` tells its caller: what it read, and that it was interrupted."""

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.cli import solve as command
from exactmmn.solvers import optimal

OPEN_GAP = [(0, 0), (5, 1), (2, 7), (9, 4), (6, 8)]


@pytest.fixture
def ctrl_c(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(optimal, "show_standing", interrupt)


@pytest.fixture
def points(tmp_path):
    (tmp_path / "p").write_text("".join(f"{x} {y}\n" for x, y in OPEN_GAP))
    return str(tmp_path / "p")


def test_ctrl_c_warns_or_raises(ctrl_c):
    with pytest.warns(mmn.InputWarning, match="interrupted") as caught:
        result = mmn.solve(OPEN_GAP, "hexagon", "optimal")
    assert mmn.check(result) and not result.optimal and caught[0].filename == __file__
    with pytest.raises(KeyboardInterrupt):
        mmn.solve(OPEN_GAP, "hexagon", "optimal", raise_on_interrupt=True)


@pytest.mark.filterwarnings("default")
def test_ctrl_c_saves_the_network_and_exits_with_130(ctrl_c, points, tmp_path, capsys):
    flags = ["--ball", "hexagon", "--method", "optimal", "-o", str(tmp_path / "r.json")]
    assert main(["solve", points, *flags]) == 130
    assert mmn.check(tmp_path / "r.json")
    assert "warning: the search was interrupted" in capsys.readouterr().err


def test_an_unwritable_output_is_refused_before_the_work(points, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(command, "solve", None)
    (tmp_path / "r.json").touch(0o444)
    assert main(["solve", points, "-o", str(tmp_path / "r.json")]) == 2
    assert "read-only" in capsys.readouterr().err


def test_a_direction_is_named_by_its_vectors(points, capsys):
    assert main(["solve", points, "--ball", "1,0 1,1 0,1", "--direction", "2"]) == 0
    verdict = capsys.readouterr().out.splitlines()[-1]
    assert "valid" in verdict and "direction 2 alone, between (0, 1) and (-1, 0)" in verdict


def test_the_summary_says_what_was_read(tmp_path, capsys):
    (tmp_path / "p").write_text("Board\nnet;Y;X\na;0;0\n# moved\nb;1;2\nc;1;2\n")
    assert main(["solve", str(tmp_path / "p"), "--method", "paper"]) == 0
    printed = capsys.readouterr().out
    assert printed.splitlines()[0] == (
        'read         a table with semicolons; x is column 3 "X", y is column 2 "Y"; '
        "2 lines skipped; 1 repeated point merged"
    )
    assert "Theorem 5.1" in printed

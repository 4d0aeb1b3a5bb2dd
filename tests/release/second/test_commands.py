"""The command `witness`, and the flags that the others gained."""

import json
from pathlib import Path

import pytest

import exactmmn as mmn

STAIRS = "0 2\n2 0\n3 9\n9 3\n5 7\n7 5\n"


@pytest.fixture(autouse=True)
def files(folder):
    Path("points.txt").write_text(STAIRS)
    Path("ends.txt").write_text("0 0\n2 1\n")
    Path("square.txt").write_text("0 0 2 0\n2 0 2 1\n2 1 0 1\n0 1 0 0\n")


def test_witness(command):
    command("witness tiles/case-000000-uniform.json -o a.witness")
    command("witness - --output b.witness", stdin=Path("l1/case-000001-ties.json").read_text())
    assert all(Path(f"{name}.witness").read_text().startswith("exactmmn-witness/") for name in "ab")
    broken = mmn.Result("l1", [(0, 0), (2, 1)], [], length=0).to_json()
    command("witness - -o c.witness", stdin=broken, status=1)


def test_skip_and_comments(command):
    Path("odd.txt").write_text("7 7\n@ 8 8\n0 0\n2 1\n")
    flags = "--skip 1 --comments @"
    assert len(json.loads(command(f"solve odd.txt {flags} -o -"))["terminals"]) == 2
    assert "(2, 1)" in command(f"explain odd.txt {flags}")
    command(f"check square.txt --terminals odd.txt {flags}")


def test_check_of_another_programs_network(command):
    line = "check square.txt --terminals ends.txt"
    assert "100%" in command(f"{line} --ball l1 --gap --time-limit 60 -o saved.json")
    assert (mmn.load("saved.json").length, mmn.check("saved.json").lower_bound) == (6, 3)
    command(f"{line} --ball hexagon", status=1)
    command("check - --terminals ends.txt --direction 1", stdin="5 5 5 6\n")
    rounded = "0 0 2 1e-12\n2 0 2 1\n"
    command("check - --terminals ends.txt", stdin=rounded, status=1)
    line = "check - --terminals ends.txt --tolerance 1e-9 --output repaired.json"
    assert command(line, stdin=rounded).startswith("valid after repair")
    assert mmn.check("repaired.json").length == 3


def test_reading_flags_of_check(command):
    Path("table.csv").write_bytes("имя;u;v\nA;0;0\nB;1,0;2\n".encode("cp1251"))
    command(
        "check square.txt --terminals table.csv --columns v,u --decimal comma --encoding cp1251"
    )
    Path("two.txt").write_text("2\n2\n9 9\n8 8\n2\n0 0\n2 1\n")
    command("check square.txt --terminals two.txt --instance 2")


def test_labels_and_the_page(command):
    Path("names.txt").write_text("alpha\nb\nc\nd\ne\nf\n")
    command("solve points.txt -o r.json --plot a.tex --labels names.txt")
    command("check r.json --plot b.tex --labels names.txt")
    assert "alpha" in Path("a.tex").read_text() and "alpha" in Path("b.tex").read_text()
    command("plot r.json -o page.html --labels numbers")
    command("explain points.txt --plot steps.html --labels coordinates")
    assert all("<script" in Path(f"{name}.html").read_text("utf-8") for name in ("page", "steps"))


def test_explain(command):
    line = "explain points.txt --direction 0 --completion lower"
    command(f"{line} --step side --plot side.tex --output lower.json")
    assert (
        mmn.check("lower.json").length
        == mmn.explain(mmn.read_points("points.txt")).completions["lower"]
    )
    assert "(5, 7)" in command(f"{line} --table 1") and Path("side.tex").is_file()
    command("explain points.txt -o shortest.json")
    assert mmn.check("shortest.json")

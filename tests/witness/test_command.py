"""`exactmmn witness` and `write_witness`, which need no Coq."""

import io
import json

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.witness.writing import witness
from tests.common import document
from tests.witness.common import branching_tiles

CORNER = document(mmn.solve([(0, 0), (4, 2)]))


@pytest.fixture
def run(tmp_path, capsys):
    def run(result, output="witness"):
        (tmp_path / "result.json").write_text(json.dumps(result))
        status = main(["witness", str(tmp_path / "result.json"), "-o", str(tmp_path / output)])
        assert json.loads((tmp_path / "result.json").read_text()) == result
        assert (tmp_path / "witness").exists() == (status == 0)
        return status, "".join(capsys.readouterr())

    return run


def test_it_writes_the_witness(run, tmp_path):
    assert run(document(branching_tiles())) == (0, "")
    text = (tmp_path / "witness").read_text()
    assert text == witness(branching_tiles())
    assert text.startswith("exactmmn-witness/2\n") and text.count("cases") == 3


def test_python_writes_the_same_from_a_result_a_file_or_a_mapping(tmp_path):
    result, path = branching_tiles(), tmp_path / "witness"
    result.save(file := tmp_path / "result.json")
    for source in result, file, str(file), io.StringIO(result.to_json()), document(result):
        mmn.write_witness(source, path)
        assert path.read_text() == witness(result)
        path.unlink()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({**CORNER, "length": "7"}, "invalid result.*length is stated as 7"),
        ({**CORNER, "ball": "l1"}, "vertex by vertex"),
        ([(0, 0), (1, 1)], "expected a result"),
        ("missing.json", "missing.json"),
    ],
)
def test_python_raises_and_writes_nothing(tmp_path, source, cause):
    with pytest.raises(mmn.InputError, match=cause):
        mmn.write_witness(source, tmp_path / "witness")
    assert not list(tmp_path.iterdir())


def test_a_false_claim_exits_with_1(run):
    status, printed = run({**CORNER, "length": "7"})
    assert status == 1 and "length is stated as 7" in printed


def test_it_keeps_the_result_file(run):
    status, printed = run(CORNER, "result.json")
    assert status == 2 and "it is the result file" in printed


@pytest.mark.parametrize(
    ("result", "cause"),
    [
        (lambda: document(mmn.solve([(0, 0), (4, 1)], "regular:10", "paper")), "a + b*sqrt(d)"),
        (lambda: document(mmn.solve([(0, 0), ("sqrt(3)", 0)], "octagon")), "two square roots"),
        (lambda: {**CORNER, "length": None}, "no length"),
        (lambda: {**CORNER, "segments": CORNER["segments"] * 2}, "overlap"),
        (lambda: {**CORNER, "ball": "l1"}, "vertex by vertex"),
        (lambda: {**CORNER, "ball": CORNER["ball"][::-1]}, "vertex by vertex"),
    ],
)
def test_what_is_not_covered_exits_with_2(run, result, cause):
    status, printed = run(result())
    assert status == 2 and "does not cover" in printed and cause in printed

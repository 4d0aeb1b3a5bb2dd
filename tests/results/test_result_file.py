import dataclasses
import io
import json
import os
import pickle
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import exactmmn as mmn
from exactmmn.checker import verify
from exactmmn.results import writing as result_text
from tests.common import balls, document, tied_points

SAMPLES = sorted((Path(__file__).parents[1] / "samples").glob("exactmmn-*.json"))
MINIMAL = '{"ball": "l1", "terminals": [[0, 0], [0.1, 0]], "segments": [[[1e-1, 0], [0, 0]]]%s}'


def load(text):
    return mmn.load(io.StringIO(text))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_stored_files_open_whole_and_check(path):
    result = mmn.load(path)
    assert document(result) == json.loads(path.read_text())
    assert mmn.check(result).optimal == result.optimal and mmn.check(result).valid


def test_the_samples_hold_every_part_of_a_certificate():
    parts = {part for path in SAMPLES for part in mmn.load(path).certificate}
    assert parts == set(verify.PARTS)


@settings(max_examples=40)
@given(balls, tied_points())
def test_a_round_trip_in_any_layout(ball, points):
    result = mmn.solve([(mpq(x, 3) - 1, y * 10**17) for x, y in points], ball, "cut")
    text = result.to_json()
    for layout in text, text.replace("\n", "\r\n"), json.dumps(json.loads(text), indent=2):
        assert load(layout) == result and load(layout).to_json() == text
    assert pickle.loads(pickle.dumps(result)) == result


def test_numbers_longer_than_python_prints():
    result = mmn.solve([(0, 0), ("1e5000", "1e-5000")])
    assert load(result.to_json()).length == mpq(10) ** 5000 + mpq(10) ** -5000


def test_plain_json_numbers_are_read_as_written():
    assert mmn.check(load(MINIMAL % ', "length": 0.1')).length == mpq(1, 10)
    assert not mmn.check(load(MINIMAL % ', "length": 0.10000000000000000001'))


def test_a_whole_number_may_have_a_point():
    assert load(MINIMAL % ', "direction": 1.0').direction == 1


def test_other_keys_are_kept():
    result = load(MINIMAL % ', "time": {"seconds": 1.10, "runs": [1, 2e0]}, "notes": ["ü"]')
    assert '"time": {"seconds": 1.10, "runs": [1, 2e0]}' in result.to_json()
    assert load(result.to_json()).notes == ("ü",)


def test_a_list_nested_elsewhere_is_not_taken_for_the_segments():
    decoy = ', "other": {\n  "segments": [\n    [["0", "0"], ["5", "5"]]\n  ]}'
    assert load(MINIMAL % decoy).segments == [((mpq(1, 10), 0), (0, 0))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("[]", "JSON object"),
        ('{"ball": "l1", "terminals": [[0, 0]]}', '"segments" is missing'),
        ('{"ball": "l1", "terminals": [], "segments": []}', "no terminals"),
        ('{"ball": "l1", "terminals": [[0]], "segments": []}', "terminal 0"),
        ('{"ball": "l1", "terminals": [[0, 0]], "segments": [[0, 0, 1, 1]]}', "segment 0"),
        (MINIMAL % ', "format": "exactmmn/3"', "exactmmn/3"),
        (MINIMAL % ', "ball": "linf"', "twice"),
        (MINIMAL % ', "length": NaN', "finite"),
        (MINIMAL % ', "length": "__import__(1)"', "length"),
        (MINIMAL % ', "length": 1e999999999', "limit"),
        (MINIMAL % ', "optimal": "yes"', "true or false"),
        (MINIMAL % ', "direction": 2', "direction"),
        (MINIMAL % ', "certificate": []', "object"),
        pytest.param(MINIMAL % (', "x": ' + "[" * 10**5), "nesting", id="deep"),
    ],
)
def test_unreadable_results(text, message):
    with pytest.raises(mmn.InputError, match=message):
        load(text)


def test_short_texts_for_long_numbers_are_refused_at_the_first():
    with pytest.raises(mmn.InputError, match="terminal 0: .* limit"):
        mmn.Result("l1", [(f"9**400000+{i}", "0") for i in range(2000)], [])
    with pytest.raises(mmn.InputError, match="line 1: .* limit"):
        mmn.read_points(io.StringIO("".join(f"9**10000+{i} 0\n" for i in range(60_000))))


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    result, path = mmn.solve([(0, 0), (1, 1)]), tmp_path / "result.json"
    result.save(path)

    def fail(_):
        yield "{"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(result_text, "chunks", fail)
    with pytest.raises(mmn.InputError, match="No space"):
        dataclasses.replace(result, segments=[]).save(path)
    assert mmn.load(path) == result and os.listdir(tmp_path) == ["result.json"]

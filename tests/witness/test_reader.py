"""The reader of mmn-verify finds the claims that the library finds, or refuses with status 2."""

import json
import subprocess
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.witness.writing import witness
from tests.common import document
from tests.witness.common import BINARY, needs_binary

pytestmark = needs_binary

CORNER = mmn.solve([(0, 0), (4, 2)])
HINTS = witness(CORNER)
BARE = {**document(CORNER), "lower_bound": None, "optimal": False, "certificate": None}


def with_members(members):
    text = json.dumps({key: value for key, value in BARE.items() if value})
    return f"{text[:-1]}, {members}}}"


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ('"lower_bound": "7", "lower_bound": "6"', "repeats a key"),
        ('"lower_bound": "7", "lower_bound": null', "repeats a key"),
        ('"certificate": {"cover": {"bound": "6", "bound": "7"}}', "repeats a key"),
        ('"certificate": {"cover": {"bound": "6"}, "cover": {"bound": "7"}}', "repeats a key"),
        (r'"lower\u005fbound": "7"', "has an escape"),
        (r'"certificate": {"cover": {"bound": "6", "\u0062ound": "7"}}', "has an escape"),
        (r'"lower_bound": "\u0037"', "not covered"),
        ('"lower_bound": 7e0', "not covered"),
        ('"lower_bound": "1/0"', "not covered"),
        ('"lower_bound": "sqrt(2) + sqrt(3)"', "not covered"),
        ('"lower_bound": "cos(pi/7)"', "not covered"),
        ('"lower_bound": ["7"]', "a number is a list"),
        ('"optimal": "true"', "neither true nor false"),
        ('"optimal": 1', "neither true nor false"),
        ('"direction": 2', "an integer from 0 to 1"),
        ('"certificate": {"cover": {}}', 'no "bound"'),
        ('"certificate": []', "not an object"),
        ('"notes": ' + "[" * 10**6, "less nesting"),
        ('"notes": "\\', "expected"),
        (r'"notes": "\u12"', "an escape of JSON"),
        ('"notes": "\t"', "no control character"),
        *((f'"notes": {word}', "expected") for word in ("nan", "NaN", "01", "1.", "-", "+1", "1e")),
        ('"format": "exactmmn/1"', "repeats a key"),
        ('"notes": []}\n{"lower_bound": "7"', "line 2: expected the end"),
    ],
    ids=lambda text: text[:50],
)
def test_what_could_be_read_two_ways_is_refused(verify, members, cause):
    status, printed = verify(with_members(members), HINTS)
    assert status == 2 and cause in printed and str(verify.result) in printed


@pytest.mark.parametrize("note", ['"', "\\", '\\"', '", "lower_bound": "7', "é", "}"])
@pytest.mark.parametrize("ascii_only", [True, False])
def test_text_neither_hides_nor_makes_a_claim(verify, note, ascii_only):
    noted = '"notes": ' + json.dumps([note], ensure_ascii=ascii_only)
    assert verify(with_members(noted), HINTS)[0] == 0
    assert verify(with_members(noted + ', "lower_bound": "7"'), HINTS)[0] == 1


def test_an_unknown_key_is_named(verify):
    status, printed = verify({**BARE, "Optimal": True}, HINTS)
    assert status == 0 and printed.endswith('not checked  the key "Optimal"\n')
    assert "quality" not in printed


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*"0127./*-+ e", "sqrt(2)", "sqrt(9)", " + ", " - ", "1", "3"]),
        min_size=1,
        max_size=5,
    ).map("".join)
)
def test_a_number_means_what_it_does_to_the_library(verify, text):
    status, printed = verify({**BARE, "length": text}, HINTS)
    if status != 2:
        read = printed.partition(", not ")[2].strip() if status else "6"
        assert replace(CORNER, length=read).length == replace(CORNER, length=text).length


@pytest.mark.parametrize(
    "ball",
    [
        "l1",
        [],
        [[1, 0], [0, 1]],
        [[1, 0], [0, 1], [-1, 0], [0, -2]],
        [[1, 0], [0.5, 0.5], [0, 1], [-1, 0], [-0.5, -0.5], [0, -1]],
        [[1, 0], [0.1, 0.1], [0, 1], [-1, 0], [-0.1, -0.1], [0, -1]],
    ],
    ids=["a name", "empty", "half", "not symmetric", "no vertex", "not convex"],
)
def test_the_ball_must_be_its_vertices(verify, ball):
    status, printed = verify({**BARE, "ball": ball}, HINTS)
    assert status == 2 and "ball" in printed


def test_what_is_not_covered_is_never_accepted(verify):
    doubled = {**BARE, "segments": BARE["segments"] * 2}
    assert mmn.check(doubled).valid
    status, printed = verify(doubled, HINTS)
    assert status == 2 and "not covered" in printed
    for version in "exactmmn/3", None:
        assert verify({**BARE, "format": version}, HINTS)[0] == 2
    assert verify({**BARE, "length": None}, HINTS)[0] == 2


def test_a_repeated_vertex_or_terminal_counts_once(verify, tmp_path):
    first, second, *others = BARE["ball"]
    repeated = {**BARE, "ball": [first, second, second, *others, first]}
    repeated["terminals"] = BARE["terminals"] * 2
    mmn.write_witness(repeated, tmp_path / "witness")
    assert verify(repeated, (tmp_path / "witness").read_text()) == verify(BARE, HINTS)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({}, 'needs "root" or "pairs"'),
        ({"root": 0, "pairs": [[0, 1]]}, "at most one"),
        ({"root": 0, "direction": 0}, "at most one"),
        *(({"root": i}, "an integer from 0 to 1") for i in (2, -1, "0", 0.5, True, 10**30)),
        ({"pairs": []}, "is empty"),
        ({"pairs": [[0, 2]]}, "an integer from 0 to 1"),
        ({"pairs": [[0, 1, 1]]}, "not a pair"),
    ],
    ids=str,
)
def test_the_second_format_names_its_pairs(verify, members, cause):
    status, printed = verify({**BARE, "format": "exactmmn/2", **members}, HINTS)
    assert status == 2 and cause in printed


def test_a_root_means_nothing_in_the_first_format(verify):
    status, printed = verify({**BARE, "root": 0}, HINTS)
    assert status == 0 and "every pair" in printed and 'not checked  the key "root"' in printed


@pytest.mark.parametrize("order", [(1, 2, 3, 0), (0, 3, 2, 1), (1, 0, 3, 2)])
def test_directions_are_counted_as_the_library_counts_them(verify, order):
    ball = [BARE["ball"][i] for i in order]
    status, printed = verify({**BARE, "ball": ball, "direction": 0}, HINTS)
    assert status == 2 and "counterclockwise from the positive x axis" in printed


@pytest.mark.parametrize("size", [4, 5, 6])
def test_no_list_of_vertices_makes_a_direction_another(verify, size):
    """Direction 1 wants this pair. Lists may double back, skip a vertex or wind round twice."""
    bare = {"terminals": [[0, 0], [-1, 1]], "direction": 1, "segments": [], "length": 0}
    assert not mmn.check({**bare, "ball": "l1"}).valid
    hints = "exactmmn-witness/2 generators 1 2 0 0 2 0 0 potentials 0 done"
    assert verify({**bare, "ball": BARE["ball"], "direction": 0}, hints)[0] == 0
    east, *others = BARE["ball"]
    for rest in product([["sqrt(1)", 0], *others], repeat=size - 1):
        if all(vertex in rest for vertex in others):
            assert verify({**bare, "ball": [east, *rest]}, hints)[0] != 0


@pytest.mark.parametrize("text", [b"\xe9", b"\xc0\xa2", b"\xed\xa0\x80", b"\xf4\x90\x80\x80"])
def test_bytes_that_are_no_text(verify, text):
    assert verify(with_members('"notes": ["? \u00e9\u20ac\U0001f600"]'), HINTS)[0] == 0
    verify.result.write_bytes(verify.result.read_bytes().replace(b"?", text))
    done = subprocess.run([BINARY, verify.result, verify.witness], capture_output=True, text=True)
    assert done.returncode == 2 and "expected UTF-8" in done.stderr


def test_a_file_saved_on_windows(verify):
    assert verify("\ufeff" + CORNER.to_json().replace("\n", "\r\n"), HINTS)[0] == 0


def test_long_lists_and_long_numbers(verify):
    repeated = {**BARE, "terminals": BARE["terminals"] * 200_000}
    assert verify({**repeated, "lower_bound": "5." + "9" * 100_000}, HINTS)[0] == 0
    assert verify({**BARE, "lower_bound": "6." + "0" * 100_000 + "1"}, HINTS)[0] == 1


def test_files_that_are_missing_or_no_text(tmp_path):
    (tmp_path / "wide").write_text(CORNER.to_json(), "utf-16")
    (tmp_path / "empty").touch()
    for arguments, cause in [
        (["missing", "empty"], "missing: No such file"),
        ([".", "empty"], ".: Is a directory"),
        (["wide", "empty"], "not UTF-8"),
        (["empty", "empty"], "line 1: expected a value"),
        ([], "usage"),
    ]:
        done = subprocess.run([BINARY, *arguments], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 2 and cause in done.stderr and not done.stdout

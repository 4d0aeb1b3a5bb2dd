"""The fast reader of result files agrees with the ordinary one."""

import io
import json

import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn import limits
from exactmmn.files import long_lists
from exactmmn.files.json_text import parse_json
from exactmmn.geometry.points import Points, Segments
from exactmmn.numbers.arrays import integers
from exactmmn.record import Record
from exactmmn.results.reading import parse_document, record_fields

TEXT = mmn.solve([(0, 0), ("1/3", -2), ("15 - sqrt(2)", "-sqrt(3) + 7/2*sqrt(2)")]).to_json()


def outcome(parse, text):
    try:
        return Record(**record_fields(parse(text, "file")))
    except mmn.InputError:
        return "refused"


def with_terminals(*rows):
    listed = ",\n".join(f'    ["{x}", "0"]' for x in rows)
    return f'{{"ball": "l1", "segments": [],\n  "terminals": [\n{listed}\n  ]}}'


@pytest.mark.parametrize("limit", ["POINTS", "SEGMENTS"])
def test_both_readers_refuse_too_many_rows(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    assert outcome(parse_document, TEXT) == outcome(parse_json, TEXT) == "refused"


def test_both_readers_count_the_digits_of_a_denominator(monkeypatch):
    monkeypatch.setattr(limits, "TOTAL_DIGITS", 100)
    monkeypatch.setattr(long_lists, "_CHUNK", 1)
    text = with_terminals(*(f"{k}/{10**40}" for k in (1, 3, 7)))
    assert outcome(parse_document, text) == outcome(parse_json, text) == "refused"


@pytest.mark.parametrize("number", ["sqrt(2) + 0*sqrt(3)", "2*sqrt(3) - sqrt(12)", "sqrt(4)"])
def test_both_readers_find_the_same_field(number):
    first, second = (
        outcome(p, with_terminals("sqrt(2)", number)).terminals
        for p in (parse_document, parse_json)
    )
    assert first == second and first.x.field == second.x.field


def test_a_nested_list_past_a_limit_does_not_refuse_the_file(monkeypatch):
    monkeypatch.setattr(limits, "DENOMINATOR_DIGITS", 100)
    rows = ",\n".join(f'    ["1/{gmpy2.next_prime(10**9 * k)}", "0"]' for k in range(1, 30))
    text = TEXT.replace("{", f'{{"other": {{\n  "terminals": [\n{rows}\n  ]}},', 1)
    result = mmn.load(io.StringIO(text))
    assert result.terminals == mmn.load(io.StringIO(TEXT)).terminals
    assert result.extra["other"] == json.loads(text)["other"]


PIECES = ["", "-", "/", "0", "/0", "9" * 19, "9" * 40, '"', ",", " ", "\n", "[", "]", "+", ".", "é"]
PIECES += [" + 1", " - sqrt(2)", "*", "*sqrt(8)", "sqrt(0)", "cos(pi/0)", "/2", "(", "9" * 90]
PIECES += [",\n", "\n  ]", '\n  "terminals": [\n    ["1", "2"]\n  ],', '"a": {', "},"]


@pytest.mark.parametrize("is_large", [False, True])
@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(st.integers(0, len(TEXT)), st.integers(0, 1), st.sampled_from(PIECES)), max_size=3
    )
)
def test_both_readers_agree_on_edited_files(is_large, edits):
    text = TEXT
    for place, removed, piece in edits:
        text = text[:place] + piece + text[place + removed :]
    with pytest.MonkeyPatch.context() as patch:
        if is_large:  # on limbs, and in several chunks
            patch.setattr(integers, "MANY", 1)
            patch.setattr(long_lists, "_CHUNK", 40)
        fast = outcome(parse_document, text)
    assert fast == outcome(parse_json, text)


@pytest.mark.parametrize("ball", ["l1", "3,0 2,2 0,3 -2,2", "octagon", "regular:16"])
def test_what_we_write_is_read_on_arrays(ball):
    text = mmn.solve([(0.1, -1e-25), (2**70, 0), (-3, 0.7), (1, "sqrt(2)")], ball, "cut").to_json()
    document = parse_document(text, "file")
    assert isinstance(document["terminals"], Points) and isinstance(document["segments"], Segments)
    assert outcome(parse_document, text) == outcome(parse_json, text) != "refused"

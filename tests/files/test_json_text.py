"""JSON keeps its numbers as written, and is refused with the place of the fault."""

import pytest

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.files.json_text import JsonNumber, parse_json


def test_json_keeps_numbers_as_written():
    long = "7" * 5000
    values = parse_json(f'{{"a": [0.10, -1E400, {long}, "5"], "[[": "\\"{"[" * 99}"}}', "f")["a"]
    assert values == ["0.10", "-1E400", long, "5"]
    assert [isinstance(value, JsonNumber) for value in values] == [True, True, True, False]
    assert parse_json("[" * limits.NESTING + "]" * limits.NESTING, "f")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"a": 1},\n "\\u0061": 2}', 'line 2, column 2: the key "a" appears twice'),
        ('["NaN", -Infinity]', "line 1, column 9: -Infinity"),
        ("[" * 100_000, f"column {limits.NESTING + 1}: the nesting"),
        ("[1,\n 2,]", "line 2, column [34]: not valid JSON"),
        (" ", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_json_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text, "f")

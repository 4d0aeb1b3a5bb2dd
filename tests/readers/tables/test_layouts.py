"""Known points, written in many layouts, come back as they were or not at all."""

import io
import random
import re
import warnings
from collections import Counter
from fractions import Fraction

import pytest

from exactmmn import InputError, InputWarning, read_points

AXES = [("x", "y"), ("X", "Y"), ("Pos X", "Pos Y"), ("XCOORD.", "YCOORD."), ("x (mm)", "y (mm)")]
AXES += [("lon", "lat"), ("X coord", "Y coord")]
NAMES = {
    "count": ["id", "Node ID", "CUST NO.", "n", "stop number"],
    "key": ["key", "part code"],
    "label": ["name", "net name"],
    "load": ["demand", "ready time", "due date"],
    "note": ["note", "side of board"],
}
LABELS = ["GND", "C1", "!RESET", "%RH", "//net", "#7", "New York", "Pad 3", "10k", "1 uF"]
TITLES = ["Drill holes", "Board 7 rev 2", "# made by hand", "% sorted by y then x", "C101"]


def draw_table(rng):
    """Points, a file that means them, and the numbers of their columns."""
    size = rng.choice([1, 2, 3, 3, 5, 8])
    spell = rng.choice([str, lambda n: f"{n}.5"])
    values = {axis: [spell(rng.randint(-2, 9)) for _ in range(size)] for axis in "xy"}
    start = rng.randint(0, 1)
    values["count"] = [str(start + row) for row in range(size)]
    values["key"] = [str(n) for n in rng.sample(range(10, 99), size)]
    values["load"] = [str(rng.randint(10, 40)) for _ in range(size)]
    for kind in "label", "note":
        odd = rng.choice([0, 0.3])
        values[kind] = [
            rng.choice(LABELS if rng.random() < odd else LABELS[:2]) for _ in values["x"]
        ]
    has_header = rng.random() < 0.7
    before = rng.choice([[], [], ["count"], ["label"], ["key"], ["count", "label"]])
    after = rng.choice([[], [], ["load"], ["note"], ["load", "note"], ["load", "key"]])
    kinds = [*before, *rng.choice(["xy", "xy", "yx"] if has_header else ["xy"]), *after]
    if not has_header and not before and values["x"][:2] in (["0", "1"], ["1", "2"]):
        kinds = kinds[:2]  # or x would pass for the row number, as the manual warns
    separator = rng.choice([" ", "  ", ",", ";", "\t"])
    lines = rng.sample(TITLES, rng.randint(0, 2))
    if size > 1 and rng.random() < 0.3:
        counts = [size, 2, 1, 0, 7, 7][: rng.choice([1, 2, len(kinds)])]
        lines.append(separator.join(map(str, counts)))
    if has_header:
        names = {kind: rng.choice(options) for kind, options in NAMES.items()}
        names["x"], names["y"] = rng.choice(AXES)
        lines.append(rng.choice(["", "", "# "]) + separator.join(names[kind] for kind in kinds))
    lines += [separator.join(values[kind][row] for kind in kinds) for row in range(size)]
    points = [(Fraction(x), Fraction(y)) for x, y in zip(values["x"], values["y"], strict=True)]
    is_shifted = separator.isspace() and "label" in before and " " in "".join(values["label"])
    columns = None if is_shifted else (kinds.index("x") + 1, kinds.index("y") + 1)
    return points, "\n".join(lines), columns


def outcome(text, points, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            found = read_points(io.StringIO(text), **options)
        except InputError:
            return "refused"
    return "right" if found == points else "warned" if caught else "wrong"


def test_points_come_back_or_are_refused():
    rng, tally = random.Random(1), Counter()
    for _ in range(1500):
        points, text, columns = draw_table(rng)
        for options in {}, {"columns": columns}:
            tally[found := outcome(text, points, **options)] += 1
            assert found != "wrong", (text, options)
    assert tally["right"] > 2000 and tally["warned"] < 30  # so refusing everything cannot pass


POINTS = [(11, 23), (17, 31), (4, 38)]
ROWS = "1 11 23 5\n2 17 31 6\n3 4 38 7\n"
VEHICLES = """\
C1\n\nVEHICLE\nNUMBER     CAPACITY\n  25         200\n\nCUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n
    0      11         23          0          0       1000          0
    1      17         31         10         15         60         30
    2       4         38         20         70         95         30
"""


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (VEHICLES, {}),
        ("(y, x), (23, 11),\n(31, 17), (38, 4)", {}),
        ("(a, b), (11, 23),\n(17, 31), (4, 38)", {}),
        (VEHICLES, {"columns": "2,3"}),
        ("Node ID  X  Y  Demand\n" + ROWS, {}),
        ("n East side North side load\n" + ROWS, {"columns": "East side,North side"}),
        ("# Node ID Lat Lon\n1 23 11\n2 31 17\n3 38 4", {}),
        ("    y   x\n7  23  11\n5  31  17\n9  38   4", {}),
        ("name  x  y  due date\nPad 1  11  23  5\nPad 2  17  31  5", None),
        ("Node ID X Y Demand\n" + ROWS, None),
        ("id x y\n" + ROWS, None),
        ("py,px\n23,11\n31,17\n38,4", None),
    ],
)
def test_names_are_used_only_if_they_fit_in_one_way(text, options):
    if options is None:
        with pytest.raises(InputError, match="line 1.*--columns"):
            read_points(io.StringIO(text))
    else:
        assert outcome(text, POINTS, **options) == "right"


@pytest.mark.parametrize(
    "top", ["3 2 1 0 9", "3 9 9 9", "50 9 9 9", "50 9", "7 7 7\n8 8\n9 9", "50 9 9 9\n# i x y z"]
)
def test_counts_above_the_table_are_refused_with_the_lines_to_skip(top):
    with pytest.raises(InputError, match="--skip") as refusal:
        read_points(io.StringIO(f"{top}\n{ROWS}"), columns="2,3")
    skip = int(re.search(r"--skip (\d+)", str(refusal.value))[1])
    assert outcome(f"{top}\n{ROWS}", POINTS, columns="2,3", skip=skip) == "right"


@pytest.mark.parametrize(
    ("top", "first"), [("0,1", (0, 1)), ("0\t1", (0, 1)), ("3,2", (3, 2)), ("3 2", (3, 2))]
)
def test_a_first_point_that_may_be_none_gets_a_warning(top, first):
    text = top + "".join(f"\n{x}{top[1]}{y}" for x, y in POINTS)
    with pytest.warns(InputWarning, match="line 1.*--skip 1"):
        assert read_points(io.StringIO(text)) == [first, *POINTS]
    with warnings.catch_warnings(action="error"):
        assert read_points(io.StringIO(text), skip=0) == [first, *POINTS]
        assert read_points(io.StringIO(text), skip=1) == POINTS


@pytest.mark.parametrize("mark", ["!", "%", "//"])
@pytest.mark.parametrize("header", ["", "net,x,y\n"])
@pytest.mark.parametrize("line", [0, 1, 150])
def test_a_line_with_the_shape_of_a_point_is_never_dropped_in_silence(mark, header, line):
    def read(label, tail="", **options):
        rows = [f"{label if row == line else 'net'},{row + 5},9\n" for row in range(151)]
        return read_points(io.StringIO(header + "".join(rows) + tail), **options)

    with pytest.warns(InputWarning, match="read as a point"):
        assert read(f"{mark}a") == read("a")
    with pytest.warns(InputWarning, match="skipped as a comment"):
        assert len(read(f"{mark} a")) == 150
    for label, tail in (f"{mark}a", f"{mark} the end"), ("#a", ""):
        with pytest.raises(InputError, match="comment or a point.*--comments"):
            read(label, tail)
    with warnings.catch_warnings(action="error"):
        assert len(read(f"{mark}a", comments=mark)) == 150
        assert len(read("#a", comments="none")) == 151


def test_a_missing_label_does_not_shift_the_coordinates():
    with pytest.raises(InputError, match="line 3.*missing"):
        read_points(io.StringIO("ref value x y turn side\nC1 10k 11 23 0 top\nC2 17 31 90 top"))

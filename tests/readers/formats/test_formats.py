"""The formats of the field give their points, or the true cause of a refusal."""

import io
from contextlib import nullcontext
from fractions import Fraction

import numpy as np
import pytest

import exactmmn as mmn
from tests.conftest import ROOT

pytestmark = pytest.mark.filterwarnings("error")

POINTS = [(11, 23), (17, 31), (4, 38)]
SAMPLES = ROOT / "tests" / "samples" / "inputs"
ARRAY = np.array(POINTS, np.float32)
# For the samples that leave something open: what is said, and the options that settle it.
SETTLED = {
    "label-like-a-comment.csv": ("line 3.*read as a point.*--comments", {"comments": "none"}),
    "pandas-0-1.csv": ("line 1.*header of pandas.*--skip 1", {"skip": 1}),
    "ragged-tail.mnt": ("line 1.*--columns", {"columns": "2,3"}),
    "first_row_wide.mnt": ("line 1: the rows differ[^;]*;[^;]*--columns[^;]*$", {"columns": "2,3"}),
    "qhull_one_line.txt": ("line 1.*line of counts.*--skip 1, which drops", {"skip": 1}),
    "numbered_net.nets": ("line 1.*head of a net", {"instance": "57"}),
}


def read(text, **options):
    return mmn.read_points(io.StringIO(text), **options)


def ipe(*pages):
    return f"<ipe>{''.join(f'<page>{page}</page>' for page in pages)}</ipe>"


def mark(position, more=""):
    return f'<use name="mark/disk(sx)" pos="{position}" {more}/>'


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.*")), ids=lambda path: path.name)
def test_samples(path):
    message, options = SETTLED.get(path.name, (None, {}))
    if message:
        with pytest.raises((mmn.InputError, mmn.InputWarning), match=message):
            mmn.read_points(path)
    is_ragged = path.suffix == ".mnt"
    with pytest.warns(match="line [12].*from the left") if is_ragged else nullcontext():
        assert mmn.read_points(path, **options) == POINTS


@pytest.mark.parametrize(
    "text",
    [
        repr(ARRAY),
        str(ARRAY),
        "points = np.array([(11, 23), (17, 31), (4, 38)])",
        "[[11, 23], [17, 31], [4, 38],]",
        "P = [11, 23  % first\n 17, ...\n 31; 4, 38];",
        "[11,23;17,31;4,38]",
        "POINT(11 23)\npoint z (17 31 0)\nSRID=4326;POINT (4 38)",
        "GEOMETRYCOLLECTION (MULTIPOINT (11 23,\n 17 31), POINT (4 38))",
        'Stops\nWKT;id\n"MULTIPOINT ((11 23), (17 31))";1\nPOINT (4 38);2',
        "MULTIPOINT\t(11 23, 17 31, 4 38)",
        "MULTIPOINT M (11 23 7, 17 31 8)\nPOINT ZM (4 38 0 9)",
        "geometry\nGEOMETRYCOLLECTION (POINT (11 23), POINT (17 31), POINT (4 38))",
        "a,MULTIPOINT (11 23, 17 31)\nb,POINT (4 38)",
        "a\tGEOMETRYCOLLECTION (POINT (11 23), POINT (17 31), POINT (4 38))",
        "POINT (11 23) a\nPOINT (17 31) b\nPOINT (4 38) c",
        "West Point (1802),11,23\nb,17,31\nc,4,38",
        "Corners\nA(11; 23)\nB: (17; 31)\nC = [4; 38];",
        "a,(10+1),(20+3)\nb,(16+1),(30+1)\nc,(2*2),(2*19)",
        "11 23;\n17 31;\n4 38;",
        "<untitled>\n11 23\n17 31\n4 38",
        "x,y,centre\n11,23,POINT (0 0)\n17,31,POINT (0 0)\n4,38,POINT (0 0)",
        '{"type": "MultiPoint", "coordinates": [[11, 23, 0], [17, 31, 0.0], [4, 38]]}',
        "\n".join(f'{{"type": "Point", "coordinates": [{x}, {y}]}}' for x, y in POINTS),
        '{"type": "LineString", "coordinates": [[11, 23], [17, 31], [4, 38]]}',
        '{"y": {"7": 23, "5": 31, "6": 38}, "x": {"7": 11, "5": 17, "6": 4}}',
        '{"x": {"7": 11, "5": 17, "6": 4}, "y": {"6": 38, "7": 23, "5": 31}}',
        '{"0": {"0": 11, "1": 17, "2": 4}, "1": {"0": 23, "1": 31, "2": 38}}',
        "3 2 0 1 # vertices\n0 11 23 1\n1 17 31 0\n2 4 38 1",
        "2\n3\n11 23\n17 31\n4 38",
        "x;y\n11,0 mil;23 mil\n17mil;31mil\n4mil;38mil",
        ipe(
            mark("11 23") + '<use name="decoration/box" pos="1 1"/><text pos="2 2">a</text>'
            '<group matrix="0 1 -1 0 20 0"><group matrix="0.5 0 0 2 1 1">'
            + mark("50 1", 'matrix="1 0 0 1 10 0"')
            + '</group></group><mark pos="4 38"/>'
        ).replace("<page>", f"<ipestyle><symbol>{mark('9 9')}</symbol></ipestyle><page>"),
    ],
    ids=lambda text: ascii(text)[:40],
)
def test_spellings(text):
    assert read(text) == POINTS


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table"])
def test_the_json_of_pandas(orient):
    columns = {"y": ARRAY[:, 1], "load": [1, 2, 3], "x": ARRAY[:, 0]}
    assert read(pytest.importorskip("pandas").DataFrame(columns).to_json(orient=orient)) == POINTS


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("[11 23 1; 17 31 2; 4 38 3]", "transpose.*--columns", {"columns": "1,2"}),
        ("MULTIPOINT Z (11 23 1, 17 31 1, 4 38 2)", "third.*--columns 1,2", {"columns": "1,2"}),
        ("3 rbox 3\n3\n11 23 0\n17 31 0\n4 38 0", "3 coordinates.*--columns", {"columns": "1,2"}),
        ('{"a": [11, 23], "b": [17, 31], "c": [4, 38]}', "--columns 1,2", {"columns": "1,2"}),
        ("3\n50\n11 23\n17 31\n4 38", "OR-Library.*--skip", {"skip": 2}),
        (
            ipe(mark("0 0"), "".join(mark(f"{x} {y}") for x, y in POINTS)),
            "2 instances.*--instance",
            {"instance": 2},
        ),
    ],
)
def test_the_named_option_settles_it(text, message, options):
    with pytest.raises(mmn.InputError, match=message):
        read(text)
    assert read(text, **options) == POINTS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.ones((2000, 2))), "line 4.*left out.*savetxt"),
        ("[1 2\n3 4 5]", "line 2.*not as long"),
        ("[1 2; 3 4]'", "line 1"),
        ("P =\n 1.0e+03 *\n 1.1 2.3\n 1.7 3.1", "line 2"),
        ("POINT (1 2)\nPOINT (3", "line 2.*two coordinates"),
        ("POLYGON ((0 0, 1 0, 0 1, 0 0))", "polygon, but no point"),
        ("GEOMETRYCOLLECTION (" * 99 + "POINT (1 2)" + ")" * 99, "nesting"),
        ("id,at\n1,\n2,POINT (1 2)", "line 2.*no geometry"),
        ("id,at\na,unknown\nb,POINT (1 2)", "line 2.*no geometry"),
        ("1,unknown\n2,POINT (1 2)", "line 1.*no geometry"),
        ("id,at,demand\n1,,5\n2,,9", '"id" is no coordinate'),
        ("id,at\n1,POINT (1 2)\n2,POINT EMPTY", "line 3.*no geometry"),
        ("id,at\na,POINT (1 2)\n!b,POINT (3 4)", "line 3.*--comments"),
        ("from,to\nPOINT (1 2),\nPOINT (1 2),POINT (3 4)", "line 3.*more than one column"),
        ("x,y,name\n-,-,a\n1,2,b", "line 2"),
        ("Fraction(1, 3) Fraction(2, 3)", "line 1"),
        ('<board>\n<pin x="11" y="23" />\n</board>', 'XML with the root "board".*as a table'),
        ("M48\nMETRIC\nT1\nX11.0Y23.0\nM30", "drill.*as a table"),
        ("from,to\nPOINT (1 2),POINT (3 4)", "more than one column"),
        ('{"type": "Feature", "geometry": null}', "feature 1.*no geometry"),
        ('{"type": "Point", "coordinates": [1, null]}', "feature 1.*missing"),
        ('{"x": {"0": 1}, "y": {"1": 2}}', "missing"),
        ("4 2 0 0\n1 0 0\n2 0 1\n3 1 0", "4 points are stated, but 3"),
        ("2 rbox 3 D2\n3\n0 0\n0 1", "3 points are stated, but 2"),
        ("1mm 2mm\n3in 4in", "line 2.*unit"),
        ("1 2\n3mm 4mm", "line 2.*unit"),
        ("1mm 2mm\n3 4", "line 2.*unit"),
        (ipe(""), "no marks"),
        (ipe(mark("1")), "expected 2 numbers"),
        (ipe(mark("1 2"))[:-3], "not valid XML"),
        (
            ipe(f'<group matrix="2 0 0 2 0 0" transformations="rigid">{mark("1 2")}</group>'),
            "ungroup",
        ),
        ('<?xml version="1.0"?>\n<svg/>', "SVG, which is not read"),
        ('<!DOCTYPE ipe [<!ENTITY at "1 2">]>' + ipe(mark("&at;")), 'entity "at"'),
    ],
    ids=lambda text: ascii(text)[:40],
)
def test_refusals(text, message):
    with pytest.raises(mmn.InputError, match=message):
        read(text)


def test_xml_opens_no_other_file(tmp_path):
    (tmp_path / "ipe.dtd").write_text('<!ATTLIST use matrix CDATA "1 0 0 1 5 5">')
    assert read(f'<!DOCTYPE ipe SYSTEM "{tmp_path}/ipe.dtd">' + ipe(mark("1 2"))) == [(1, 2)]


def test_an_export_gives_back_its_exact_terminals(tmp_path):
    points = [(0, 0), (Fraction(1, 3), 2)]
    mmn.export(mmn.solve(points), path := tmp_path / "n.geojson")
    with pytest.warns(mmn.InputWarning, match="only points are read"):
        assert mmn.read_points(path) == points
        assert read(path.read_text().replace("0.3333333333333333", "0.5"))[1] == (0.5, 2)

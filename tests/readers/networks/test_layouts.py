"""Each network here is valid; it is found so, or the reader says what stands in the way."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest

import exactmmn as mmn
from exactmmn.readers.networks import drawing, table
from exactmmn.readers.networks.objects import given_network
from exactmmn.readers.networks.text import read_network_text
from tests.conftest import ROOT

pytestmark = pytest.mark.filterwarnings("error")

SAMPLES = ROOT / "tests" / "samples" / "inputs" / "networks"
TERMINALS = [(11, 23), (17, 31), (4, 38)]
ROWS = [(11, 23, 11, 38), (4, 38, 11, 38), (11, 31, 17, 31)]
SEGMENTS = [(row[:2], row[2:]) for row in ROWS]
NODES = (SAMPLES / "parent_rows.txt").read_text()
STEPS = "\n11,23,0,15\n4,38,7,0\n11,31,6,0"
ENDS = "".join(f"\n{x1},{y1},{x2},{y2}" for x1, y1, x2, y2 in ROWS)
FRAME = pd.DataFrame(ROWS, columns=["x1", "y1", "x2", "y2"])
TREE = {"x": [11, 11, 17, 4, 11], "y": [23, 31, 31, 38, 38], "parent": [-1, 0, 3, 4, 3]}


def check(source):
    return mmn.check(
        io.StringIO(source) if isinstance(source, str) else source, terminals=TERMINALS
    )


@pytest.mark.parametrize(
    "source",
    [
        *(SAMPLES / name for name in ("collection.wkt", "dx_dy.csv", "point_pairs.txt")),
        SAMPLES / "python_list.txt",
        SAMPLES / "features.geojsonl",
        (SAMPLES / "features.geojsonl").read_text().replace('{ "type": "F', '\x1e{ "type": "F'),
        str(np.array(ROWS, float)),
        str([list(segment) for segment in SEGMENTS]),
        f"segments = {ROWS}",
        str(SEGMENTS).replace(")), ", ")),\n "),
        "LINESTRING M (11 23 0, 11 38 15, 4 38 22)\nLINESTRINGM(11 31 0, 17 31 6)",
        "id,wkt\n1,LINESTRING (11 23, 11 38, 4 38)\n2,LINESTRING (11 31, 17 31)",
        "# for gnuplot\n11 23\n11 38\n4 38\n\n\n11 31\n17 31\n",
        "delta_x delta_y x0 y0\nmm mm - -\n0 15 11 23\n7 0 4 38\n6 0 11 31",
        pd.DataFrame(ROWS).to_csv(),
        pd.DataFrame(ROWS, columns=["sx", "sy", "dx", "dy"]),
        pd.read_csv(SAMPLES / "dx_dy.csv"),
        "id x y parent\n" + NODES,
        "name x y parent\na 11 23 -1\nb 17 31 d\nc 4 38 e\nd 11 31 a\ne 11 38 d",
        pd.DataFrame(TREE | {"parent": [None, *"aded"]}, index=[*"adbce"]),
        FRAME.to_dict(),
        FRAME.to_json(),
        FRAME.to_dict() | {"y2": {2: 31, 1: 38, 0: 38}},
        *(names + STEPS for names in ("x (mm),y (mm),dx (mm),dy (mm)", "lon,lat,dlon,dlat")),
        *(names + STEPS for names in ("x1,y1,dx1,dy1", "x y dx dy", "# columns: x y dx dy")),
        *(names + ENDS for names in ("src_x,src_y,dx,dy", "x,y,xend,yend", "as x1 y1 x2 y2")),
        "# x1, x2, y1, y2\n11 11 23 38\n4 11 38 38\n11 17 31 31",
        "y,x\n23,11\n38,11\n38,4\n,\n31,11\n31,17",
        "# sorted by y then x\n11 23\n11 38\n4 38\n\n# the second\n11 31\n17 31",
        '["LINESTRING (11 23, 11 38, 4 38)", "LINESTRING (11 31, 17 31)"]',
        "The net\nMULTILINESTRING ((11 23, 11 38, 4 38),\n(11 31, 17 31))",
        repr(np.array(ROWS)),
        f"# the output\nsegments = {SEGMENTS};",
    ],
    ids=lambda source: str(getattr(source, "name", source))[:30],
)
def test_layouts(source):
    report = check(source)
    assert report and report.length == 28


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (SAMPLES / "pandas_header.csv", "line 1.*header of pandas"),
        (SAMPLES / "parent_rows.txt", "line 1.*nodes of a tree.*id x y parent"),
        ("1 11 23 0\n4 11 31 1\n2 17 31 4\n3 4 38 5\n5 11 38 4", "nodes of a tree"),
        ("x,y,vx,vy" + STEPS, "line 1.*read as two ends"),
        (pd.read_csv(io.StringIO("ox,oy,dx,dy" + STEPS)), "read as two ends"),
        ("# x,y,u,v" + STEPS, "line 1.*one end only"),
        ("11 23 11 38\n4,38,11,38\n11,31,17,31", "line 1.*left out.*delete the line"),
    ],
)
def test_a_doubtful_reading_is_kept_with_a_warning(source, message):
    with pytest.warns(mmn.InputWarning, match=message):
        assert not check(source)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (SAMPLES / "net.graphml", "GraphML, which is not read.*read_graphml"),
        (SAMPLES / "net.svg", "SVG, which is not read.*x1 y1 x2 y2"),
        ("11 23\n11 38\n\n4 38\n\n11 31\n17 31", "line 4.*no other to join"),
        ("Net n 0\na 11 23\nb 17 31", "pins and no wires"),
        ("id x y parent\n" + NODES.replace("4 11", "3 11"), 'line 6: the node "3" is listed twice'),
        ("pin x y parent\n0 1 1 -1\n2 1 2 0\n1 2 2 2", "could count the rows.*named id"),
        (pd.DataFrame(TREE, index=[0, 3, 1, 2, 4]), "could count the rows"),
        (TREE | {"terminal": [1, 1]}, "one length"),
        (TREE | {"id": 7}, "one length"),
        (FRAME.to_dict() | {"y2": {0: 38, 1: 38, 5: 31}}, "the same rows"),
        (pl.LazyFrame(TREE), "collect"),
        ("x y parent terminal\n0 0 -1 yes", "line 2: terminal must be"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(mmn.InputError, match=message):
        check(source)


def test_a_table_of_parents_brings_its_terminals_and_its_root():
    text = "x,y,parent,terminal\n17,31,2,1\n11,23,,1\n11,31,1,0\n"
    for tree in read_network_text(text, None), given_network(pd.read_csv(io.StringIO(text))):
        assert (tree.terminals, tree.root) == ([(17, 31), (11, 23)], 1)
        assert tree.segments == [((17, 31), (11, 31)), ((11, 31), (11, 23))]


def test_a_masked_cell_is_missing():
    columns = dict(zip(["x1", "y1", "x2", "y2"], np.ma.array(ROWS).T, strict=True))
    assert check(columns)
    columns["x2"][1] = np.ma.masked
    records = np.ma.array(ROWS, dtype=[(name, int) for name in columns])
    records["x2"][1] = np.ma.masked
    for network in columns, records, np.ma.masked_equal(ROWS, 17):
        with pytest.raises(mmn.InputError, match="missing|not a number"):
            check(network)


def test_a_long_export_is_read_in_bulk_as_it_is_row_by_row(tmp_path, monkeypatch):
    result = mmn.solve(mmn.generate("uniform", 60, "hexagon"), "hexagon", "cut")
    mmn.export(result, path := tmp_path / "n.csv")
    text = path.read_text()
    with monkeypatch.context() as patch:
        patch.setattr(drawing, "to_points", None)  # so that the general readers cannot stand in
        patch.setattr(table, "_is_row", None)
        assert read_network_text(text, None).segments == result.segments
    monkeypatch.setattr(drawing, "_MANY", 10**9)
    assert read_network_text(text + "# the end", None).segments == result.segments
    lines = text.split("\n")
    lines[70] = "7" + lines[70].lstrip("-")
    with pytest.raises(mmn.InputError, match="line 71: the exact value"):
        read_network_text("\n".join(lines), None)

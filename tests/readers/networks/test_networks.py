"""Networks in files and in Python objects. All but the exports mean SEGMENTS."""

import io
import json
from collections import namedtuple
from contextlib import nullcontext

import networkx
import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.cli import main

TERMINALS = [(1, 2), (mpq(7, 2), 5)]
ROWS = [[1, 2, 3.5, 2], [3.5, 2, 3.5, 5]]
SEGMENTS = [((1, 2), (mpq(7, 2), 2)), ((mpq(7, 2), 2), (mpq(7, 2), 5))]
LINE = {"type": "LineString", "coordinates": [[1, 2], [3.5, 2], [3.5, 5]]}
ENDS = {"type": "MultiPoint", "coordinates": [[1, 2], [3.5, 5]]}


def read(network, **options):
    source = io.StringIO(network) if isinstance(network, str) else network
    return mmn.check(source, **{"terminals": TERMINALS} | options).result


def collection(*geometries):
    features = [{"type": "Feature", "geometry": g, "properties": None} for g in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3.5 2\n3.5 2 3.5 5",
        "2\n1\t2\t3.5\t2\r\n\r\n3.5\t2\t3.5\t5\r\n",
        "# x1 y1 x2 y2\n1,2,3.5,2,\n# a remark\n3.5,2,3.5,5,  # another\n",
        "# x1 x2 y1 y2\n1,3.5,2,2\n3.5,3.5,2,5\n",
        "Our network, 2024\nX1;Y1;X2;Y2\n1;2;3,5;2\n3,5;2;3,5;5\n",
        ",x1,x2,y1,y2\n0,1,3.5,2,2\n1,3.5,3.5,2,5\n",
        'name,from_y,from_x,to_y,to_x,note\n"a, b",2,1,2,7/2,\nc,2,3.5,5,3.5,up\n',
        "lon1 lat1 lon2 lat2\n1 2 3.5 2\nlon1 lat1 lon2 lat2\n3.5 2 3.5 5\n",
        "(1, 2) (3.5, 2)\n(3.5, 2) (3.5, 5)\n",
        "```\nFrom X,From Y,To X,To Y\n1,2,3.5,2\n3.5,2,3.5,5\n```\n",
        "LINESTRING (1 2, 3.5 2, 3.5 5)",
        "MULTILINESTRING Z ((1 2 0, 3.5 2 0),\n (3.5 2 0, 3.5 5 0))\nLINESTRING EMPTY",
        'id,WKT\n1,"LINESTRING (1 2, 3.5 2)"\n2,"LINESTRING (3.5 2, 3.5 5)"\n',
        json.dumps(LINE),
        json.dumps(ROWS),
        json.dumps({"segments": [[row[:2], row[2:]] for row in ROWS]}),
        json.dumps([dict(zip(["x1", "y1", "x2", "y2"], row, strict=True)) for row in ROWS]),
    ],
)
def test_files(text):
    assert read(text).segments == SEGMENTS


@pytest.mark.parametrize(
    "text",
    [
        collection(LINE, ENDS),
        "POINT (1 2)\nGEOMETRYCOLLECTION (LINESTRING (1 2, 3.5 2, 3.5 5), POINT (3.5 5))",
    ],
)
def test_a_file_that_holds_its_terminals(text):
    result = read(text, terminals=None)
    assert (result.terminals, result.segments) == (TERMINALS, SEGMENTS)
    assert read(text, terminals=[(9, 9)]).terminals == [(9, 9)]


@pytest.mark.parametrize(
    "text, words",
    [
        ("1 2 3.5 2\n3.5 2 3.5\n", "line 2: expected x1 y1 x2 y2"),
        ("1 2 3\n3.5 2 3.5 5\n", "line 1: expected x1 y1 x2 y2"),
        ("1 two three\n3.5 2 3.5 5\n", "line 1: expected x1 y1 x2 y2"),
        ("7 1 2 3.5 2\n", "line 1: .* 5 cells; in a header"),
        ("x1,y1,x2,y2\n1,2,3.5,2\n\n3.5,2,oops,5\n", 'line 4: .*"oops"'),
        ("x1,y1,x2,y2\n1,2,3,5,2\n", "line 2: .* 5 cells, but the header has 4"),
        ("x1,y1,x2,y2\n1,2,,2\n", "line 2: a coordinate is missing"),
        ("1 2 3.5 2\n1 nan 3 4\n", "line 2: .* not a finite number"),
        ("1 2 3.5 2\ndone\n", 'line 2: "done" is not a segment'),
        ("3\n1 2 3.5 2\n3.5 2 3.5 5\n", "line 1: a lone number must count"),
        ("a b c d\n1 2 3.5 2\n", "line 1: .* neither a segment nor a header"),
        ("x1 y1 x2 y2 x3 y3\n1 2 3 4 5 6\n", "line 1: .* more than two ends"),
        ("id,x1,y1,x2,y2\na,1,2,3.5,2\n#7,3.5,2,3.5,5\n", "line 3: .* a comment or a segment"),
        ("id,x1,y1,x2,y2\na,1,2,3.5,2\nTotal,1,2,3.5,2\n", "line 3: .* looks like a total"),
        ('id,WKT\n1,\n2,"LINESTRING (1 2, 3 2)"\n', "line 2: .* no geometry; correct or delete"),
        ("1;2;3.500;2\n", "line 1: .* could be a decimal mark"),
        ("\n", "the file is empty"),
        ("Segmentation fault\n", "line 1: expected x1 y1 x2 y2"),
        ("LINESTRING (1 2, 3.5 2)\nLINESTRING (3.5 2, 3.5)\n", "line 2: expected two coordinates"),
        ("LINESTRING (1 2, 3.5 2)\nLINESTRING (3.5 2)\n", "line 2: a line needs two"),
        ("LINESTRING Z (1 2 0, 3.5 2 9)", "line 1: .* third coordinate"),
        ("POLYGON ((0 0, 1 0, 1 1, 0 0))", "line 1: a polygon"),
        (collection(LINE, {**LINE, "coordinates": [[0, 0], [1, None]]}), "feature 2: .* missing"),
        ('{"segments": [[[0, 0], [1, 1]],\n oops]}', "line 2, column 2"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(text, words):
    with pytest.raises(mmn.InputError, match=words):
        read(text)


def test_a_lone_terminal_needs_no_segment():
    assert mmn.check(io.StringIO(""), terminals=[(1, 2)])


def test_terminals_are_asked_for():
    for network in "1 2 3.5 2", json.dumps(LINE), ROWS:
        with pytest.raises(mmn.InputError, match="--terminals"):
            read(network, terminals=None)


@pytest.mark.filterwarnings("ignore:double precision")
@pytest.mark.parametrize(
    "family, count, ball, direction",
    [
        ("lattice", 7, "hexagon", None),
        ("near-ties", 6, "octagon", 3),
        ("huge", 4, "l1", None),
        ("tiny", 4, "3,1 0,1", 0),
        ("ties", 1, "linf", None),
    ],
)
def test_our_exports_read_back_exactly(tmp_path, family, count, ball, direction):
    result = mmn.solve(mmn.generate(family, count, ball), ball, "cut", direction)
    mmn.export(result, tmp_path / "n.csv")
    mmn.export(result, tmp_path / "n.geojson")
    apart = {"terminals": result.terminals, "ball": ball, "direction": direction}
    files = [mmn.check(tmp_path / "n.csv", **apart), mmn.check(tmp_path / "n.geojson")]
    assert all(report.result.segments == result.segments for report in files)
    for report in *files, mmn.check(mmn.to_networkx(result)):
        back = report.result
        assert report and not report.repaired and report.length == result.length
        assert (back.ball, back.terminals, back.direction) == (
            result.ball,
            result.terminals,
            direction,
        )


@pytest.mark.parametrize("suffix, place", [(".csv", "line 2"), (".geojson", "feature 1")])
def test_an_edited_export_is_not_read_from_its_stale_exact_values(tmp_path, suffix, place):
    mmn.export(mmn.solve([(0, 0), ("1/4", 0)]), path := tmp_path / f"n{suffix}")
    path.write_text(path.read_text().replace("0.25", "0.2", 1))
    with pytest.raises(mmn.InputError, match=f"{place}: the exact value"):
        read(path)


@pytest.mark.parametrize(
    "shown, exact, agrees",
    [
        ("1000000001", "1000000000", False),
        ("0.2500000001", "(1/4)", False),
        ("1.414213563", "(sqrt(2))", True),
        ("1.414213564", "(sqrt(2))", False),
        ("0.666666667", "(2/3)", True),
        ("1.23456789E+20", "123456789012345678901", True),
    ],
)
def test_a_spreadsheet_may_drop_digits_but_change_none(shown, exact, agrees):
    text = f"x1,y1,x2,y2,x1_exact,y1_exact,x2_exact,y2_exact\n0,0,{shown},0,0,0,{exact},0\n"
    with nullcontext() if agrees else pytest.raises(mmn.InputError, match="the exact value"):
        assert read(text).segments == mmn.Result("l1", TERMINALS, [((0, 0), (exact, 0))]).segments


def test_rows_and_records():
    names = ["y2", "x2", "y1", "x1"]
    records = [namedtuple("Row", names)(*row[::-1]) for row in ROWS]
    structured = np.array([tuple(row) for row in records], [(name, float) for name in names])
    columns = {name: structured[name].tolist() for name in names}
    for network in ROWS, np.array(ROWS), np.reshape(ROWS, (2, 2, 2)), records, structured, columns:
        assert read(network).segments == SEGMENTS
        mmn.assert_valid(TERMINALS, network)
    with pytest.raises(mmn.InputError, match="columns of one length"):
        read(dict.fromkeys(names, "12"))


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames(library, tmp_path):
    module = pytest.importorskip(library)
    columns = {"id": "ab", "x2": [0.1, 0.1], "y2": [0, 1], "x1": [0, 0.1], "y1": [0, 0]}
    columns = {n: list(c) if n == "id" else np.float32(c) for n, c in columns.items()}
    assert mmn.check(module.DataFrame(columns), terminals=[(0, 0), (0.1, 1)])
    result = mmn.solve([(0, 0), (2, 1)], "hexagon")
    mmn.export(result, tmp_path / "n.csv")
    assert read(module.read_csv(tmp_path / "n.csv")).segments == result.segments


def test_geometries():
    shapely = pytest.importorskip("shapely")
    lines = [shapely.LineString([row[:2], row[2:]]) for row in ROWS]
    for network in lines, shapely.MultiLineString(lines), shapely.geometry.shape(LINE), LINE:
        assert read(network).segments == SEGMENTS
    result = mmn.solve([(0, 0), (2, 1)], "hexagon")
    assert mmn.check(shapely.geometry.shape(result), ball="hexagon", tolerance=1e-9).repaired


def test_graphs():
    places = dict(zip("abc", LINE["coordinates"], strict=True))
    by_pos, by_axes = networkx.path_graph("abc"), networkx.path_graph("abc", networkx.MultiDiGraph)
    networkx.set_node_attributes(by_pos, places, "pos")
    networkx.set_node_attributes(by_axes, {n: {"y": y, "x": x} for n, (x, y) in places.items()})
    for graph in by_pos, by_axes, networkx.path_graph(map(tuple, places.values())):
        assert read(graph).segments == SEGMENTS
    networkx.set_node_attributes(by_pos, {"a": True, "c": True}, "terminal")
    assert read(by_pos, terminals=None).terminals == TERMINALS
    by_pos.add_node("d")
    with pytest.raises(mmn.InputError, match='node "d": it has no position'):
        read(by_pos)


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "points").write_text("0 0\n2 1\n")
    (tmp_path / "net").write_text(f"0 0 {2 - 3**-0.5} 0\n{2 - 3**-0.5} 0 2 1\n0 0 -1 0\n")
    line = "check net --terminals points --ball hexagon -o fixed.json"
    assert main(line.split()) == 1 and not (tmp_path / "fixed.json").exists()
    assert "--tolerance 1e-9" in capsys.readouterr().out
    assert main(f"{line} --tolerance 1e-9 --gap".split()) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("valid after repair") and "% longer than the optimum" in printed
    assert main(["check", "fixed.json"]) == 0 and capsys.readouterr().out.startswith("valid\n")
    for misuse, words in [
        ("check net", "--terminals"),
        ("check net --terminals points -o net", "is an input"),
        ("check net --terminals points -o net.csv", "end its name in .json"),
        ("check - --terminals -", "not both"),
        ("check fixed.json --time-limit 1", "add --gap"),
        ("check fixed.json --tolerance 5", "share"),
        ("check points --terminals points", "points, line 1: expected x1 y1 x2 y2"),
    ]:
        assert main(misuse.split()) == 2 and words in capsys.readouterr().err

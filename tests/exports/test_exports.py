"""Exports against the definition of the graph, and against reading them back."""

import csv
import json
import re
from fractions import Fraction
from itertools import combinations, pairwise

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.numbers.expressions.convert import parse_number

point_sets = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1, max_size=6)
balls = st.sampled_from(["l1", "linf", "1,0 1,1 0,1", "3,0 2,2 0,3 -2,2", "hexagon"])


def turn(p, q, r):
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def holds(segment, point):
    return turn(*segment, point) == 0 and min(segment) <= point <= max(segment)


@settings(max_examples=20)
@given(point_sets, balls)
def test_the_graph_is_the_network_cut_at_every_meeting(points, ball):
    result = mmn.solve(points, ball, "paper")
    segments = list(result.segments)
    nodes = {*result.terminals, *(end for segment in segments for end in segment)}
    for (p, q), other in combinations(segments, 2):
        if (before := turn(*other, p)) != (after := turn(*other, q)):
            share = before / (before - after)
            meeting = p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])
            if holds((p, q), meeting) and holds(other, meeting):
                nodes.add(meeting)
    stops = (sorted(node for node in nodes if holds(segment, node)) for segment in segments)
    edges = {frozenset(edge) for along in stops for edge in pairwise(along)}

    graph = mmn.to_networkx(result)
    assert set(graph) == nodes
    assert set(map(frozenset, graph.edges)) == edges
    assert {node for node, terminal in graph.nodes("terminal") if terminal} == set(points)
    assert sum(length for *_, length in graph.edges.data("length")) == result.length
    for p, q in combinations(set(points), 2):
        assert networkx.dijkstra_path_length(graph, p, q) == result.ball.distance(p, q)


def test_another_programs_segments_are_merged_or_refused():
    graph = mmn.to_networkx(mmn.Result("l1", [(9, 9)], [((3, 0), (1, 0)), ((0, 0), (2, 0))]))
    assert list(graph.edges.data("length")) == [((0, 0), (3, 0), 3)]
    assert graph.degree[9, 9] == 0
    with pytest.raises(mmn.InputError, match="segment 0 is not legal"):
        mmn.to_networkx(mmn.Result("l1", [(0, 0)], [((0, 0), (1, 1))]))


def grid(size):
    across = [((-1, i), (size, i)) for i in range(size)]
    return mmn.Result("l1", [(0, 0)], across + [(p[::-1], q[::-1]) for p, q in across])


def test_crossings_are_counted_first():
    assert len(mmn.to_networkx(grid(3), max_crossings=9)) == 9 + 12
    for result, options in (grid(3), {"max_crossings": 8}), (grid(5000), {}):
        with pytest.raises(mmn.InputError, match="max_crossings"):
            mmn.to_networkx(result, **options)


AWKWARD = [("-1/3", "0.1"), ("-sqrt(2)", -7), (10**30 + 1, "1e-400")]


def test_csv_is_exact_and_holds_no_formula(tmp_path):
    result = mmn.solve(AWKWARD, method="paper")
    mmn.export(result, tmp_path / "a.csv")
    _, *rows = csv.reader((tmp_path / "a.csv").read_text().splitlines())
    for row, (p, q) in zip(rows, result.segments, strict=True):
        assert tuple(map(parse_number, row[4:])) == p + q
        for cell, number in zip(row, p + q, strict=False):
            assert abs(parse_number(cell) - number) <= abs(number) / 2**52
        assert all(re.fullmatch(r"-?[\d.]+(e[+-]\d+)?|\(.*\)", cell) for cell in row)


@pytest.mark.filterwarnings("error")
def test_geojson_holds_rounded_and_exact_coordinates(tmp_path):
    result = mmn.solve(AWKWARD[:2], method="paper")
    mmn.export(result, tmp_path / "a.geojson")
    features = json.loads((tmp_path / "a.geojson").read_text())["features"]
    assert [f["geometry"]["type"] for f in features] == ["LineString"] * 2 + ["Point"] * 2
    assert features[-2]["geometry"]["coordinates"] == [-1 / 3, 0.1]
    exact = [feature["properties"]["exact"] for feature in features]
    again = mmn.Result("l1", exact[2:], exact[:2])
    assert (again.terminals, again.segments) == (result.terminals, result.segments)


@pytest.mark.parametrize(
    "x", [1 + Fraction(1, 10**40), 10**400, Fraction(10**400, 3)], ids=["close", "whole", "huge"]
)
def test_geojson_warns_when_doubles_cannot_hold_the_points(x, tmp_path):
    with pytest.warns(mmn.InputWarning, match="double precision"):
        mmn.export(mmn.solve([(1, 0), (x, 0)]), tmp_path / "a.geojson")


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mmn.solve([(0, 0), ("-1/2", 0)]).save("r.json")
    assert main(["export", "r.json", "-o", "r.csv"]) == 0
    assert (tmp_path / "r.csv").read_text().splitlines()[1] == "-0.5,0,0,0,(-1/2),0,0,0"
    assert main(["export", "r.json", "-o", "r.json"]) == 2

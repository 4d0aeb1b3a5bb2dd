"""Hand-edited and foreign result files, at the edges of what the checker and its reader do."""

import io
import itertools
import json
import random

import numpy as np
import pytest
from gmpy2 import mpq

import exactmmn as mmn
from exactmmn.api.result import from_document
from exactmmn.checker.bounds import flows
from exactmmn.checker.bounds.certificate import Refuted
from exactmmn.checker.bounds.staircases import least_lengths
from exactmmn.checker.pairs import sweep
from exactmmn.cli import main
from exactmmn.files import long_lists as result_rows
from exactmmn.files.json_text import parse_json
from exactmmn.geometry.network import Network
from exactmmn.geometry.view import View
from exactmmn.numbers.arrays.column import Column
from exactmmn.numbers.expressions.convert import parse_number
from exactmmn.numbers.fields.cosines import Cosines
from exactmmn.problem import Problem
from proofs.checks import reference
from proofs.checks.competing import SMALLEST, competing_instances
from proofs.checks.test_generating_pairs import backward_pairs
from proofs.checks.test_minimum_cut import cut_bound
from proofs.checks.test_staircase_table import examples, optimum
from tests.common import document


def load(text):
    return mmn.load(io.StringIO(text))


def test_a_valid_network_far_above_its_bound_is_reported(tmp_path, capsys):
    """The percentage has more digits than Python prints."""
    network = {"ball": "l1", "terminals": [[0, 0], [1, 0]], "segments": [[[0, 0], ["1e5000", 0]]]}
    (path := tmp_path / "long.json").write_text(json.dumps({**network, "lower_bound": 1}))
    assert main(["check", str(path)]) == 0
    assert "longer than the optimum" in capsys.readouterr().out


def test_long_numbers_in_a_large_field_are_refused_before_the_work(monkeypatch):
    """Each number is within its limit, but together they ask for 63 cosines to 2 million bits."""
    approximations = Cosines.approximations

    def guarded(step, bits):
        assert bits < 10**6
        return approximations(step, bits)

    monkeypatch.setattr(Cosines, "approximations", guarded)
    with pytest.raises(mmn.InputError, match="limit"):
        mmn.check({"ball": "l1", "terminals": [[0, 0], ["1e9999", "cos(pi/127)"]], "segments": []})


def test_fractions_not_in_lowest_terms_read_alike_in_any_layout():
    rows = ",\n".join(f'    ["{n}/{n}", "0"]' for n in range(10**17, 10**17 + 9000))
    text = f'{{\n  "ball": "l1",\n  "terminals": [\n{rows}\n  ],\n  "segments": []\n}}'
    assert load(text) == load(text.replace("\n", ""))


def test_the_array_reader_agrees_with_the_general_one_on_damaged_text(monkeypatch):
    def outcome(read, text):
        try:
            return read(text).to_json()
        except mmn.InputError:
            return None

    rng, refused = random.Random(0), 0
    original = mmn.solve([(0, 0), ("-1/3", 12), (10**17, "5/7")], method="paper").to_json()
    pieces = [*'0079--//",[] \n.e+?\\\N{ARABIC-INDIC DIGIT THREE}', "", "", ",\n", "\n  ]", "99"]
    for _ in range(1000):
        monkeypatch.setattr(result_rows, "_CHUNK", rng.choice([1, 30, 1000]))
        text = original
        for _ in range(rng.randint(1, 2)):
            i = rng.randrange(original.index('"terminals"'), original.index('"length"'))
            text = text[:i] + rng.choice(pieces) + text[i + rng.randrange(2) :]
        general = outcome(lambda text: from_document(parse_json(text, "text")), text)
        assert outcome(load, text) == general
        refused += general is None
    assert 100 < refused < 950


def test_a_wrong_type_anywhere_is_refused():
    good = document(mmn.solve([(x, 2 * y) for x, y in SMALLEST], method="cut"))
    places = [(good, key) for key in good if key != "method"]
    for holder, key in places:
        if isinstance(value := holder[key], dict | list) and value:
            places += [(value, inner) for inner in (value if isinstance(value, dict) else [0])]
        for wrong in "x", "\ud800", [None], [[[]]], {"x": 1}, 10**30 + 0.5:
            holder[key] = wrong
            try:
                assert not mmn.check(load(json.dumps(good))), (key, wrong)
            except mmn.InputError as error:
                assert str(error).isprintable()
        holder[key] = value
    assert len(places) > 25 and mmn.check(good)


@pytest.mark.parametrize("edge", [2**30, 2**31, 2**53, 2**61, 2**62, 2**63, "sqrt(2) - 1"])
def test_verdicts_depend_on_the_order_of_the_coordinates_alone(edge):
    """Under l1, any rising map of the axes keeps a network valid, or keeps it invalid."""
    rng, verdicts = random.Random(1), set()
    if isinstance(edge, int):
        pool = [*range(-edge, 6 - edge), *range(-2, 3), *range(edge - 5, edge + 1)]
    else:
        pool = sorted(k + parse_number(edge) ** power for k in (0, 1) for power in range(30, 39))
    for points in itertools.islice(competing_instances(2, range(8, 10)), 4):
        points = reference.ranked(points)[0]
        segments = list(mmn.solve(points, method="cut").segments)
        at = dict(enumerate(sorted(rng.sample(pool, len(points)))))
        terminals = [(at[x], at[y]) for x, y in points]
        for kept in segments, rng.sample(segments, len(segments) - 2):
            moved = [[(at[x], at[y]) for x, y in segment] for segment in kept]
            padded = mmn.Result("l1", terminals * 2, moved + [(t, t) for t in terminals])
            report = mmn.check(load(padded.to_json()))
            assert report.valid == mmn.check(mmn.Result("l1", points, kept), plain=True).valid
            assert report.length == sum(abs(p[i] - q[i]) for p, q in moved for i in (0, 1))
            verdicts.add(report.valid)
        proved = mmn.check(mmn.solve(terminals, method="cut", direction=0, check=False))
        assert proved.optimal
        assert not isinstance(edge, int) or proved.lower_bound == cut_bound(terminals)
    assert verdicts == {True, False}


def test_no_flow_that_the_checker_accepts_passes_the_optimum():
    """Add arcs between any two staircases, in any order, for as long as it takes them."""
    rng, tight = random.Random(3), 0
    for points in itertools.islice(competing_instances(4, range(8, 11)), 8):
        result = mmn.Result("l1", points, [])
        problem, stairs = Problem(result.ball, result.terminals, 0), reference.ranked(points)[0]
        names = [2 * s.members[0][0] + (not s.upper) for s in reference.staircases(stairs)]
        offers = list(itertools.product(names, names, (64, 8, 2, 1, 1)))
        arcs, bound, best = [], 0, cut_bound(points)
        for arc in rng.sample(offers, len(offers)):
            source, sink, amount = zip(*arcs, arc, strict=True)
            amounts = Column.of(list(map(mpq, amount)))
            try:
                bound = flows._bound(problem, 0, np.array(source), np.array(sink), amounts)
            except Refuted:
                continue
            arcs.append(arc)
        assert bound <= best
        tight += bound == best
    assert tight >= 3


@pytest.mark.parametrize(("step", "source", "sink"), [(1, 8, 3), (-1, 3, 8)])
def test_two_staircases_of_one_crossing_are_not_in_conflict(step, source, sink):
    points = [p[::step] for p in [(0, 4), (1, 2), (2, 0), (3, 10), (4, 8), (5, 6)]]
    good = document(mmn.solve(points, method="cut", direction=0))
    bound = str(mpq(good["length"]) + 1)
    flow = {"direction": 0, "bound": bound, "from": [source], "to": [sink], "amount": ["1"]}
    assert "not in conflict" in mmn.check({**good, "certificate": {"flows": [flow]}}).reason


def test_the_table_of_the_checker_equals_the_cubic_one():
    for x, y in examples():
        assert least_lengths(np.array([x]), np.array([y])) == optimum(x, y)


def test_the_sweep_decides_its_own_pairs_in_tangled_networks():
    rng, verdicts = random.Random(5), set()
    for _ in range(80):
        cells = reference.grid(8, 8)
        ends = [rng.sample(cells, 2) for _ in range(rng.randint(10, 50))]
        segments = [(p, rng.choice([(p[0], q[1]), (q[0], p[1])])) for p, q in ends]
        edges = set().union(*(reference.line(*segment) for segment in segments))
        reached = {p: reference.reached(edges, p) for p in cells}
        points = []
        for p in rng.sample(cells, 30):
            served = all(q in reached[b] for b, q in backward_pairs([*points, p]))
            if served or rng.random() < 0.03:
                points.append(p)
        result = mmn.Result("l1", points, segments)
        view = View.of(Network.of(result.ball, result.segments), result.terminals, 0)
        unserved = [(b, q) for b, q in backward_pairs(points) if q not in reached[b]]
        pair = sweep.unserved_pair(view)
        assert (points[pair[0]], points[pair[1]]) in unserved if pair else not unserved
        verdicts.add(pair is None)
    assert verdicts == {True, False}

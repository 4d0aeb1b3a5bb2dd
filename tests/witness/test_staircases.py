"""The parts `flows` and `tables`, true and forged."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactmmn as mmn
from exactmmn.witness.writing import witness
from tests.common import document
from tests.conftest import ROOT
from tests.witness.common import (
    PROOF,
    assert_agree,
    assert_refused,
    bound,
    needs_binary,
    paths,
    sample,
)

pytestmark = needs_binary

# The figure of proofs/minimum-cut.md, whose two staircases are in conflict.
CONFLICT = [(2, 0), (5, 2), (4, 4), (1, 6), (0, 8), (3, 10)]


def conflict(points=CONFLICT):
    return mmn.solve(points, method="cut", direction=0)


@pytest.mark.parametrize("turn", [lambda x, y: (x, y), lambda x, y: (y, x)], ids=["V", "H"])
def test_a_flow_through_a_conflict(verify, turn):
    result = conflict([turn(*point) for point in CONFLICT])
    (flow,) = result.certificate["flows"]
    assert result.lower_bound == 19 and flow["from"] != flow["to"]
    assert_agree(verify, result)


@settings(max_examples=40)
@given(st.permutations(range(24)), st.sampled_from([1, 2, 3]), st.sampled_from(["l1", "hexagon"]))
def test_flows_alone_on_orders_with_ties(verify, rows, merged, ball):
    result = mmn.solve([(x // merged, y // merged) for x, y in enumerate(rows)], ball, "cut")
    flows = result.certificate["flows"]
    bounds = [replace(result, length=flow["bound"]).length for flow in flows]
    proved = max(*bounds, sum(bounds) / 2)
    alone = replace(result, certificate={"flows": flows}, lower_bound=proved, optimal=False)
    assert bound(witness(alone)).startswith("flows")
    assert_agree(verify, alone)


def test_a_part_that_is_not_needed_causes_no_refusal(verify):
    result = mmn.solve(mmn.read_points(ROOT / "examples" / "pads.txt"), method="cut")
    assert set(result.certificate) == {"cover", "flows"}
    assert_agree(verify, result)
    strange = document(result)
    strange["certificate"]["oracle"] = {"bound": "1e9"}
    status, printed = verify(strange, witness(result))
    assert status == 0 and printed.endswith('not checked  the part "oracle"\n')


def test_half_the_sum_of_the_flows_is_a_claim(verify):
    result = mmn.solve(CONFLICT, "octagon", "cut")
    forged = {**document(result), "lower_bound": None, "optimal": False}
    forged["certificate"] = {"flows": [{"bound": str(result.length * 2 / 3)}] * 4}
    assert_refused(verify, forged, witness(result), "a lower bound of only")


UPPER, LOWER = "1 1 2 1 5 3 {} 0", "0 1 1 1 5 3 {} 0"


@pytest.mark.parametrize(
    ("stairs", "reason"),
    [
        ([UPPER.format(2), LOWER.format(2)], "a lower bound of only 18"),
        ([UPPER.format(1), LOWER.format(2)], "has a fault"),
        ([UPPER.format(0), LOWER.format(1)], "has a fault"),
        ([UPPER.format(-1), LOWER.format(-1)], "has a fault"),
        ([UPPER.format(1), LOWER.format(1), UPPER.format(0)], "has a fault"),
        (["1 1 2 2 2 4 5 3 1 0", LOWER.format(1)], "has a fault"),
        (["1 1 1 1 5 3 1 0", LOWER.format(1)], "has a fault"),
    ],
    ids=["both raised", "one raised", "no source", "negative", "twice", "a stranger", "moved"],
)
def test_flows_that_cheat(verify, stairs, reason):
    result = conflict()
    hints = paths(witness(result)) + "flows 1 "
    assert verify(result, hints + f"2 {UPPER.format(1)} {LOWER.format(1)}")[0] == 0
    forged = {**document(result), "lower_bound": "19.001"}
    assert_refused(verify, forged, hints + " ".join([str(len(stairs)), *stairs]), reason)


def test_a_raised_amount(verify):
    forged = document(result := conflict())
    (flow,) = forged["certificate"]["flows"]
    flow["amount"], flow["bound"] = ["2"], "20"
    assert_refused(
        verify,
        forged,
        witness(
            mmn.Result.of(
                result.problem, result.segments, length=result.length, certificate={"flows": [flow]}
            )
        ),
        "a lower bound of only",
    )


def test_tables_in_the_leaves_of_a_tree(verify):
    result = sample("tables")
    assert witness(result).count("table") > len(result.certificate["tables"]["tables"])
    assert_agree(verify, result)


CHAIN = mmn.Result(
    "l1",
    [(0, 0), (1, 4), (3, 2)],
    [((0, 0), (0, 4)), ((0, 4), (1, 4)), ((0, 2), (3, 2))],
    root=(0, 0),
    length=8,
)
TABLE = "pay 1 table 1 {corner} 2 1 2 1 1 {price} 1 4 1 1 {second} 1 3 1 1 2 1"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({}, "a lower bound of only 3"),
        ({"price": "1,2"}, "a lower bound of only 5/2"),
        ({"price": 2}, "has a fault"),
        ({"corner": "-1 0"}, "has a fault"),
        ({"corner": "0 2"}, "has a fault"),
        ({"second": 2}, "has a fault"),
    ],
    ids=str,
)
def test_tables_that_cheat(verify, change, reason):
    table = TABLE.format(**{"corner": "0 0", "price": 1, "second": 3} | change)
    forged = {**document(CHAIN), "lower_bound": "4"}
    assert_refused(verify, forged, paths(witness(CHAIN)) + f"potentials 0 {table}", reason)


def test_a_table_counted_twice(verify):
    table = TABLE.format(corner="0 0", price=1, second=3)
    hints = paths(witness(CHAIN)) + "potentials 0 "
    assert verify({**document(CHAIN), "lower_bound": "3"}, hints + table)[0] == 0
    forged = {**document(CHAIN), "lower_bound": "6"}
    assert_refused(verify, forged, hints + f"both {table} {table}", "more than its length")


@pytest.mark.skipif(not shutil.which("ocamlfind"), reason="install OCaml")
@pytest.mark.parametrize(
    ("right", "wrong", "reason"),
    [
        ("reduce d !least", "if j - i = 2 then sum_of d !least (one d) else !least", "a fault"),
        ("(splits.(i).(j - 1 - i), splits.(i + 1).(j - 1 - i))", "(i, i)", "a fault"),
        ("array.(Zarith.to_int i - 1)", "array.((Zarith.to_int i - 1) / 2)", "every pair"),
    ],
    ids=["an entry raised", "splits left out", "another segment"],
)
def test_a_wrong_entry_of_a_table(verify, tmp_path, right, wrong, reason):
    """The code that fills the tables is not trusted, so link the checker with a faulty one."""
    sources = ["reader.ml", "tables.ml", "witness.ml", "verify.ml"]
    for name in *sources, "checker.cmi", "checker.cmx", "checker.o":
        shutil.copy(PROOF / "build" / name, tmp_path)
    assert right in (text := (tmp_path / "tables.ml").read_text())
    (tmp_path / "tables.ml").write_text(text.replace(right, f"({wrong})"))
    link = "ocamlfind ocamlopt -w -a -package zarith -linkpkg checker.cmx -o faulty"
    subprocess.run([*link.split(), *sources], cwd=tmp_path, check=True)
    staircase = mmn.solve(mmn.generate("staircase", 12), method="cut", direction=0)
    for result in sample("tables"), staircase:
        assert verify(result)[0] == 0
        done = subprocess.run(
            [tmp_path / "faulty", verify.result, verify.witness], capture_output=True, text=True
        )
        assert done.returncode == 1 and reason in done.stdout


@pytest.mark.parametrize("ball", ["l1", "octagon"])
def test_tables_of_one_frame_behind_each_other(verify, ball):
    chain = [(3 * t + t % 2, 100 - 4 * t + t % 3) for t in range(1, 25)]
    (a, b), (c, d) = mmn.Ball(ball).vertices[:2]
    placed = [(0, 0), (1, 1), *chain, *((x + 80, y + 110) for x, y in chain)]
    points = [(x * a + y * c, x * b + y * d) for x, y in placed]
    result = mmn.solve(points, ball, root=points[0])
    assert len(result.certificate["tables"]["tables"]) == 2
    assert_agree(verify, result)

"""A root and chosen pairs, from the corpus to the shrunk failure."""

import json
import runpy
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given

import exactmmn as mmn
from exactmmn import strategies
from exactmmn.api.solve import to_problem
from exactmmn.cli import main
from exactmmn.oracles.grading import shrinking
from exactmmn.oracles.grading.protocol import Protocol
from tests.oracles.corpus.test_corpus import contents
from tests.oracles.grading.test_assertion import QUICK
from tests.oracles.grading.test_grading import EXAMPLES, PYTHON

pytestmark = pytest.mark.usefixtures("no_pictures")
NETS = EXAMPLES / "counter.nets"
greedy_tree = runpy.run_path(str(EXAMPLES / "greedy_tree.py"))["greedy_tree"]


def corners(case):
    """Under l1, a path for each wanted pair and for no other."""
    for p, q in case.pairs or [(case.root, sink) for sink in case.terminals]:
        yield from [(p, (q[0], p[1])), ((q[0], p[1]), q)]


def test_the_protocols():
    points = [(0, 0), (2, "1/2"), (-1, 3)]
    rooted, paired = (
        to_problem(points, "l1", root=(0, 0)),
        to_problem(points, "l1", pairs=[(points[2], points[1])]),
    )
    start = "4 3 -1\n1 0\n0 1\n-1 0\n0 -1\n0 0\n2 1/2\n-1 3\n"
    text, keys = Protocol("text", False).ask, Protocol("json", False).ask
    assert text(to_problem(points, "l1")) == start
    assert (text(rooted), text(paired)) == (start + "2\n0 1\n0 2\n", start + "1\n2 1\n")
    plain = json.loads(keys(to_problem(points, "l1")))
    assert json.loads(keys(rooted)) == plain | {"root": 0, "pairs": [[0, 1], [0, 2]]}
    assert json.loads(keys(paired)) == plain | {"pairs": [[2, 1]]}


def test_a_root_is_sent_first_wherever_its_file_has_it(tmp_path):
    mmn.solve([(0, 0), (5, 1), (2, 3)], root=(2, 3)).save(tmp_path / "a.json")
    seen = []
    assert mmn.grade(tmp_path, lambda case: seen.append(case) or corners(case))
    assert seen[0].terminals == ((2, 3), (0, 0), (5, 1)) and seen[0].root == (2, 3)


@pytest.mark.parametrize("kind", ["root", "pairs"])
def test_generated_cases_are_graded_and_resume_only_as_what_they_are(tmp_path, kind):
    options = {"count": 4, "size": 5, "families": ["uniform", "ties"], "keep_unproved": True}
    corpus = mmn.oracle(tmp_path, problem=kind, **options)
    for case in corpus:
        assert json.loads(case.to_json())["format"] == "exactmmn/2"
        assert case.root == case.terminals[0] if kind == "root" else len(case.pairs) >= 3
    assert mmn.grade(corpus, corners) and mmn.oracle(tmp_path, problem=kind, **options).resumed == 4
    for other in {"all", "root", "pairs"} - {kind}:
        with pytest.raises(mmn.InputError, match="was made with another"):
            mmn.oracle(tmp_path, problem=other, **options)

    grades = mmn.grade(corpus, lambda case: list(corners(case))[:-2])
    (small,) = grades.counterexamples
    assert sorted(small.terminals) in ([(0, 0), (0, 1)], [(0, 0), (1, 0)])
    (entry,) = json.loads(grades.to_json())["counterexamples"]
    assert entry[kind] in (0, [[0, 1]], [[1, 0]])
    assert kind in json.loads(small.files[0].read_text())


def test_shrinking_keeps_the_root_and_the_pairs_with_their_points():
    points = mmn.generate("uniform", 12)

    def root_is_inside(problem):
        root, xs = problem.terminals[problem.root], [x for x, _ in problem.terminals]
        assert problem.root == 0
        return min(xs) < root[0] < max(xs)

    middle = sorted(points)[5]
    small = shrinking.shrink(to_problem([middle, *points], "l1", root=middle), root_is_inside)
    assert list(small.terminals) == [(1, 0), (0, 0), (2, 0)]

    def has_a_path_of_three(problem):
        ends = problem.pairs.ravel().tolist()
        return any(ends.count(i) > 1 and ends.count(j) > 1 for i, j in problem.pairs)

    pairs = [*zip(points, points[1:], strict=False), (points[0], points[5])]
    small = shrinking.shrink(to_problem(points, "l1", pairs=pairs), has_a_path_of_three)
    assert len(small.pairs) == 3 and len(small.terminals) <= 4 and has_a_path_of_three(small)


def test_nets_keep_their_names_and_sources(tmp_path):
    options = {"problem": "root", "from_files": NETS, "keep_unproved": True}
    corpus = mmn.oracle(tmp_path / "here", **options)
    assert corpus.files[3].name == "case-000003-counter.carry_3_.json"
    assert [case.root for case in corpus] == [(2, 40), (40, 2), (78, 33), (57, 43), (17, 54)]
    assert mmn.load(corpus.files[1]).names[0] == "reset_pad"
    rows = mmn.grade(corpus, greedy_tree, families=["counter"]).to_table()
    assert [row["name"] for row in rows] == ["clock", "reset", "enable", "carry[3]", "q[0]"]
    assert [row["size"] for row in rows] == [9, 9, 6, 4, 5]
    program = mmn.grade(corpus, [*PYTHON, EXAMPLES / "greedy_tree.py"], time_limit=60)
    assert program and [row["length"] for row in rows] == [o.length for o in program.outcomes]

    arguments = ["oracle", "--problem", "root", "--keep-unproved", "--from", str(NETS)]
    assert main([*arguments, "--jobs", "2", "-o", str(tmp_path / "jobs")]) == 0
    with ThreadPoolExecutor(2) as executor:
        mmn.oracle(tmp_path / "threads", **options, executor=executor)
    assert contents(tmp_path / "jobs") == contents(tmp_path / "threads") == contents(corpus.folder)
    assert mmn.oracle(corpus.folder, **options).resumed == 5


def test_other_files_are_refused_and_more_files_extend(tmp_path):
    (first := tmp_path / "a b.txt").write_text("0 0\n3 1\n0 0\n")
    (second := tmp_path / "second.txt").write_text("1 1\n")
    folder = tmp_path / "cases"
    assert mmn.oracle(folder, from_files=first).files[0].name == "case-000000-a_b.json"
    assert mmn.oracle(folder, from_files=[first, second]).resumed == 1
    with pytest.raises(mmn.InputError, match="another"):
        mmn.oracle(folder, from_files=first)
    first.write_text("0 0\n3 2\n")
    with pytest.raises(mmn.InputError, match="another"):
        mmn.oracle(folder, from_files=[first, second])
    with pytest.warns(mmn.InputWarning, match="no pair"):
        assert len(mmn.oracle(tmp_path / "pairs", from_files=[first, second], problem="pairs")) == 1


@pytest.mark.parametrize(
    "options",
    [
        {"problem": "tree"},
        {"problem": "root", "direction": 0},
        {"problem": "pairs", "size": 1},
        {"size": []},
        {"from_files": []},
        {"from_files": 3},
        {"from_files": "absent.nets"},
        {"from_files": NETS, "count": 2},
    ],
)
def test_bad_arguments_make_no_folder(tmp_path, options):
    with pytest.raises(mmn.InputError):
        mmn.oracle(tmp_path / "cases", **options)
    assert not list(tmp_path.iterdir())


def test_the_assertion_asks_only_for_the_wanted_pairs():
    points, star = [(0, 0), (2, 1), (1, 2)], [((0, 0), (2, 0)), ((2, 0), (2, 1))]
    mmn.assert_valid(points, star, pairs=[((2, 1), (0, 0))], max_ratio=1)
    with pytest.raises(AssertionError, match=r"(?s)\(1, 2\).*  root = \(0, 0\)\n"):
        mmn.assert_valid(points, star, root=(0, 0))
    star += [((0, 0), (0, 2)), ((0, 2), (1, 2))]
    mmn.assert_valid(points, star, root=(0, 0))
    with pytest.raises(AssertionError, match="3/2"):
        mmn.assert_valid(points, star, root=(0, 0), max_ratio=1.4)
    with pytest.raises(AssertionError, match=r"pairs = \[\(\(2, 1\), \(1, 2\)\)\]"):
        mmn.assert_valid(points, star, pairs=[points[1:]])
    with pytest.raises(mmn.InputError, match="not a terminal"):
        mmn.assert_valid(points, star, root=(5, 5))


@QUICK
@given(strategies.cases("root", "l1", max_size=6) | strategies.cases("pairs", "l1", max_size=6))
def test_drawn_cases_are_well_posed(case):
    assert (case.root is None) != (case.pairs is None)
    mmn.assert_valid(case.terminals, corners(case), root=case.root, pairs=case.pairs)
    if case.root is not None:
        mmn.assert_valid(case.terminals, greedy_tree(case), root=case.root)

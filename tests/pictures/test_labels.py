"""Labels stand at their terminals, and a user's text stays text."""

import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import exactmmn as mmn
from exactmmn.pictures.output import svg_text
from exactmmn.pictures.subjects import scene_of
from tests.pictures.subjects import HOSTILE, POINTS, false_claim, network


def test_text_from_a_file_stays_text(tmp_path):
    assert not ElementTree.fromstring(svg_text(false_claim())).findall(".//{*}b")
    mmn.plot(false_claim(), tmp_path / "claim.tex")
    assert "input" in (text := (tmp_path / "claim.tex").read_text())
    assert not re.search(r"\\input|.%|&", text)


@pytest.mark.parametrize(
    ("labels", "texts"),
    [
        ("numbers", {(0, 3): "1", (3, 0): "2"}),
        (True, {(0, 3): "1", (3, 0): "2"}),
        ("coordinates", {(0, 3): "(0, 3)", (3, 0): "(3, 0)"}),
        (np.array(["a", "b\n"]), {(0, 3): "a", (3, 0): "b\\n"}),
        ([None, 0], {(3, 0): "0"}),
        ({("6/2", 0.0): "end", (9, 9): "absent"}, {(3, 0): "end"}),
        (False, {}),
    ],
)
def test_labels_stand_at_their_terminals(labels, texts):
    scene = scene_of(network(POINTS[:2]), labels)
    assert {tuple(one.at): one.text for one in scene.labels if one.text != "unit ball"} == texts


def test_labels_stay_text(tmp_path):
    labels = [HOSTILE.replace("\u5b57", "$"), "Z\u00fcrich--\u5b57", *"abcde"]
    mmn.plot(network(), tmp_path / "a.svg", labels=[labels[0]] * 7)
    assert not ElementTree.parse(tmp_path / "a.svg").findall(".//{*}b")
    mmn.plot(network(), tmp_path / "a.tex", labels=labels)
    text = (tmp_path / "a.tex").read_text("ascii")
    assert r"Z\"{u}rich-{}-" in text and not re.search(r"\\input|.%|&", text)


@pytest.mark.parametrize(
    "options",
    [{"labels": ["a"]}, {"labels": "letters"}, {"labels": 3}, {"labels": {"a": (0, 3)}}]
    + [{"step": "strips"}, {"step": "all"}],
)
def test_bad_labels_and_steps(options):
    with pytest.raises(mmn.InputError):
        mmn.plot(network(), **options)


@pytest.mark.parametrize(
    ("labels", "texts"),
    [
        ("numbers", ["1", "3"]),
        ("names", ["a", "c"]),
        (["x", "y"], ["x", "y"]),
        (["x", "y", "z"], ["x", "z"]),
        ({"b": "again", (3, 0): "end"}, ["again", "end"]),
    ],
)
def test_a_repeated_point_shifts_no_label(labels, texts):
    named = {"a": (0, 3), "b": (0, 3), "c": (3, 0)}
    for subject in network(named), mmn.check(network(named)), mmn.explain(named).side():
        written = [one.text for one in scene_of(subject, labels).labels if not one.is_formula]
        assert written == [*texts, "unit ball"]


def test_missing_names_are_reported():
    with pytest.warns(mmn.InputWarning, match="no names"):
        assert scene_of(network(), "names").labels[1].text == "2"
    with pytest.raises(mmn.InputError, match="no terminal has the name"):
        scene_of(network({"a": (0, 3)}), {"b": "text"})


def test_long_names_keep_off_each_other():
    points = {"counter/D": (8, 77), "counter/Q": (22, 77), "pad": (0, 0), "end": (99, 0)}
    figure = mmn.plot(mmn.Result("l1", points, []), labels="names")
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text() in points]
    assert len(boxes) == 4 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_names_are_escaped_in_every_format(tmp_path):
    names = ["<i>", "a&b", "50%", "q_1"]
    tree = mmn.solve(dict(zip(names, POINTS, strict=False)), root="<i>")
    for suffix in "svg", "tex", "html":
        mmn.plot(mmn.check(tree), tmp_path / f"a.{suffix}", labels="names")
        assert "<i>" not in (tmp_path / f"a.{suffix}").read_text()
    ElementTree.parse(tmp_path / "a.svg")
    nodes = re.findall(r"\\node.*", (tmp_path / "a.tex").read_text())
    assert len(nodes) > len(names) and not set("".join(nodes)) & set("<>&%_")

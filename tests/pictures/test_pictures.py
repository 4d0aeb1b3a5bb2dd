"""Pictures show the right shapes in the right places, and are the same each time."""

import re
import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.geometry.points import to_points
from exactmmn.pictures.output import STEPS, svg_text
from exactmmn.pictures.scene import BLUE
from exactmmn.pictures.subjects import scene_of
from exactmmn.pictures.viewport import Window

POINTS = [(0, 3), (3, 0), (5, 22), (23, 5), (9, 19), (13, 15), (18, 10)]
HOSTILE = "$\\input{x}%<b>&\u5b57"


def network(points=POINTS, ball="l1"):
    return mmn.solve(points, ball, "paper")


def false_claim():
    return mmn.check(mmn.Result("l1", [(0, 0)], [], certificate={HOSTILE: 1}))


def shapes(scene, name):
    (layer,) = [layer for layer in scene.layers if layer.name == name]
    return [np.asarray(shape).tolist() for shape in layer.shapes]


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF"), ("tex", b"% ")]
)
def test_files_depend_on_neither_clock_nor_style(suffix, start, tmp_path, monkeypatch):
    first, second = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    mmn.plot(network(), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True}):
        mmn.plot(network(), second)
        assert matplotlib.rcParams["axes.grid"]
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()


def test_matplotlib_is_loaded_late_and_pyplot_never(tmp_path):
    script = """if True:
        import sys, exactmmn as mmn
        mmn.plot(mmn.Ball("l1"), "a.tex")
        assert "matplotlib" not in sys.modules
        mmn.plot(mmn.Ball("l1"), "a.svg")
        assert "matplotlib.pyplot" not in sys.modules"""
    root = mmn.__path__[0] + "/.."
    script = f"import sys; sys.path.insert(0, {root!r})\n{script}"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


def test_an_axes_gets_the_true_coordinates_and_the_ball_hides_nothing():
    result, ax = network(), Figure().subplots()
    mmn.plot(result, ax=ax)
    lines, dots, *ball = (line.get_xydata() for line in ax.lines)
    assert lines.reshape(-1, 3, 2)[:, :2].tolist() == [
        [list(p), list(q)] for p, q in result.segments
    ]
    assert dots.tolist() == [list(p) for p in POINTS]
    assert all(
        23 < np.nanmin(part[:, 0]) < np.nanmax(part[:, 0]) < ax.get_xlim()[1] for part in ball
    )
    assert ax.get_aspect() == 1


@pytest.mark.parametrize("ball", ["l1", "hexagon"])
@pytest.mark.parametrize(
    ("origin", "unit"),
    [(10**200 + 7, 1), (0, 10**400), (-(10**30), Fraction(1, 10**40)), (0, Fraction(1, 10**400))],
    ids=["far", "huge", "close", "tiny"],
)
def test_extreme_coordinates_keep_their_shape(ball, origin, unit):
    def shape(points):
        lines, dots = scene_of(network(points, ball)).layers[:2]
        return (lines.shapes - dots.shapes[0]) / np.ptp(dots.shapes[:, 0, 0])

    moved = [(origin + x * unit, origin + y * unit) for x, y in POINTS]
    np.testing.assert_allclose(shape(moved), shape(POINTS), atol=1e-12)
    assert "<svg" in svg_text(network(moved, ball))


def test_the_axes_say_how_they_were_moved():
    window = Window.around(to_points([(5, "-1e-40"), (5 + Fraction(3, 10**40), 0)]))
    assert window.axis_names() == (r"(x - 5)\,/\,10^{-40}", r"y\,/\,10^{-40}")


def test_coefficients_that_cancel_are_placed_well():
    points = to_points([(0, 0), ("(sqrt(2) - 1)**200", 0)])
    window = Window.around(points)
    assert window.place(points)[1, 0] * 10.0**window.exponent == pytest.approx(
        (2**0.5 - 1) ** 200, rel=1e-9, abs=0
    )


def test_a_failed_check_shows_the_interval_or_the_segment():
    unserved = scene_of(mmn.check(mmn.Result("1,0 1,1 0,1", [(0, 0), (3, 1)], [])))
    assert shapes(unserved, "interval of p and q") == [[[0, 0], [2, 0], [3, 1], [1, 1]]]
    illegal = scene_of(mmn.check(mmn.Result("l1", [(0, 0)], [((0, 0), (3, 1))])))
    assert shapes(illegal, "illegal segment") == [[[0, 0], [3, 1]]]


def test_a_tiny_fault_gets_a_close_up():
    step = Fraction(1, 10**400)
    segments = [((-1, 0), (step, 0)), ((3 * step, 0), (1, 0))]
    scene = scene_of(
        mmn.check(mmn.Result("l1", [(-1, 0), (0, 0), (4 * step, 0), (1, 0)], segments))
    )
    left, right = np.array([one for one in scene.layers if one.colour == BLUE][1].shapes)[:, :, 0]
    assert (right[0] - left[1]) / (right[1] - left[0]) == pytest.approx(1 / 3)
    assert scene.frame.right < left[0] < right[1] < scene.extent.right


def test_an_explanation_shows_strips_staircases_and_switches():
    scene = scene_of(mmn.explain(POINTS))
    assert shapes(scene, "vertical strip") == [[[3, 0], [3, 22], [5, 22], [5, 0]]]
    assert shapes(scene, "horizontal strip") == [[[0, 3], [0, 5], [23, 5], [23, 3]]]
    steps = [[5, 5], [5, 19], [9, 19], [9, 15], [13, 15], [13, 10], [18, 10], [18, 5]]
    assert shapes(scene, "staircase") == [steps]
    assert len(shapes(scene, "switch")) == 2
    turned = scene_of(mmn.explain([(-x, -y) for x, y in POINTS]))
    assert shapes(turned, "staircase") == [(-np.array(steps)).tolist()]


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 0), (2, 5)], [(0, 1), (1, 0)]])
def test_degenerate_subjects_draw_themselves(points):
    for subject in network(points), mmn.explain(points):
        assert ElementTree.fromstring(subject._repr_svg_()).tag.endswith("svg")


def test_text_from_a_file_stays_text(tmp_path):
    assert not ElementTree.fromstring(svg_text(false_claim())).findall(".//{*}b")
    mmn.plot(false_claim(), tmp_path / "claim.tex")
    assert "input" in (text := (tmp_path / "claim.tex").read_text())
    assert not re.search(r"\\input|.%|&", text)


@pytest.mark.skipif(not shutil.which("kpsewhich"), reason="needs TeX")
def test_tikz_compiles(tmp_path):
    if subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode:
        pytest.skip("needs TikZ")
    far = network([(10**200 + x, y) for x, y in POINTS])
    unserved = mmn.check(mmn.Result("l1", [(0, 0), (1, 1), (90, 90)], []))
    subjects = [far, unserved, false_claim(), mmn.explain(POINTS)]
    for index, subject in enumerate(subjects):
        mmn.plot(subject, tmp_path / f"{index}.tex")
    body = "".join(rf"\input{{{index}}}\par" for index in range(len(subjects)))
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "paper.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


def test_bad_requests(tmp_path):
    for subject, path, ax in [
        (network(), tmp_path / "a.jpg", None),
        (network(), tmp_path / "no" / "a.tex", None),
        (network(), None, "axes"),
        (POINTS, tmp_path / "a.svg", None),
    ]:
        with pytest.raises(mmn.InputError):
            mmn.plot(subject, path, ax=ax)
    assert not list(tmp_path.iterdir())


def test_the_command_draws_a_fault_and_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    network().save("good.json")
    mmn.Result("l1", POINTS, []).save("bad.json")
    assert main(["plot", "good.json", "-o", "good.tex"]) == 0
    assert main(["plot", "good.json", "-o", "good.json"]) == 2
    assert main(["plot", "bad.json", "-o", "bad.tex"]) == 1
    assert "no shortest path" in capsys.readouterr().err
    assert "No shortest path" in (tmp_path / "bad.tex").read_text()


def test_where_strips_overlap_no_third_colour_appears():
    figure = mmn.plot(mmn.explain(POINTS), step="staircases")
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]

    def colour(*point):
        x, y = figure.axes[0].transData.transform(point)
        return tuple(pixels[int(y), int(x)])

    crossing, vertical, horizontal, staircase = (
        colour(*p) for p in [(4, 4), (4, 12), (12, 4), (8, 8)]
    )
    assert crossing == vertical and len({vertical, horizontal, staircase}) == 3


def test_each_step_shows_its_own_objects():
    found = mmn.explain(POINTS)
    side = found.side("left")

    def names(subject, step):
        return {layer.name for layer in scene_of(subject, step=step).legend()}

    def listed(segments):
        return [[list(p), list(q)] for p, q in segments]

    assert names(found, "strips") == {"horizontal strip", "vertical strip"}
    assert names(found, "staircases") - names(found, "strips") == {"staircase"}
    assert names(side, "side") - names(found, "staircases") == {"side network"}
    assert shapes(scene_of(side), "side network") == [[[3, 0], [3, 22]]]
    assert shapes(scene_of(side), "added") == listed(found.completion("left").segments)
    assert shapes(scene_of(side), "switch") == listed(strip.switch for strip in side.strips)
    assert shapes(scene_of(found, step="union"), "union") == listed(network().segments)
    pairs = scene_of(found, step="pairs")
    drawn = shapes(pairs, "generating pair") + shapes(pairs, "other pair")
    assert sorted(drawn) == sorted(listed(found.ball.pairs(POINTS, 0)))


def test_a_table_shows_its_walls_and_cases():
    found = mmn.explain(POINTS)
    scene = scene_of(found.table(found.staircases[0]))
    assert shapes(scene, "wall") == [[[5, 5], [5, 19]], [[5, 5], [18, 5]]]
    assert shapes(scene, "case (a)") == [[[9, 19], [9, 15]]]
    assert shapes(scene, "case (c)") == [[[13, 15], [5, 15]], [[18, 10], [18, 5]]]


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 0), (2, 5)], [(0, 1), (1, 0)], POINTS])
def test_degenerate_steps_are_drawn(points):
    found = mmn.explain(points)
    for step in STEPS:
        assert scene_of(found, "numbers", step).extent.size > 0
    for table in found.side("right").tables:
        assert scene_of(table, "coordinates").extent.size > 0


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
    [{"labels": ["a"]}, {"labels": "names"}, {"labels": 3}, {"labels": {"a": (0, 3)}}]
    + [{"step": "strips"}, {"step": "all"}],
)
def test_bad_labels_and_steps(options):
    with pytest.raises(mmn.InputError):
        mmn.plot(network(), **options)


def test_threads_leave_the_settings_alone(tmp_path):
    ball = mmn.Ball("l1")
    mmn.plot(ball, tmp_path / "alone.svg")
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True, "pdf.fonttype": 3}):
        before = dict(matplotlib.rcParams.copy())
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda i: mmn.plot(ball, tmp_path / f"{i}.svg"), range(6)))
        assert dict(matplotlib.rcParams.copy()) == before
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1


def test_a_setting_made_meanwhile_is_kept(monkeypatch, tmp_path):
    def savefig(*_, **__):
        matplotlib.rcParams.update({"font.size": 17, "lines.linewidth": 9})

    monkeypatch.setattr(Figure, "savefig", savefig)
    with matplotlib.rc_context({"font.size": 30}):
        mmn.plot(mmn.Ball("l1"), tmp_path / "a.svg")
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["lines.linewidth"]) == (17, 9)


def test_tikz_warns_long_before_pdftex_runs_out_of_memory(tmp_path):
    """80,000 dots exhaust it. The warning comes at well under half of that."""
    dots = np.column_stack([np.arange(31_000), np.arange(31_000) % 97])
    with pytest.warns(mmn.InputWarning, match="TeX's memory") as caught:
        mmn.plot(mmn.Result("l1", dots, []), tmp_path / "a.tex")
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        mmn.plot(mmn.Result("l1", dots[:1000], []), tmp_path / "a.tex")


def test_the_picture_of_a_repaired_network_says_so():
    rounded = mmn.Result("l1", [(0, 0), (1, 0)], [((0, 0), (1, 1e-12))])
    assert "repair" in scene_of(mmn.check(rounded, tolerance=1e-9)).title
    assert not scene_of(mmn.check(network())).title

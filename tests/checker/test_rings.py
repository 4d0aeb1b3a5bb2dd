"""The part `rings`: true certificates that are tampered with, or shown for another problem."""

import pytest

import exactmmn as mmn
from exactmmn import limits
from exactmmn.solvers.chosen.bands import most_bands
from tests.common import document

POINTS = [(0, 0), (5, 2), (1, 4)]
BANDS = [[2, 1, 2, 2, 2], [1, 0, 0, 1, 1]]


def checked(bound="9", bands=BANDS, **changes):
    data = document(mmn.solve(POINTS, root=(0, 0)))
    return mmn.check(
        {**data, "certificate": {"rings": {"bound": bound, "bands": bands}}, **changes}
    )


def test_the_bands_prove_the_optimum_in_any_order():
    assert checked().optimal and checked(bands=BANDS[::-1]).optimal


@pytest.mark.parametrize(
    "bound, bands, reason",
    [
        ("10", BANDS, "but proves"),
        ("12", [[2, 0, 0, 2, 2], BANDS[1]], "bands 0 and 1 overlap"),
        ("11", [BANDS[0], *BANDS], "bands 0 and 1 overlap"),
        ("11", [[2, 1, 2, 1, 1], BANDS[1]], "band 0 needs"),
        ("5", [[2, 2, 2, 1, 2], BANDS[1]], "band 0 needs"),
        ("7", [[0, 0, 0, 1, 1]], "band 0 needs"),
        ("9", [[2, 1, 2, 2]], "a band is"),
        ("9", [[2, 1, 2, 2, 3]], "from 0 to 2"),
        ("9", [[2, 1, 2, 2, -1]], "from 0 to 2"),
        ("9", [[2, True, 2, 2, 2]], "from 0 to 2"),
        ("9", [2, 1, 2, 2, 2], "not a list"),
        ("9", {}, "not a list"),
        ("0", [], "only 0"),
    ],
)
def test_false_bands_are_refused(bound, bands, reason):
    report = checked(bound, bands)
    assert not report.valid and reason in report.reason


@pytest.mark.parametrize(
    "wanted", [{}, {"direction": 0}, {"pairs": [(POINTS[0], POINTS[1])]}, {"root": POINTS[1]}]
)
def test_the_bands_prove_nothing_about_another_problem(wanted):
    data = document(mmn.solve(POINTS, **wanted))
    report = mmn.check({**data, "certificate": {"rings": {"bound": "9", "bands": BANDS}}})
    assert not report.valid and "rings" in report.reason


def test_a_short_file_cannot_ask_for_much_memory():
    far = ("9" * 100_000, 0)
    part = {"bound": "1", "bands": [[1, 0, 0, 1, 1]] * 6000}
    result = mmn.Result(
        "l1", [(0, 0), far], [((0, 0), far)], root=(0, 0), certificate={"rings": part}
    )
    assert "limit of 500000000 digits" in mmn.check(result).reason


def test_the_limit_spares_as_many_bands_as_the_solver_may_write(monkeypatch):
    data, most = document(mmn.solve(POINTS, root=(0, 0))), most_bands(len(POINTS))
    monkeypatch.setattr(limits, "TOTAL_DIGITS", 0)
    for count, reason in (most, "overlap"), (most + 1, "limit"):
        part = {"bound": "9", "bands": BANDS[:1] * count}
        assert reason in mmn.check({**data, "certificate": {"rings": part}}).reason

"""What is drawn over the network neither hides it nor passes for a part of it."""

import numpy as np

import exactmmn as mmn
from tests.pictures.page.reading import DOT, NETWORK, ask, painted, pixels

INTERVAL = (248, 226, 179)


def test_a_segment_on_the_edge_of_an_interval_stays_whole(show):
    page = show(mmn.Result("l1", [(0, 0), (4, 4)], [((1, 0), (3, 0))]))
    before = painted(page, NETWORK)
    assert ask(page, 1, 2).startswith("No shortest") and len(painted(page, INTERVAL)[0])
    assert len(before[0]) > 100 and (pixels(page)[before] == NETWORK).all()


def test_an_interval_does_not_pass_for_a_strip(show):
    page = show(mmn.explain([(0, 4), (4, 0)], "l1", direction=0))
    assert "not shown" in ask(page, 1, 2) and "interval" in page.inner_text("#legend")
    assert not np.ptp(pixels(page), axis=2)[:, 200:400].any()  # greys alone


def test_a_label_feigns_no_gap(show):
    lines = [((x, -9), (x, 9)) for x in (-1, 1)]
    result = mmn.Result("l1", [(0, 0)], lines)
    page = show(result, labels=["M" * 12])
    labelled = pixels(page)
    page.uncheck("#labels")
    beneath = labelled[painted(page, NETWORK)]
    assert (beneath != NETWORK).any() and beneath[:, 0].max() < 200


def test_a_label_at_the_edge_turns_inwards(show):
    page = show(mmn.Result("l1", [(0, 0), (9, 0)], []), (360, 640), labels=["", "a long name"])
    labelled = pixels(page)
    page.uncheck("#labels")
    text = np.nonzero((labelled != pixels(page)).any(axis=2))[1]
    assert np.ptp(text) > 50 and text.max() < painted(page, DOT)[1].max()

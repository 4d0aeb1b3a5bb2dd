"""A seeded share of compare_chosen.py."""

import itertools

from proofs import compare_chosen


def test_best_and_optimal_agree_with_the_flow_model_and_with_all_pairs():
    counts = compare_chosen.compare(itertools.islice(compare_chosen.instances(seed=1), 15))
    assert counts["mismatches"] == 0
    assert counts["proved by optimal"] == 15


def test_a_mismatch_is_printed_and_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(compare_chosen, "flow_optimum", lambda *_: -1)
    assert compare_chosen.main(["--count", "2"]) == 1
    assert capsys.readouterr().out.count("mismatch on") == 2

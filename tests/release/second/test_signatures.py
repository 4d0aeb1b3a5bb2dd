"""Every argument of the release keeps its name, its default and, if it has one, its position."""

import inspect

import pytest

import exactmmn as mmn
from exactmmn import strategies

RELEASED = {
    mmn.assert_valid: "terminals segments ball='l1' * direction=None max_ratio=None tolerance=None",
    mmn.check: "result * terminals=None ball=None direction=None plain=False "
    "tolerance=None gap=False time_limit=10",
    mmn.explain: "points ball='l1' direction=0",
    mmn.export: "result path",
    mmn.generate: "family n ball='l1' * seed=0 direction=0",
    mmn.grade: "folder command * max_ratio=None floats=False tolerance=None "
    "protocol='json' families=None time_limit=5 keep_going=False shrink=True "
    "failures=None jobs=1 executor=None",
    mmn.load: "source",
    mmn.oracle: "folder * count=100 size=12 ball='l1' direction=None seed=0 families=None"
    " keep_unproved=False jobs=1 executor=None",
    mmn.plot: "subject path=None * ax=None labels=None step=None",
    mmn.read_points: "source * columns=None decimal=None encoding=None instance=None skip=None"
    " comments=None",
    mmn.solve: "points ball='l1' method='best' direction=None time_limit=None * "
    "check=True raise_on_interrupt=False",
    mmn.to_networkx: "result * max_crossings=500000 exact=True",
    mmn.to_sympy: "number",
    mmn.Ball: "vertices",
    strategies.balls: "* algebraic=False",
    strategies.terminals: "ball='l1' * min_size=1 max_size=10",
    strategies.instances: "* algebraic=False min_size=1 max_size=10",
    mmn.Result.path: "self p q",
    mmn.Result.plot: "self path=None * ax=None labels=None",
    mmn.Result.save: "self path",
    mmn.Result.to_json: "self",
    mmn.Result.to_table: "self",
    mmn.Ball.norm: "self vector",
    mmn.Ball.distance: "self p q",
    mmn.Ball.cone: "self vector",
    mmn.Ball.is_legal: "self p q",
    mmn.Ball.interval: "self p q",
    mmn.Ball.pairs: "self points direction",
    mmn.Explanation.side: "self name=None",
    mmn.Explanation.side_network: "self name=None",
    mmn.Explanation.completion: "self name=None",
    mmn.Explanation.table: "self staircase vertical='near' horizontal='near'",
    mmn.Result: "ball terminals segments * direction=None method=None length=None "
    "lower_bound=None optimal=False notes=()",
}


@pytest.mark.parametrize("call", RELEASED, ids=lambda call: call.__qualname__)
def test_a_signature_only_grows(call):
    now = inspect.signature(call).parameters
    by_place, _, by_name = (part.split() for part in RELEASED[call].partition("*"))
    released = dict(word.partition("=")[::2] for word in by_place + by_name)
    placed = [name for name, each in now.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert placed[: len(by_place)] == list(released)[: len(by_place)]
    for name, default in released.items():
        assert name in now and default in ("", repr(now[name].default))
    assert all(now[name].default is not now[name].empty for name in now.keys() - released)

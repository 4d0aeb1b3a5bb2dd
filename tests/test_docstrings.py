"""`help()` is enough for a first call."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

import exactmmn as mmn
from exactmmn import strategies
from exactmmn.cli import COMMANDS, main
from tests.conftest import ROOT

PUBLIC = {name: getattr(mmn, name) for name in mmn.__all__} | {
    f"strategies.{name}": value
    for name, value in vars(strategies).items()
    if getattr(value, "__module__", None) == strategies.__name__ and not name.startswith("_")
}
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in sorted(ROOT.glob("exactmmn/**/*.py"))
    if ">>> " in path.read_text("utf-8")
]
PAGE = re.compile(r"docs/|\w\.md\b")


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example_and_names_no_page(name):
    value = PUBLIC[name]
    is_made_by_users = inspect.isfunction(value) or value in (mmn.Ball, mmn.Result)
    assert ">>> " in value.__doc__ or not is_made_by_users
    assert not is_made_by_users or value.__module__ in WITH_EXAMPLES
    members = inspect.getmembers(value) if inspect.isclass(value) else []
    for part in value, *(member for key, member in members if not key.startswith("_")):
        assert not PAGE.search(inspect.getdoc(part) or "")


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(import_module(module))
    assert tried and not failed


def test_solve_lists_the_balls():
    for name in "l1", "linf", "hexagon", "octagon", "regular:":
        assert f'"{name}' in mmn.solve.__doc__


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_of_a_command_names_no_page(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert not PAGE.search(capsys.readouterr().out)

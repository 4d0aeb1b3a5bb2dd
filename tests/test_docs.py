"""The examples of the manual run, and its links lead somewhere."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from pkgutil import iter_modules

import pytest

import exactmmn as mmn
from exactmmn import limits
from exactmmn.cli import COMMANDS, main
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}
PRELUDE = f'python() {{ "{sys.executable}" "$@"; }}; exactmmn() {{ python -m exactmmn "$@"; }}; '


def shell(line):
    line = PRELUDE + line.replace("-- python ", f'-- "{sys.executable}" ')
    done = subprocess.run(
        ["sh", "-c", line], env=ENVIRONMENT, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_examples_run(page, tmp_path, monkeypatch):
    """A `console` block holds a command, after `$ `, and all that it prints."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M):
        if kind == "python" and ">>>" in text:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names = test.globs
        elif kind == "python":
            exec(compile(text, f"<{page.name}>", "exec"), names)
        elif kind == "sh":
            for line in re.findall(r"^exactmmn .*", text, re.M):
                shell(line)
        elif kind == "console":
            command, _, printed = text.removeprefix("$ ").partition("\n")
            assert shell(command) == printed


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_to_files_and_headings():
    for page in [*PAGES, *(ROOT / "proofs").glob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)", prose):
            target = page.parent / name if name else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (
                page,
                name,
                anchor,
            )


def test_the_readme_lists_every_page_and_the_architecture_every_floor():
    readme, floors = ((ROOT / p).read_text("utf-8") for p in ("README.md", "docs/architecture.md"))
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []
    assert [m.name for m in iter_modules(mmn.__path__) if f"`{m.name}" not in floors] == [
        "__main__"
    ]


def test_every_public_name_and_limit_is_documented():
    api, stated = ((ROOT / "docs" / name).read_text("utf-8") for name in ("api.md", "limits.md"))
    for name in mmn.__all__:
        assert getattr(mmn, name).__doc__ and f"`{name}" in api
    for name in filter(str.isupper, dir(limits)):
        assert f"{getattr(limits, name):,}" in stated, name


def test_every_call_is_documented_with_its_arguments():
    api = (ROOT / "docs" / "api.md").read_text("utf-8")
    functions = [name for name in mmn.__all__ if inspect.isfunction(getattr(mmn, name))]
    for name in [*functions, "Ball", "Result"]:
        written = re.findall(rf"`{name}\(([^`]*)\)`", api)[-1]  # `plot` is also a method, earlier
        arguments = re.findall(r"(?:^|, )(\w+)", written)
        assert arguments == list(inspect.signature(getattr(mmn, name)).parameters), name


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    offered = set(re.findall(r"^  (?:-o[^-]*)?(--[a-z-]+)", capsys.readouterr().out, re.M))
    api = (ROOT / "docs" / "api.md").read_text("utf-8").partition("## The command")[2]
    rows = f"`{command}\\b" + ("|any that reads points" if "--columns" in offered else "")
    listed = " ".join(re.findall(rf"^\| (?:{rows}).*", api, re.M))
    assert set(re.findall(r"`(--[a-z-]+)`", listed)) == offered

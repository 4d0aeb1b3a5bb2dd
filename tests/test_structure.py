"""What imports what. Imports inside functions and under TYPE_CHECKING count."""

import sys

import grimp
import networkx
import pytest

from tests.conftest import ROOT


@pytest.fixture(scope="module")
def imports():
    found = grimp.build_graph("exactmmn", include_external_packages=True, cache_dir=None)
    return networkx.DiGraph({m: found.find_modules_directly_imported_by(m) for m in found.modules})


def test_no_modules_import_each_other_in_a_circle(imports):
    assert imports.has_edge("exactmmn.api.check", "exactmmn.checker.verify")
    groups = networkx.strongly_connected_components(imports)
    assert [sorted(group) for group in groups if len(group) > 1] == []


def test_the_manual_lists_all_that_a_verdict_trusts(imports):
    roots = {m for m in imports if m.startswith("exactmmn.checker")} | {"exactmmn.results.reading"}
    reached = roots.union(*(networkx.descendants(imports, root) for root in roots))
    names = {module.removeprefix("exactmmn.").partition(".")[0] for module in reached}
    names -= {"exactmmn"} | (sys.stdlib_module_names - {"numbers"})
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    rows = page.partition("## What a verdict trusts")[2].split("\n| ")[1:]
    listed = " ".join(row.partition(" | ")[0] for row in rows)
    assert {"flint", "sortedcontainers", "geometry"} <= names
    assert [name for name in sorted(names) if f"`{name}" not in listed] == []

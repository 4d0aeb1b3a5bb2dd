"""What imports what. Imports inside functions and under TYPE_CHECKING count."""

import grimp
import networkx
import pytest


@pytest.fixture(scope="module")
def imports():
    found = grimp.build_graph("exactmmn", include_external_packages=True, cache_dir=None)
    return networkx.DiGraph({m: found.find_modules_directly_imported_by(m) for m in found.modules})


def test_no_modules_import_each_other_in_a_circle(imports):
    assert imports.has_edge("exactmmn.api.check", "exactmmn.checker.verify")
    groups = networkx.strongly_connected_components(imports)
    assert [sorted(group) for group in groups if len(group) > 1] == []

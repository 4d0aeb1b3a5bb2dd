import pytest

from tests.witness.common import Verifier


@pytest.fixture(scope="session")
def verify(tmp_path_factory):
    return Verifier(tmp_path_factory.mktemp("verified"))

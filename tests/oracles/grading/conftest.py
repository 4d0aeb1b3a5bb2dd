import pytest


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setattr("exactmmn.pictures.output.plot", lambda subject, path: None)

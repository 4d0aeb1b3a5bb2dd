"""Headless Chromium. Set CHROMIUM if it is not on the PATH."""

import os
import shutil
from pathlib import Path

import pytest

import exactmmn as mmn

QUIET = "gpu quic background-networking component-update sync"


@pytest.fixture(scope="package")
def tabs():
    """One tab for a mouse, and one for a finger."""
    names = os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    program = next(filter(None, map(shutil.which, filter(None, names))), None)
    if program is None:
        pytest.skip("needs Chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        flags = ["--no-first-run", *(f"--disable-{name}" for name in QUIET.split())]
        browser = driver.chromium.launch(executable_path=program, args=flags)
        yield [browser.new_page(has_touch=touch, offline=True) for touch in (False, True)]
        browser.close()


@pytest.fixture
def show(tabs, tmp_path):
    """Opens a page, or that of a subject. Nothing may be fetched, and nothing may go wrong."""
    faults, opened = [], []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
        "request": lambda request: request.url in opened or faults.append(request.url),
    }

    def open_page(subject, size=(950, 600), **options):
        path = subject if isinstance(subject, Path) else tmp_path / f"{len(opened)}.html"
        if path is not subject:
            mmn.plot(subject, path, **options)
        opened.append(path.as_uri())
        tab = tabs[size[0] < 500]
        tab.set_viewport_size({"width": size[0], "height": size[1]})
        tab.goto(opened[-1])
        return tab

    listening = [(tab, *listener) for tab in tabs for listener in listeners.items()]
    for tab, event, listener in listening:
        tab.on(event, listener)
    yield open_page
    for tab, event, listener in listening:
        tab.remove_listener(event, listener)
    assert not faults

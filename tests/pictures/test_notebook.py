"""Pictures in a real, fresh Jupyter kernel."""

import os
from base64 import b64decode

import pytest

from tests.conftest import ROOT


def test_a_fresh_kernel_shows_each_picture_once(tmp_path):
    pytest.importorskip("ipykernel")
    from jupyter_client.manager import start_new_kernel

    def shown(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=120)
        assert reply["content"]["status"] == "ok"
        return [one["content"]["data"] for one in messages if "data" in one["content"]]

    environment = {**os.environ, "PYTHONPATH": str(ROOT), "IPYTHONDIR": str(tmp_path)}
    environment.pop("MPLBACKEND", None)
    manager, client = start_new_kernel(startup_timeout=120, cwd=tmp_path, env=environment)
    try:
        shown("import sys, exactmmn as mmn; result = mmn.solve([(0, 0), (2, 1)], method='paper')")
        (picture,) = shown("result.plot()")
        assert b64decode(picture["image/png"]).startswith(b"\x89PNG")
        (picture,) = shown("result")
        assert picture["image/svg+xml"].startswith("<svg")
        assert shown("'matplotlib.pyplot' in sys.modules") == [{"text/plain": "False"}]

        shown("%matplotlib inline")
        (picture,) = shown("result.plot()")
        assert "image/png" in picture
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)

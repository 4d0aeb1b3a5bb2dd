"""The page in Firefox, driven through Marionette, which is built into it.

Playwright drives only its own builds of Firefox reliably, and the protocol takes a few lines.
"""

import json
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

import exactmmn as mmn
from exactmmn.numbers.expressions.convert import readable
from tests.pictures.page.reading import ASK, PATH
from tests.pictures.subjects import POINTS, network

PROGRAM = shutil.which("firefox-esr") or shutil.which("firefox")
PREFERENCES = {
    "marionette.port": 0,  # any free one
    "network.dns.disabled": True,  # with no proxy either, it reaches no host
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}
PAINTED = """
const [colour, done] = arguments;
const canvas = document.getElementById("picture");
const count = () => {
  if (canvas.ariaBusy === "true") return setTimeout(count, 20);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let found = 0;
  for (let i = 0; i < data.length; i += 4) found += colour.every((one, k) => data[i + k] === one);
  done(found);
};
count();"""


@contextmanager
def firefox(profile):
    """Gives a function that sends one command and returns its value."""
    lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [PROGRAM, "--headless", "--marionette", "--no-remote", "--profile", profile]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        port, deadline = profile / "MarionetteActivePort", time.monotonic() + 120
        while not (port.exists() and port.read_text()):
            assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
            time.sleep(0.1)
        address = "127.0.0.1", int(port.read_text())
        with socket.create_connection(address, 120) as link, link.makefile("rb") as stream:

            def receive():
                size = b"".join(iter(lambda: stream.read(1) or b":", b":"))
                return json.loads(stream.read(int(size)))

            def send(name, **parameters):
                message = json.dumps([0, 1, f"WebDriver:{name}", parameters])
                link.sendall(f"{len(message)}:{message}".encode())
                _, _, error, answer = receive()
                assert error is None
                return answer.get("value")

            receive()
            send("NewSession")
            yield send
    finally:
        process.terminate()
        process.wait()


@pytest.mark.skipif(PROGRAM is None, reason="needs Firefox")
def test_the_page_draws_answers_and_remembers(tmp_path):
    result, page = network(POINTS, "hexagon"), tmp_path / "a.html"
    mmn.plot(mmn.check(result), page)
    (profile := tmp_path / "profile").mkdir()
    with firefox(profile) as send:

        def run(script, *arguments):
            return send("ExecuteScript", script=f"return {script}", args=arguments)

        send("Navigate", url=page.as_uri())
        assert send("ExecuteAsyncScript", script=PAINTED, args=[PATH]) == 0
        ((verdict, distance, _),) = run(f"({ASK})(arguments[0])", [(0, 5)])
        assert verdict == "A shortest path joins p and q in the checked network."
        assert distance == readable(result.ball.distance(POINTS[0], POINTS[5]))
        path = send("ExecuteAsyncScript", script=PAINTED, args=[PATH])
        assert path > 100
        send("Refresh")
        assert run("document.getElementById('verdict').textContent") == verdict
        assert send("ExecuteAsyncScript", script=PAINTED, args=[PATH]) == path

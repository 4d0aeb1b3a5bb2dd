"""Running another program once: no shell, a time limit, and a limit on its output."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

from exactmmn.errors import InputError, quote

OUTPUT_BYTES = 2**24  # on either stream, and a thousand more for each byte of input
_ERROR_BYTES = 2_000
_PAUSE_SECONDS = 0.02


@dataclass(frozen=True)
class Run:
    status: int | None  # None if it was stopped; minus the number of a signal that ended it
    flooded: bool  # it wrote too much
    output: bytes
    errors: str  # the end of its standard error
    seconds: float


def is_command(command: object) -> bool:
    words = command if isinstance(command, Sequence) and not isinstance(command, str) else ()
    return bool(words) and all(isinstance(word, str | os.PathLike) for word in words)


def run_program(
    command: Sequence[str], seconds: float, stop: threading.Event | None, text: str
) -> Run:
    """Run the command on the text. Every process of its group is gone afterwards.

    The streams are files, so that neither unread input nor a lingering child can block anything.
    """
    limit = OUTPUT_BYTES + 1000 * len(text)
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as errors,
    ):

        def flooded() -> bool:
            return max(_size(output), _size(errors)) > limit

        given.write(text.encode("ascii"))
        given.seek(0)
        start = time.perf_counter()
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=output, stderr=errors, start_new_session=True
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            hint = "; no shell is used, so give each word on its own" * (" " in command[0])
            raise InputError(f"cannot run {quote(command[0])}: {cause}{hint}") from None
        try:
            deadline, status = time.monotonic() + seconds, None
            while status is None and time.monotonic() < deadline:
                if flooded() or (stop is not None and stop.is_set()):
                    break
                with suppress(subprocess.TimeoutExpired):
                    status = process.wait(_PAUSE_SECONDS)
            taken = time.perf_counter() - start
        finally:
            _kill_group(process)
        output.seek(0)
        errors.seek(max(0, _size(errors) - _ERROR_BYTES))
        said = errors.read(_ERROR_BYTES).decode("utf-8", "replace")
        return Run(status, flooded(), b"" if flooded() else output.read(limit), said, taken)


def _size(stream: IO[bytes]) -> int:
    return os.fstat(stream.fileno()).st_size


def _kill_group(process: subprocess.Popen[bytes]) -> None:
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()

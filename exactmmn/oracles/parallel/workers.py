"""Local worker processes behind the `Executor` interface.

Each is a fresh interpreter. Unlike those of `multiprocessing`, it neither inherits a solver's
threads by a fork nor runs the caller's script again, and it ends when its parent is killed.
loky's workers outlive a killed parent, and print tracebacks at a Ctrl-C while they start.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any

from exactmmn.errors import InputError

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from exactmmn.oracles.parallel.workers import serve; serve()"
)


class Workers(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own. Shutting down ends running calls."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._own = threading.local()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._starting, self._open = threading.Lock(), True

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, pickle.dumps((function, args, kwargs)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._starting:
            self._open = False
        for process in self._processes:
            process.kill()
        super().shutdown(cancel_futures=True)
        for process in self._processes:
            with suppress(OSError), process:  # closes its pipes and waits for it
                pass

    def _call(self, request: bytes) -> Any:
        with self._starting:
            if self._open and not hasattr(self._own, "process"):
                self._own.process = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    start_new_session=True,  # Ctrl-C is for the parent to handle
                )
                self._processes.append(self._own.process)
        process = self._own.process
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            error, value = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise InputError(
                "a worker process ended early, perhaps for lack of memory; run again to resume"
            ) from None
        if error is not None:
            raise error
        return value


def serve() -> None:
    """Answer the calls on standard input until it closes."""
    # On Windows, loading a library hangs while a thread waits on descriptor 0 (numpy/numpy#24290).
    # So the pipes leave the standard descriptors, and NumPy is loaded before anything waits.
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    import_module("numpy")
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(calls))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, args, kwargs = pickle.loads(requests.get())
        try:
            answer = None, function(*args, **kwargs)
        except Exception as error:
            answer = error, None  # type: ignore[assignment]
        try:
            answers.write(pickle.dumps(answer))
            answers.flush()
        except OSError:
            os._exit(0)

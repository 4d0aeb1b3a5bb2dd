"""Independent calls, here or on an executor."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from exactmmn.errors import InputError
from exactmmn.oracles.arguments import whole

MOST_JOBS = 1_024
_IN_FLIGHT = 2 * MOST_JOBS
_POLL_SECONDS = 0.1


def valid_jobs(jobs: object, executor: object) -> int:
    count = whole("the number of jobs", jobs, 1, MOST_JOBS)
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            "the executor must be a concurrent.futures.Executor; for Dask, client.get_executor()"
        )
    if executor is not None and count > 1:
        raise InputError("give either a number of jobs or an executor or scheduler, not both")
    return count


def spread(
    function: Callable[[Any], Any],
    tasks: Iterable[Any],
    executor: Executor | None,
    take: Callable[[int, Any], object],
) -> None:
    """Call `take(position, function(task))` here as each task ends, until it returns true.

    After an error or Ctrl-C, what has finished is still taken, one task perhaps for a second time.
    """
    waiting = enumerate(tasks)
    if executor is None:
        for position, task in waiting:
            if take(position, function(task)):
                return
        return
    running: dict[Future[Any], int] = {}
    ended: SimpleQueue[Future[Any]] = SimpleQueue()
    with _held_interrupt() as interrupts:
        try:
            while not interrupts:
                # In small batches, so that results are taken while the rest is still being sent.
                batch = list(islice(waiting, min(16, _IN_FLIGHT - len(running))))
                for position, task in batch:
                    running[future := executor.submit(function, task)] = position
                    future.add_done_callback(ended.put)
                if not running:
                    return
                for future in _drained(ended, 0 if batch else _POLL_SECONDS):
                    if take(running[future], future.result()):
                        return
                    del running[future]
            raise KeyboardInterrupt
        except BaseException:
            for future, position in running.items():
                if future.done() and not future.cancelled() and future.exception() is None:
                    take(position, future.result())
            raise
        finally:
            for future in running:
                future.cancel()


def _drained(queue: SimpleQueue[Any], seconds: float) -> list[Any]:
    """All that the queue holds, after waiting this long at most for the first."""
    try:
        return [queue.get(timeout=seconds), *(queue.get() for _ in range(queue.qsize()))]
    except Empty:
        return []


@contextmanager
def _held_interrupt() -> Iterator[list[int]]:
    """A list that the first Ctrl-C goes to. Raised inside a future, it could leave a lock held."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield received
        return

    def hold(number: int, _: object) -> None:
        received.append(number)
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, hold)
    try:
        yield received
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if received:
        raise KeyboardInterrupt

"""A Dask cluster behind the `Executor` interface, for `--scheduler`."""

import logging
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from exactmmn.errors import InputError, InputWarning, quote
from exactmmn.oracles.corpus.cases import OwnFault

_CONNECT_SECONDS = 5
_PAUSE_SECONDS = 0.02
_ADDRESS = re.compile(r"(?:[a-z]+://)?(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})", re.ASCII)


@contextmanager
def dask_executor(address: str | None) -> Iterator[Executor | None]:
    """An executor on the cluster whose scheduler is at this address, if one is given."""
    if address is None:
        yield None
        return
    if not (match := _ADDRESS.fullmatch(address)) or not 0 < int(match[1]) < 2**16:
        raise InputError(f"{quote(address)} is not a scheduler address; write tcp://HOST:PORT")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install the extra exactmmn[dask]") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    silenced = logging.root.manager.disable
    logging.disable()  # Dask logs tracebacks for what is reported here in one line
    try:
        with _Cluster(client, address) as cluster:
            if not client.nthreads():
                warnings.warn(f"{address} has no workers yet; waiting", InputWarning, stacklevel=1)
            yield cluster
    finally:
        logging.disable(silenced)


class _Cluster(Executor):
    """Unlike Dask's own executor, it ends cleanly at Ctrl-C and when the scheduler is lost."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._pending: dict[Future[Any], Any] = {}
        self._closing = threading.Event()
        threading.Thread(target=self._collect, daemon=True).start()

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        local: Future[Any] = Future()
        try:
            self._pending[local] = self._client.submit(function, *args, pure=False, **kwargs)
        except Exception as error:
            raise self._failure(error) from None
        return local

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """The scheduler forgets the tasks of a client that leaves."""
        self._closing.set()
        with suppress(Exception):
            self._client.close(timeout=_CONNECT_SECONDS)

    def _collect(self) -> None:
        """Fetch what has ended, many at a time: first the results, then the errors."""
        while not self._closing.wait(_PAUSE_SECONDS):
            is_lost = self._client.status != "running"
            pending = self._pending.copy().items()
            ended = {local: remote for local, remote in pending if is_lost or remote.done()}
            sound = {local: r for local, r in ended.items() if r.status == "finished"}
            for batch in sound, {local: r for local, r in ended.items() if local not in sound}:
                if batch:
                    self._settle(batch, is_lost)

    def _settle(self, batch: dict[Future[Any], Any], is_lost: bool) -> None:
        failure: BaseException | None = None
        values = [None] * len(batch)
        try:
            if is_lost:
                raise ConnectionError("the scheduler is gone")
            values = self._client.gather(list(batch.values()))
        except (InputError, OwnFault) as error:
            failure = error
        except BaseException as error:  # Dask has cancellations that are no Exception
            failure = self._failure(error)
        for local, value in zip(batch, values, strict=True):
            del self._pending[local]
            if not local.set_running_or_notify_cancel():
                continue
            if failure is None:
                local.set_result(value)
            else:
                local.set_exception(failure)

    def _failure(self, error: BaseException) -> InputError:
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        return InputError(
            f"the cluster at {self._address} failed ({cause}); its scheduler must stay up, "
            "and it and the workers need exactmmn installed"
        )

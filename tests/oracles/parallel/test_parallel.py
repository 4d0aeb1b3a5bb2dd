"""Work spread over processes and over a Dask cluster."""

import os
import signal
import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import exactmmn as mmn
from exactmmn.cli import main
from exactmmn.oracles.parallel import cluster, spread
from exactmmn.oracles.parallel.workers import Workers
from tests.oracles.corpus.test_corpus import contents, wait_for

LOOPBACK = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}


def test_what_has_finished_is_taken_after_an_error():
    taken, second_done = [], threading.Event()

    def take(position, value):
        taken.append(value)
        if len(taken) == 1:
            second_done.set()
            executor.shutdown()
            raise KeyboardInterrupt

    with ThreadPoolExecutor(2) as executor, pytest.raises(KeyboardInterrupt):
        spread.spread(lambda task: (task and second_done.wait(), task)[1], [0, 1], executor, take)
    assert set(taken) == {0, 1}


def test_workers_pass_on_errors_and_report_their_end():
    with Workers(1) as workers:
        assert workers.submit(os.getpid).result() != os.getpid()
        assert isinstance(workers.submit(int, "x").exception(), ValueError)
        with pytest.raises(mmn.InputError, match="ended early"):
            workers.submit(os._exit, 1).result()


def test_dask_survives_a_stopped_worker(tmp_path, capsys):
    distributed = pytest.importorskip("distributed")
    arguments = ["oracle", "--count", "40", "--size", "6", "--direction", "1", "-o"]
    assert main([*arguments, str(tmp_path / "here")]) == 0
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as local,
        ThreadPoolExecutor(1) as thread,
    ):
        there = tmp_path / "there"
        victim = local.workers[0]
        state = local.scheduler.workers[victim.worker_address]
        run = thread.submit(main, [*arguments, str(there), "--scheduler", local.scheduler_address])
        wait_for(lambda: run.done() or (contents(there) and state.processing))
        assert not run.done()
        os.kill(victim.pid, signal.SIGTERM)
        assert run.result(120) == 0
        wait_for(lambda: state.address not in local.scheduler.workers)
    assert contents(there) == contents(tmp_path / "here")


@pytest.mark.filterwarnings("ignore:.*no workers yet")
def test_a_lost_scheduler_is_an_error_and_no_wait():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as local,
        cluster.dask_executor(local.scheduler_address) as executor,
    ):
        future = executor.submit(abs, -1)
        local.close()
        with pytest.raises(mmn.InputError, match="the cluster at .* failed"):
            future.result(60)


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:99999", "tcp://:1", "a b:1"])
def test_a_malformed_address(tmp_path, capsys, address):
    assert main(["oracle", "-o", str(tmp_path), "--scheduler", address]) == 2
    assert "is not a scheduler address" in capsys.readouterr().err


@pytest.mark.parametrize("scheme", ["tcp", "nonsense"])
def test_an_unreachable_address(tmp_path, capsys, monkeypatch, scheme):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"{scheme}://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["oracle", "-o", str(tmp_path), "--scheduler", address]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err


def test_dask_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(mmn.InputError, match=r"exactmmn\[dask\]"):
        cluster.dask_executor("tcp://127.0.0.1:1").__enter__()

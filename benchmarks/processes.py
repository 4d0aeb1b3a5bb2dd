"""Timing processes and calls, and printing tables."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Job = tuple[str | Path, ...]  # the arguments of one run of Python

# A child inherits its parent's peak memory, so a small process in between starts and measures it.
_TIMER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float


def fastest(rounds: int, *jobs: Job) -> list[Cost]:
    """For each job, the CPU time and peak memory of its fastest run.

    The jobs take turns, so that a machine whose speed drifts treats them alike.
    """
    costs = [[_run(job) for job in jobs] for _ in range(rounds)]
    return [min(runs) for runs in zip(*costs, strict=True)]


def _run(job: Job) -> Cost:
    command = [sys.executable, "-c", _TIMER, sys.executable, *map(str, job)]
    quiet = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # its idle threads would count as work
    seconds, memory = subprocess.check_output(command, env=quiet).split()
    return Cost(float(seconds), int(memory) * (1 if sys.platform == "darwin" else 1024) / 1e6)


def exactmmn(*arguments: str | Path) -> Job:
    return "-m", "exactmmn", *arguments


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.process_time()
    value = function(*arguments)
    return time.process_time() - start, value


def row(*cells: object) -> None:
    """One line of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: object) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")

"""What keeps a worker from hanging on Windows, as far as any system shows it."""

import os
import sys

from exactmmn.oracles.parallel.workers import Workers


def _state():
    return "numpy" in sys.modules, os.path.samestat(os.fstat(0), os.stat(os.devnull))


def test_numpy_is_loaded_and_standard_input_is_free_before_the_first_call():
    with Workers(1) as workers:
        assert workers.submit(_state).result(60) == (True, True)

"""Why a search ends without a proof."""

import logging

LOG = logging.getLogger("exactmmn.search")


class Stopped(Exception):
    """The search can do no more. The message tells a user why, and what would help."""


def setback(what: str, error: Exception) -> Stopped:
    """For a proposal that exact arithmetic refuses. It may be a bug, so it fails any test."""
    LOG.info("%s: %s", what, error)
    return Stopped(f"{what} ({error}); please report this input")

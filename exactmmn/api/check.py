"""`check`."""

from collections.abc import Mapping
from typing import Any

from exactmmn.api.report import Report
from exactmmn.api.result import Result, from_document, load
from exactmmn.checker.verify import verify
from exactmmn.files.atomic import PathLike
from exactmmn.progress import showing


@showing()
def check(result: Result | Mapping[str, Any] | PathLike, *, plain: bool = False) -> Report:
    """Verify a result, a result file, or the mapping that such a file holds.

    Nothing in it is trusted. With `plain`, pairs are checked from the definition, which takes time
    for every crossing. A file that cannot be read as a result raises InputError.
    """
    if not isinstance(result, Result):
        result = from_document(result) if isinstance(result, Mapping) else load(result)
    return Report(**vars(verify(result, plain=plain)))

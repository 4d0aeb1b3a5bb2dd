"""Writing a file whole or not at all."""

import errno
import os
import re
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

from exactmmn.errors import InputError, quote

PathLike: TypeAlias = str | os.PathLike[str]

_MOST_LINKS = 40  # as many as Linux follows
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_drafts: set[str] = set()  # those being written, by any thread


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A binary stream whose content replaces the file only if the block ends without error."""
    with _explained(path):
        if (descriptor := descriptor_of(path)) is not None:
            for printed in sys.stdout, sys.stderr:  # what was printed before must come before
                with suppress(AttributeError, ValueError):
                    printed.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif _is_special(path):
            with open(path, "wb") as stream:
                yield stream
        else:
            target = os.path.realpath(path)
            with _draft_for(target) as (draft, new):
                yield new
                new.flush()
                os.fsync(new.fileno())
                new.close()
                os.replace(draft, target)


def require_writable(path: PathLike) -> None:
    """Refuse a place that cannot take a file now, and not after the work is done."""
    with _explained(path):
        if (descriptor := descriptor_of(path)) is not None:
            os.write(descriptor, b"")
        elif os.path.isdir(path):
            raise OSError("it is a folder")
        elif not _is_special(path):
            with _draft_for(os.path.realpath(path)):
                pass
        elif not os.access(path, os.W_OK):  # opening a pipe would wait for its reader
            raise OSError(os.strerror(errno.EACCES))


def descriptor_of(path: PathLike) -> int | None:
    """The open file of this process that a path such as /dev/stdout stands for.

    Opened by name, the file behind it would lose what it holds already.
    """
    link = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.realpath(os.path.dirname(link)), os.path.basename(link)
        own = rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/([0-9]{{1,9}})"
        if found := re.fullmatch(own, f"{folder}/{name}"):
            return int(found[1])
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    return None


def _is_special(path: PathLike) -> bool:
    """A pipe or a device has no "whole"."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected the path of a file to write, not {quote(path)}")
    if not (name := os.fspath(path)):
        raise InputError("cannot write a file with no name")
    try:
        if not os.path.isdir(os.path.dirname(name) or "."):
            raise OSError("its folder does not exist")
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror or error}") from None


@contextmanager
def _draft_for(target: str) -> Iterator[tuple[str, BinaryIO]]:
    """A new file beside the target, which no one can open who could not open the target."""
    old = os.stat(target) if os.path.exists(target) else None
    # Renaming would get past the file's own permissions, and root gets past `access`.
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError("it is read-only")
    draft = os.path.join(os.path.dirname(target), f".exactmmn-{os.urandom(8).hex()}.tmp")
    mode = 0o600 if old else 0o666
    with (
        _removed_after(draft),
        open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream,
    ):
        if old:
            _inherit(draft, old)
        yield draft, stream


@contextmanager
def _removed_after(draft: str) -> Iterator[None]:
    """Also if a signal ends the process, which by default it does past every `finally`."""
    _drafts.add(draft)
    caught = []
    with suppress(ValueError):  # only the main thread may set a handler
        for number in _ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:  # a program's own handler stays
                signal.signal(number, _end)
                caught.append(number)
    try:
        yield
    finally:
        with suppress(OSError):
            os.remove(draft)
        _drafts.discard(draft)
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _end(number: int, _: object) -> None:
    for draft in list(_drafts):
        with suppress(OSError):
            os.remove(draft)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _inherit(draft: str, old: os.stat_result) -> None:
    """Give the draft the old file's group, owner and permissions, as far as we may."""
    for owner, group in (-1, old.st_gid), (old.st_uid, -1):
        with suppress(OSError, AttributeError):
            os.chown(draft, owner, group)
    is_same_group = os.stat(draft).st_gid == old.st_gid
    with suppress(PermissionError):  # some file systems have no permissions to set
        os.chmod(draft, old.st_mode & (0o777 if is_same_group else 0o777 & ~stat.S_IRWXG))

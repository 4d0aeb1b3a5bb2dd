"""The one place where a file becomes text, however it was saved."""

import codecs
import os
import stat
import sys
from typing import IO, Any, TypeAlias

from exactmmn import limits
from exactmmn.errors import InputError, quote

Source: TypeAlias = str | os.PathLike[str] | IO[Any]

_CHUNK = 1 << 20
_MARKS = (  # UTF-32 comes first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive; save it as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "a workbook; save it as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"\x93NUMPY": "a binary NumPy array; write it with numpy.savetxt",
    b"%PDF-": "a PDF document, not plain text",
    b"{\\rtf": "rich text; save it as plain text",
}


def read_text(source: Source, encoding: str | None = None) -> tuple[str, str]:
    """The text of a path, an open file or "-" (standard input), and its name for messages.

    Every line of the text ends in a bare line feed, except perhaps the last.
    """
    name = _name(source)
    try:
        if isinstance(source, str | os.PathLike) and source != "-":
            with open(source, "rb") as stream:
                status = os.fstat(stream.fileno())
                _limit_size(status.st_size if stat.S_ISREG(status.st_mode) else 0)
                text = _read(stream, encoding)
        else:
            opened = getattr(sys.stdin, "buffer", sys.stdin) if source == "-" else source
            text = _read(opened, encoding)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot read it: {cause}") from None
    except MemoryError:
        raise InputError(f"{name}: the file does not fit in memory") from None
    if "\r" in text:  # a CSV writer on Windows may leave "\r\r\n"
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a"), name  # DOS ends a file with Ctrl-Z


def line_at(text: str, position: int) -> int:
    """The number, from 1, of the line that holds this position."""
    return text.count("\n", 0, position) + 1


def _name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        name = "standard input" if source == "-" else os.fsdecode(source)
    elif hasattr(source, "read"):
        name = given if isinstance(given := getattr(source, "name", None), str) else "the input"
    else:
        raise InputError(f"expected a path or an open file, not {quote(source)}")
    return name if name.isprintable() and 0 < len(name) < 1000 else quote(name)


def _read(stream: Any, encoding: str | None) -> str:
    if stream is None:
        raise InputError("it is closed")
    chunks: list[Any] = [stream.read(_CHUNK) or b""]
    binary = isinstance(chunks[0], bytes)
    if binary:  # before the rest is read: a binary file may be huge, and a device endless
        encoding = _encoding(chunks[0], encoding)
    size = len(chunks[0])
    while chunks[-1] and not (size < _CHUNK and _is_terminal(stream)):
        chunks.append(stream.read(_CHUNK))
        size += len(chunks[-1])
        _limit_size(size)
    _limit_size(size)
    text = _decode(b"".join(chunks), encoding) if binary else "".join(chunks)
    if (position := text.find("\0")) >= 0:
        raise InputError(f"line {line_at(text, position)} holds a zero byte; this is not text")
    return text


def _is_terminal(stream: Any) -> bool:
    """On a terminal a short read is the end; one more would wait for a second Ctrl-D."""
    return hasattr(stream, "isatty") and stream.isatty()


def _encoding(head: bytes, given: str | None) -> str | None:
    """The encoding that the file marks, else the given one, else what its zero bytes show."""
    if given is not None:
        try:
            "a".encode(given)
        except (LookupError, TypeError, ValueError):
            raise InputError(f"{quote(given)} is not a known text encoding") from None
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(f"this is {kind}")
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if given is not None or b"\0" not in head[:4096]:
        return given
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"):
        sample = head[:4096].decode(encoding, "replace")
        if 2 * sum(c.isascii() and (c.isprintable() or c.isspace()) for c in sample) > len(sample):
            return None if encoding == "utf-8" else encoding  # a stray zero is reported later
    raise InputError("this is a binary file, not text")


def _decode(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:
            # The legacy code pages agree on ASCII, and so on the numbers; only labels may differ.
            return data.decode("cp1252", "replace")
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"line {line} is not valid {encoding}") from None


def _limit_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"the file is past the limit of {limits.FILE_BYTES} bytes")

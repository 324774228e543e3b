"""Output files that are whole or absent, and never take the place of an input."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TextIO

from exactcone.exact.errors import InputError

FilePath = str | os.PathLike[str]


def write_atomically(path: FilePath, text: str | bytes | Iterator[str]) -> None:
    """Give the file these bytes, or this text in UTF-8, or leave it as it was.

    A long text can come in pieces. Standard output (``-``), a device or a pipe cannot be replaced,
    and is written to directly.
    """
    name = os.fspath(path)
    data = _encoded(text)
    try:
        status = None if name == "-" else _status(name)
        stream = sys.stdout if name == "-" else _stream_onto(status)
        if name == "-" or stream is not None:
            _write_to_stream(stream, b"".join(data), is_text=not isinstance(text, bytes))
        elif status and (not stat.S_ISREG(status.st_mode) or name.startswith("/dev/fd/")):
            with open(name, "ab") as file:
                file.writelines(data)
        else:
            _replace(_target(name), data, status)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(name, error.strerror) from None


def _encoded(text: str | bytes | Iterator[str]) -> Iterable[bytes]:
    if isinstance(text, bytes):
        return [text]
    pieces = [text] if isinstance(text, str) else text
    # A file name quoted in the text can hold bytes that are not UTF-8.
    return (piece.encode("utf-8", "backslashreplace") for piece in pieces)


def _write_to_stream(stream: TextIO | None, data: bytes, *, is_text: bool) -> None:
    if stream is None:
        raise OSError(0, "standard output is closed")
    if hasattr(stream, "buffer"):
        stream.flush()
        stream.buffer.write(data)
    elif is_text:
        # A notebook's output takes only text.
        stream.write(data.decode())
    else:
        raise OSError(0, "standard output takes only text here; name a file")
    stream.flush()


def check_outputs(outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None]) -> None:
    """Refuse outputs that would replace an input or each other, or that have no place to go."""
    taken: dict[object, str] = {}
    for name in (os.fspath(path) for path in inputs if path is not None):
        # An input that cannot be read is for its reader to report.
        with suppress(OSError):
            status = _stream_status(sys.stdin) if name == "-" else os.stat(name)
            if status:
                role = "standard input" if name == "-" else f"the input {name}"
                taken[status.st_dev, status.st_ino] = role
    for name in (os.fspath(path) for path in outputs if path is not None):
        try:
            identity = _identity(name)
        except OSError as error:
            raise _unwritable(name, error.strerror) from None
        if identity in taken:
            raise InputError(f"{name}: is the same file as {taken[identity]}; choose another name")
        if identity is not None:
            taken[identity] = f"the output {name}"


def _identity(name: str) -> object:
    """What all names of one output file share, or None where writing replaces nothing."""
    status = _stream_status(sys.stdout) if name == "-" else _status(name)
    if status is None:
        return None if name == "-" else _target(name)
    if stat.S_ISDIR(status.st_mode):
        raise _unwritable(name, "it is a folder")
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _target(name: str) -> str:
    """The path of the file itself, past any symbolic links."""
    if not os.path.basename(name):
        raise _unwritable(name or "''", "it is not the name of a file")
    target = os.path.realpath(name)
    if not os.path.isdir(folder := os.path.dirname(target)):
        raise _unwritable(name, f"the folder {folder} does not exist")
    return target


def _replace(target: str, data: Iterable[bytes], old: os.stat_result | None) -> None:
    if old and not os.access(target, os.W_OK):
        raise PermissionError(0, "it is read-only")
    # tempfile would create the file private, and the umask cannot be read without changing it.
    temporary = os.path.join(os.path.dirname(target), f".exactcone-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if old:
                os.chmod(temporary, stat.S_IMODE(old.st_mode))
            file.writelines(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _status(name: str) -> os.stat_result | None:
    try:
        return os.stat(name)
    except FileNotFoundError:
        return None


def _stream_status(stream: TextIO | None) -> os.stat_result | None:
    try:
        return os.fstat(stream.fileno()) if stream else None
    except (OSError, ValueError):
        return None


def _stream_onto(status: os.stat_result | None) -> TextIO | None:
    """The standard stream that writes to this file; replacing the file would cut the stream off."""
    for stream in (sys.stdout, sys.stderr):
        if status and (own := _stream_status(stream)) and os.path.samestat(status, own):
            return stream
    return None


def _unwritable(name: str, reason: str | None) -> InputError:
    return InputError(f"{name}: cannot be written: {reason}")

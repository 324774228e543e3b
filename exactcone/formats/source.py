"""The bytes of an input file, and their text."""

import sys
from dataclasses import dataclass
from os import PathLike, fspath

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES


@dataclass(frozen=True)
class Source:
    """An input's content, with the name by which messages refer to it."""

    name: str
    data: bytes


def read_source(path: str | PathLike[str]) -> Source:
    """Read a file, or standard input for ``-``."""
    name = fspath(path)
    try:
        if name == "-":
            name, data = "standard input", sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(name, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name}: is larger than {MAX_FILE_BYTES // 2**20} MiB")
    return Source(name, data)


def decode(source: Source, encoding: str | None = None) -> str:
    """The text of a source."""
    return source.data.decode(encoding or "utf-8-sig")

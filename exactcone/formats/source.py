"""The bytes of an input file, and their text."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from typing import NamedTuple

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES, read_to_limit

# The code pages that spreadsheet programs save in, with the commonest first. Each further one
# would make wrong guesses more frequent.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp850", "cp866", "mac_roman", "iso8859_2", "koi8_r"),
    *("cp932", "euc-jp", "cp949", "cp950", "gb18030"),
)
_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
# An encoding of our own, for a UTF-8 file that a Western program has added to. It is never
# guessed, but a certificate or --encoding can name it.
MIXED = "UTF-8 with stray cp1252 bytes"
_NO_TEXT = (
    "{}: is not a text file; if it is compressed, unpack it,"
    " and if it is text, name its encoding with {--encoding}"
)


@dataclass(frozen=True)
class Source:
    """An input's content, with the name by which messages refer to it.

    Where its code page would be guessed, ``code_page`` is taken instead, if there is one.
    """

    name: str
    data: bytes
    code_page: str | None = None


class Decoded(NamedTuple):
    """A source's text, its encoding, and whether that is a code page which was guessed."""

    text: str
    encoding: str
    guessed: bool


def read_source(path: str | PathLike[str]) -> Source:
    """Read a file, or standard input for ``-``."""
    name = fspath(path)
    try:
        if name == "-":
            name = "standard input"
            data = _read_standard_input()
        else:
            with open(name, "rb") as file:
                data = read_to_limit(file)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{name}: is larger than {MAX_FILE_BYTES // 2**20} MiB")
    return Source(name, data)


def _read_standard_input() -> bytes:
    if sys.stdin is None:
        raise OSError(0, "it is closed")
    if hasattr(sys.stdin, "buffer"):
        return read_to_limit(sys.stdin.buffer)
    # Some consoles put a stream of text in its place.
    return sys.stdin.read().encode("utf-8", "backslashreplace")


def read_sources(paths: Sequence[str | PathLike[str]]) -> list[Source]:
    """Read several files, of which at most one is standard input."""
    if list(paths).count("-") > 1:
        raise InputError("only one input can come from standard input")
    return list(map(read_source, paths))


def decode(source: Source, encoding: str | None = None) -> str:
    """The text of a source, without a byte-order mark. Such a mark overrules ``encoding``.

    >>> decode(Source("a.csv", "Qualité".encode("cp1252")))
    'Qualité'
    """
    return decoded(source, encoding).text


def decoded(source: Source, encoding: str | None = None) -> Decoded:
    """Like ``decode``, but also says how the text was found."""
    if encoding not in (None, MIXED):
        try:
            "a".encode(str(encoding))
        except (LookupError, ValueError):
            raise refusal("{--encoding}: {!r} is not a known text encoding", encoding) from None
    found = _detect(source.data)
    name = _name_to_record(found, source.data)
    marked = name in _UNICODE and source.data.startswith("\ufeff".encode(name))
    guessed = encoding is None and name not in _UNICODE
    if guessed:
        name = source.code_page or name
    elif encoding and not marked:
        name = encoding
    try:
        text = _mixed_text(source.data) if name == MIXED else source.data.decode(name)
    except UnicodeError as error:
        if found is None:
            raise refusal(_NO_TEXT, source.name) from None
        where = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
        advice = "" if marked else Message("; name its encoding with {--encoding}")
        raise refusal("{}: is not {} text{}{}", source.name, name, where, advice) from None
    _refuse_nul(source, text)
    return Decoded(text.lstrip("\ufeff").rstrip("\x1a"), name, guessed)


def _detect(data: bytes) -> str | None:
    """The encoding that chardet finds, or None if it sees no text."""
    import chardet

    candidates = ("ascii", "utf-8-sig", *_UNICODE, *CODE_PAGES)
    try:
        # DOS programs end a file with Ctrl-Z.
        return chardet.detect(
            data.rstrip(b"\x1a"),
            max_bytes=MAX_FILE_BYTES,
            include_encodings=candidates,
            compat_names=False,
        )["encoding"]
    except (RuntimeError, ValueError):
        # It fails on a few bytes that occur in no language, and on a NUL after "charset=".
        return None


def _name_to_record(found: str | None, data: bytes) -> str:
    """The name that certificates have for what chardet found.

    ASCII is recorded as UTF-8, whatever chardet makes of its control characters.
    """
    if found in _UNICODE:
        return found
    if found in (None, "utf-8-sig") or data.isascii():
        return "utf-8"
    return found.replace("-", "_")


def _mixed_text(data: bytes) -> str:
    """The data as UTF-8, and each byte that is no part of UTF-8 as cp1252."""

    def western(stray: re.Match[str]) -> str:
        return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")

    return re.sub(r"[\udc80-\udcff]", western, data.decode("utf-8", "surrogateescape"))


def _refuse_nul(source: Source, text: str) -> None:
    if "\0" not in text:
        return
    # A text that a database exported may have a few, but not one for each line.
    if text.count("\0") >= text.count("\n"):
        raise refusal(_NO_TEXT, source.name)
    line = text.count("\n", 0, text.index("\0")) + 1
    raise InputError(f"{source.name}, line {line}: holds a NUL character; remove it")

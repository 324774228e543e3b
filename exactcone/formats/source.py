"""The bytes of an input file, and their text."""

import codecs
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike, fspath

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES, read_to_limit

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = r"[\x01-\x08\x0e-\x19\x1c-\x1f]"
# What other code pages look like in cp1252: long accented runs, or signs and capitals in a word.
_NOT_WESTERN = (
    r"[^\x00-\x7f\xa0]{4}|[a-z][À-ÖØ-ÞŠŽŒŸ]|[A-Za-z][‚„ƒˆ˜¤¦¨¬¯¸]"
    r"|[A-Za-z][†‡‰‹›¡¢£¥§©ª±²³¶¹¼½¾¿][a-z]"
)
# The name of an encoding of our own: a UTF-8 file that a Western program has added to.
_MIXED = "UTF-8 with stray cp1252 bytes"
_STRAY = r"[\udc80-\udcff]"
# Asian code pages often form valid two-byte UTF-8 by chance, but seldom these characters.
_VALID = r"[\xa0-\u017f\u0400-\u045f\u0800-\ud7ff]"
_CODE_PAGES = (
    "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp850 cp866 cp874 cp932 cp949 cp950"
    " euc_jp gb18030 iso8859_2 koi8_r mac_roman"
)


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
    if list(paths).count("-") > 1:
        raise InputError("only one input can come from standard input")
    return list(map(read_source, paths))


def decode(source: Source, encoding: str | None = None) -> str:
    """The text of a source, without a byte-order mark. Such a mark overrules ``encoding``.

    >>> decode(Source("a.csv", "Qualité".encode("cp1252")))
    'Qualité'
    """
    return decode_or_guess(source, encoding)[0]


def decode_or_guess(source: Source, encoding: str | None = None) -> tuple[str, str | None]:
    """The text of a source, and the name of its code page if that had to be guessed."""
    text, used, guessed = decoded(source, encoding)
    return text, used if guessed else None


def decoded(source: Source, encoding: str | None = None) -> tuple[str, str, bool]:
    """The text of a source, its encoding, and whether that is a code page which was guessed."""
    if encoding not in (None, _MIXED):
        try:
            "a".encode(str(encoding))
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {encoding!r} is not a known text encoding") from None
    data, guess = source.data, None
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _wide_encoding(data)
    try:
        text = _mended(data) if chosen == _MIXED else data.decode(chosen or "utf-8")
    except UnicodeError as error:
        if chosen:
            where = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
            advice = "" if marked else "; name its encoding with --encoding"
            raise InputError(f"{source.name}: is not {chosen} text{where}{advice}") from None
        _refuse_binary(source, data.decode("latin-1"))
        text, guess = _guess_code_page(source)
    _refuse_binary(source, text)
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a"), guess or chosen or "utf-8", guess is not None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told by where the zero bytes of ASCII characters fall."""
    head = data[:4096]
    zeros = [head[offset::4].count(0) for offset in range(4)]
    if 16 * sum(zeros) <= len(head):
        return None
    if len(data) % 4 == 0 and 4 * zeros[3] == len(head) and zeros[2] > zeros[0]:
        return "utf-32-le"
    if len(data) % 4 == 0 and 4 * zeros[0] == len(head) and zeros[1] > zeros[3]:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if len(data) % 2 or max(even, odd) < 4 * min(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _refuse_binary(source: Source, text: str) -> None:
    # Fewer than one a line are strays in a text, as databases export them.
    if 0 < text.count("\0") < text.count("\n") and not re.search(_CONTROLS, text):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{source.name}, line {line}: holds a NUL character; remove it")
    if "\0" in text or len(re.findall(_CONTROLS, text[:4096])) > min(len(text), 4096) // 50:
        raise InputError(
            f"{source.name}: is not a text file; if it is compressed, unpack it,"
            " and if it is text, name its encoding with --encoding"
        )


def _guess_code_page(source: Source) -> tuple[str, str]:
    sample = source.data.decode("utf-8", "surrogateescape")[: 2**20]
    if len(re.findall(_VALID, sample)) >= max(1, len(re.findall(_STRAY, sample))):
        return _mended(source.data), _MIXED
    try:
        western = source.data.decode("cp1252")
    except UnicodeDecodeError:
        western = None
    # Detectors often misjudge the few accents of a Western table, so they are asked second.
    if western is not None and not re.search(_NOT_WESTERN, western):
        return western, "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(
        w for w in re.split(rb"[\x00-\x2f;]+", source.data[: 2**20]) if not w.isascii()
    )
    for match in from_bytes(words, cp_isolation=_CODE_PAGES.split()):
        try:
            return source.data.decode(match.encoding), match.encoding
        except UnicodeDecodeError:
            continue
    if western is None:
        raise InputError(f"{source.name}: its encoding is not clear; name it with --encoding")
    return western, "cp1252"


def _mended(data: bytes) -> str:
    return re.sub(_STRAY, _as_western, data.decode("utf-8", "surrogateescape"))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")

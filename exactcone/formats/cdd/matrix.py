"""The part of a cdd or lrs file between ``begin`` and ``end``."""

import re
from contextlib import suppress
from typing import NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_CELLS, MAX_DIGITS, MAX_TOTAL_BITS, check_size
from exactcone.exact.numbers import Matrix, Number, excerpt, parse

HEADER = re.compile(r"\s+([0-9]+|\*+)\s+([0-9]+)\s+(?:integer|rational|real)(?!\S)", re.I)
# What lrs prints between rows under its options printcobasis, incidence and printslack.
_LRS_REMARK = re.compile(r"^(?:[VF]#[0-9]|slack ineq:).*", re.M)


class CddMatrix(NamedTuple):
    """The rows of a file. ``counted`` is false for lrs's ``*****``; ``end`` is where they stop."""

    rows: Matrix
    columns: int
    counted: bool
    end: int
    warnings: tuple[str, ...]


def plain(value: Number) -> Number:
    """The value as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def bits(value: Number) -> int:
    """The length of the numerator and the denominator together."""
    return value.numerator.bit_length() + value.denominator.bit_length()


def check_shape(rows: int, columns: int) -> None:
    """Refuse a representation that is past the limits. Its first column is no variable."""
    check_size("the matrix", rows, columns - 1)


def find_word(word: str, text: str, start: int = 0) -> re.Match[str] | None:
    """The first place where the word stands by itself, in either case."""
    return re.compile(rf"{word}(?<!\S{word})(?!\S)", re.I).search(text, start)


def line_at(text: str, position: int) -> int:
    """The number, from 1, of the line that holds this position."""
    return text.count("\n", 0, position) + 1


def read_matrix(text: str, start: int) -> CddMatrix:
    """The matrix whose header follows ``start``, in a text without comments."""
    header = HEADER.match(text, start)
    if not header:
        if re.match(r"[\s0-9]*[-0-9]+ :", text[start : start + 200]):
            raise InputError("holds a list of adjacencies or incidences, not a polyhedron")
        found = text[start : start + 200].strip().partition("\n")[0]
        raise InputError(
            f"line {line_at(text, start)}: 'begin' must be followed by the numbers of rows and "
            f"columns and by 'integer', 'rational' or 'real', not by {excerpt(found)}"
        )
    counted = "*" not in header[1]
    count, columns = (_size(header[1]) if counted else 0), _size(header[2])
    check_shape(count, columns)
    if columns < 2:
        raise InputError("a matrix needs at least 2 columns: one more than it has variables")
    end = find_word("end", text, header.end())
    if not end:
        raise InputError("the matrix has no 'end' line; the file may be cut short")

    first = line_at(text, header.end())
    body = _LRS_REMARK.sub("", text[header.end() : end.start()]).replace("−", "-")
    words = body.split(None, MAX_CELLS)
    check_shape(len(words) // columns, columns)
    entries = _entries(words, body, first)
    lengths = [len(line.split()) for line in body.split("\n")]
    uneven = next(
        (f"line {first + i} has {n}" for i, n in enumerate(lengths) if n not in (0, columns)), None
    )
    if (len(entries) != count * columns) if counted else (len(entries) % columns):
        promise = f"{count:,} rows" if counted else "rows"
        found = f"{len(entries) // columns:,} follow"
        if uneven:
            found = f"there are {len(entries):,}; {uneven}"
        raise InputError(f"the header promises {promise} of {columns} numbers, but {found}")
    warnings = []
    # Rows that wrap take more lines than there are rows. Without that, an uneven line is a slip.
    if uneven and len(lengths) - lengths.count(0) == len(entries) // columns:
        warnings.append(f"{uneven} numbers, not {columns}: rows were taken to run across lines")
    rows = tuple(zip(*[iter(entries)] * columns, strict=True))
    return CddMatrix(rows, columns, counted, end.end(), tuple(warnings))


def _size(digits: str) -> int:
    """The number, or for a very long one some number that is past every limit."""
    return int(digits.lstrip("0")[:18] or 0)


def _entries(words: list[str], body: str, first_line: int) -> list[Number]:
    # int() alone would also take 1_000 and the digits of other scripts.
    if body.isascii() and "_" not in body and max(map(len, words), default=0) <= MAX_DIGITS:
        with suppress(ValueError):
            return list(map(int, words))
    known: dict[str, Number] = {}
    entries, total = [], 0
    for number, line in enumerate(body.split("\n"), first_line):
        for word in line.split():
            if word not in known:
                try:
                    known[word] = plain(parse(word))
                except InputError as error:
                    hint = "; use spaces between entries and '.' for decimals" * ("," in word)
                    raise InputError(f"line {number}: {error}{hint}") from None
            entries.append(known[word])
            total += bits(known[word])
            if total > MAX_TOTAL_BITS:
                raise InputError(f"line {number}: the numbers are too long to hold together")
    return entries

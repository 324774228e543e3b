"""The cells of a CSV file or one of its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_CELLS, MAX_FILE_BYTES, check_size
from exactcone.exact.shapes import LayoutRecord
from exactcone.formats.source import Source, decoded
from exactcone.formats.tables.earlier_rules import rules_of
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.quoted_lines import find_quoted, unquoted
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_number, is_text

_GUESSED = "the file is not plain UTF-8 and was read as {}; if names look wrong, give {--encoding}"
# Cells with the same text share its memory, until so many different texts have been seen.
_MOST_SHARED = 100_000


def delimited_table(
    source: Source, options: TableOptions, recorded: LayoutRecord | None = None
) -> RawTable:
    """The cells of a text table.

    >>> delimited_table(Source("t", b"a;b\\n\\n1,5;2"), TableOptions()).rows
    [['a', 'b'], ['1,5', '2']]
    """
    if recorded:
        options = replace(
            options,
            encoding=options.encoding or recorded["encoding"],
            delimiter=options.delimiter or recorded["delimiter"],
        )
    text, encoding, guessed = decoded(source, options.encoding)
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table)\b", text[:1000]):
        raise InputError(
            f"{source.name}: is an HTML or XML page; open it in a spreadsheet program,"
            " and save it as .xlsx or CSV"
        )
    delimiter = options.delimiter_character
    if declared := re.match(r'(?i)"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    with _long_fields():
        delimiter = delimiter or _find_delimiter(source.name, text, options.decimal_mark)
        if delimiter != " " and text.count(delimiter) > MAX_CELLS:
            raise InputError(f"{source.name}: has more than {MAX_CELLS:,} cells")
        try:
            rows, numbers = _records(source.name, text, delimiter, strict=True)
        except csv.Error:
            rows, numbers = _records(source.name, text, delimiter, strict=False)
    if delimiter == " ":
        _join_comments(rows)
    warnings = (Message(_GUESSED, encoding),) if guessed else ()
    raw = RawTable(source.name, rows, numbers, delimiter, warnings, encoding=encoding)
    if not rules_of(options.version).splits_quoted_lines or '"' not in text:
        return raw
    raw = unquoted(raw, recorded["unquoted"] if recorded else find_quoted(raw))
    check_size(source.name, len(rows) - 1, max(map(len, raw.rows), default=0))
    return raw


def _join_comments(rows: list[list[str]]) -> None:
    """Make each comment of a file that is divided by spaces one cell.

    A first comment that names the columns, as numpy writes it, becomes the header instead.
    """
    for i, row in enumerate(rows):
        if row[0] == "#":
            below = rows[i + 1] if i + 1 < len(rows) else []
            header = i == 0 or rows[i - 1][0].startswith("#")
            header &= 0 < len(below) == len(row) - 1 and all(map(is_number, below))
            rows[i] = row[1:] if header and all(map(is_text, row)) else [" ".join(row)]


@contextmanager
def _long_fields() -> Iterator[None]:
    before = csv.field_size_limit(MAX_FILE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _lines(text: str, delimiter: str) -> Iterable[str]:
    # StringIO would hold four bytes for each character.
    data = io.BytesIO(text.encode("utf-8", "surrogatepass"))
    lines = io.TextIOWrapper(data, "utf-8", "surrogatepass", newline=None)
    if delimiter == " ":
        return (line.replace("\t", " ").strip() + "\n" for line in lines)
    if delimiter == "|":
        # The rule under a Markdown table's header is no row.
        return (
            "\n" if re.fullmatch(r"(?=.*---)[-|:+ ]+\n?", line[:4000]) else line for line in lines
        )
    return lines


def _records(
    where: str, text: str, delimiter: str, *, strict: bool
) -> tuple[list[list[str]], list[int]]:
    """The rows that are not blank, and the numbers of their lines."""
    # A quote that is left open takes in the added line, so it is noticed even in the last row.
    lines = _lines(text + "\n\n", delimiter)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows, numbers, line, width = [], [], 1, 0
    shared: dict[str, str] = {}
    for row in reader:
        if not strict and reader.line_num > line:
            raise InputError(f"{where}, line {line}: a quotation mark is not closed")
        if row and (row[0].strip() or "".join(row).strip()):
            is_shared = len(shared) < _MOST_SHARED
            rows.append(list(map(shared.setdefault, row, row)) if is_shared else row)
            numbers.append(line)
        if len(row) > width or line % 4096 == 0:
            width = max(width, len(row))
            check_size(where, len(rows) - 1, width)
        line = reader.line_num + 1
    check_size(where, len(rows) - 1, width)
    return rows, numbers


def _find_delimiter(where: str, text: str, decimal: str | None) -> str:
    """The delimiter that cuts the first lines into a header and equal rows with numbers.

    ``csv.Sniffer`` counts characters alone, so it is misled by titles and decimal commas.
    """
    head = text[: 2**18]
    if "# " in head:
        head = re.sub(r"(?m)^# .*\n", "", head)
    lines = [line for line in head[: 2**14].splitlines()[:60] if line.strip()]
    # Tabs that only follow another delimiter are there to align the columns.
    aligned = not re.search(r"(?<![,;\t])\t", head)
    candidates = [each for each in "\t;|," if each in head and not (each == "\t" and aligned)]
    fits = {each: fit for each in candidates if (fit := _fit(head, each))}
    if not fits and (fit := _fit(head, " ")):
        fits = {" ": fit}
    if fits:
        return _unless_one_column(where, lines, max(fits, key=fits.__getitem__), decimal)
    # If only the first line has several cells, the others are ragged and must be reported.
    first = lines[0].strip() if lines else ""
    if not is_number(first) and all(map(is_number, first.split())):
        return " "
    return next(
        (each for each in "\t;" if each in first), _unless_one_column(where, lines, ",", decimal)
    )


def _unless_one_column(where: str, lines: list[str], best: str, decimal: str | None) -> str:
    """``best``, unless it would only cut single numbers at their decimal mark or their gaps."""
    if best not in ", " or len(lines) < 2 or not all(map(is_number, lines[1:])):
        return best
    if best == " " and not all(map(is_number, lines[1].split())):
        return "\t"
    if is_number(lines[0]):
        return "\t" if best == decimal else best
    if best in lines[0] or not any(best in line.strip() for line in lines[1:]):
        return best
    # One name stands over lines that each spell one number, such as 1,5.
    if best == "," and decimal is None and all(line.count(",") == 1 for line in lines[1:]):
        raise refusal(
            "{}: {!r} is either one number or two; give {--decimal ','}"
            " for one column with decimal commas, or {--delimiter ','} for two columns",
            where,
            lines[1][:60],
        )
    return "\t"


def _fit(head: str, delimiter: str) -> tuple[bool, bool, int] | None:
    """Whether there are numbers, whether there is a header, and how many rows are equally long."""
    reader = csv.reader(_lines(head, delimiter), delimiter=delimiter, skipinitialspace=True)
    rows = list(islice((row for row in reader if "".join(row).strip()), 40))
    numeric = [any(map(is_number, row[:200])) for row in rows]
    body = [row for row in rows if any(map(str.isdecimal, "".join(row)))] or rows
    # Of equally common widths the first wins, so counting from the end prefers data to titles.
    widths = Counter(map(len, reversed(body))).most_common(1)
    if not widths or widths[0][0] < 2:
        return None
    equal = [found for row, found in zip(rows, numeric, strict=True) if len(row) == widths[0][0]]
    return any(equal), not equal[0], len(equal)

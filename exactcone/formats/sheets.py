"""Writing a table for a spreadsheet program, which must never take a name for anything but text."""

import csv
import io
import os
import re
from collections.abc import Sequence
from decimal import Context, Decimal

from exactcone.documents.blocks import printable
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number
from exactcone.formats.output import FilePath, write_atomically

Cell = str | Number
Lines = Sequence[Sequence[Cell]]

_DIGITS = Context(prec=30)
_WORKBOOK_ROWS, _WORKBOOK_COLUMNS = 2**20, 2**14


def sheet_format(path: FilePath) -> str:
    """The format that a file's name asks for."""
    ending = os.path.splitext(path)[1].lower()
    if ending not in (".csv", ".xlsx"):
        raise InputError(f"{os.fspath(path)}: a table's name must end in .csv or .xlsx")
    return ending[1:]


def write_sheet(path: FilePath, lines: Lines) -> None:
    """The first line is the header. Standard output gets CSV, in UTF-8 whatever the locale."""
    if path == "-":
        write_atomically("-", as_csv(lines))
    elif sheet_format(path) == "xlsx":
        if len(lines) > _WORKBOOK_ROWS or len(lines[0]) > _WORKBOOK_COLUMNS:
            raise InputError(f"{os.fspath(path)}: the table is too large for a workbook; use .csv")
        write_atomically(path, _workbook(lines))
    else:
        text = as_csv(lines)
        # Excel reads a file as UTF-8 only if it has this mark.
        write_atomically(path, text if text.isascii() else "\ufeff" + text)


def _storable(text: str) -> str:
    """Controls are spelled out. Joiners stay, since some scripts need them."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", lambda c: printable(c[0]), text)


def _decimal(x: Number) -> Decimal:
    """A spreadsheet would read 1/3 as a date."""
    return _DIGITS.divide(Decimal(x.numerator), Decimal(x.denominator))


def as_csv(lines: Lines) -> str:
    """Text is in quotes, and follows an apostrophe wherever it would start a formula.

    >>> print(as_csv([["007", "=A1", -2]]), end="")
    "007","'=A1",-2
    """

    def field(cell: Cell) -> str | Decimal:
        if not isinstance(cell, str):
            return _decimal(cell)
        text = _storable(cell)
        return "'" + text if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text

    written = io.StringIO()
    writer = csv.writer(written, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(field, line) for line in lines)
    return written.getvalue()


def _workbook(lines: Lines) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    for i, line in enumerate(lines, 1):
        for j, value in enumerate(line, 1):
            if not isinstance(value, str):
                sheet.cell(i, j, _decimal(value))
                continue
            # In a workbook, _x0041_ stands for the letter A.
            cell = sheet.cell(i, j, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _storable(value)))
            cell.data_type, cell.number_format = "s", "@"
    for cell, *column in zip(sheet[1], *lines[:1000], strict=True):
        cell.font = Font(bold=True)
        longest = max(len(each) for each in column if isinstance(each, str))
        sheet.column_dimensions[cell.column_letter].width = min(max(longest + 2, 10), 50)
    sheet.freeze_panes = "B2"
    written = io.BytesIO()
    book.save(written)
    return written.getvalue()

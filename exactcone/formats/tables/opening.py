"""A table with a row for each entity that is wanted, before any of its columns is chosen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from exactcone.exact.limits import check_size
from exactcone.formats.source import Source
from exactcone.formats.tables.arrays import frame_sheet, rows_sheet
from exactcone.formats.tables.conditions import filtered
from exactcone.formats.tables.grid import Sheet
from exactcone.formats.tables.long_form import widened
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.sheets import read_sheet


class OpenTable(NamedTuple):
    """The ``pinned`` columns are metrics only if they are asked for. With ``all_numeric`` a column
    of text is an error, unless it is the first and labels the rows.
    """

    sheet: Sheet
    options: TableOptions
    pinned: frozenset[str] = frozenset()
    all_numeric: bool = False
    was_long: bool = False


def open_file(source: Source, options: TableOptions) -> OpenTable:
    """The table in a text file or a workbook."""
    return _opened(_file_sheet(source, options), options)


def open_stacked(
    sources: Sequence[Source], names: Sequence[str], options: TableOptions
) -> OpenTable:
    """The tables in several files as one. ``names`` are what it calls the files."""
    from exactcone.formats.tables.stacking import stacked

    sheets = [_file_sheet(source, options, i) for i, source in enumerate(sources)]
    check_size(names[0], sum(len(each.numbers) for each in sheets), len(sheets[0].fields))
    return _opened(stacked(sheets, names, options), options)


def _file_sheet(source: Source, options: TableOptions, position: int = 0) -> Sheet:
    sheet = read_sheet(source, options, position=position)
    if any(field.named for field in sheet.fields):
        return sheet
    note = "the table has no header, so its columns are called x1, x2, ..."
    return replace(sheet, warnings=(note, *sheet.warnings))


def open_frame(frame: Any, options: TableOptions) -> OpenTable:
    """The table in a pandas frame. Floats are their shortest decimals."""
    asked = {options.id, options.by, options.period}.difference(map(str, frame.columns))
    if any(level is not None and str(level) in asked for level in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    return _opened(frame_sheet(frame), options)


def open_rows(
    rows: Any, options: TableOptions, names: Sequence[str] | None = None, shortest: bool = False
) -> OpenTable:
    """The table in nested lists, a numpy array or a sympy matrix.

    A binary float means its exact value, or with ``shortest`` the decimal that it prints as.
    """
    return _opened(rows_sheet(rows, names, shortest), options, all_numeric=True)


def _opened(sheet: Sheet, options: TableOptions, *, all_numeric: bool = False) -> OpenTable:
    sheet, pinned = filtered(sheet.under(options), options)
    if options.long is not None:
        return OpenTable(*widened(sheet, options), was_long=True)
    return OpenTable(sheet, options, frozenset(pinned), all_numeric)

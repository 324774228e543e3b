"""A table with a row for each entity that is wanted, before any of its columns is chosen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exactcone.documents.messages import refusal
from exactcone.exact.limits import check_size
from exactcone.formats.source import Source
from exactcone.formats.tables.arrays import table_of_frame, table_of_rows
from exactcone.formats.tables.conditions import filtered
from exactcone.formats.tables.levels import with_levels
from exactcone.formats.tables.long_form import widened
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.sheets import read_sheet
from exactcone.formats.tables.table import InputTable


def open_file(source: Source, options: TableOptions) -> InputTable:
    """The table in a text file or a workbook."""
    return _opened(_file_table(source, options), options)


def open_stacked(
    sources: Sequence[Source], names: Sequence[str], options: TableOptions
) -> InputTable:
    """The tables in several files as one. ``names`` are what it calls the files."""
    from exactcone.formats.tables.stacking import stacked

    tables = [_file_table(source, options, i) for i, source in enumerate(sources)]
    check_size(names[0], sum(len(each.numbers) for each in tables), len(tables[0].fields))
    return _opened(stacked(tables, names, options), options)


def _file_table(source: Source, options: TableOptions, position: int = 0) -> InputTable:
    table = read_sheet(source, options, position=position)
    if any(field.named for field in table.fields):
        return table
    note = "the table has no header, so its columns are called x1, x2, ..."
    return replace(table, warnings=(note, *table.warnings))


def open_frame(frame: Any, options: TableOptions) -> InputTable:
    """The table in a pandas frame. Floats are their shortest decimals."""
    asked = {options.id, options.by, options.period}.difference(map(str, frame.columns))
    if any(level is not None and str(level) in asked for level in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    return _opened(table_of_frame(frame), options)


def open_rows(
    rows: Any, options: TableOptions, names: Sequence[str] | None = None, shortest: bool = False
) -> InputTable:
    """The table in nested lists, a numpy array or a sympy matrix.

    A binary float means its exact value, or with ``shortest`` the decimal that it prints as.
    """
    return _opened(table_of_rows(rows, names, shortest), options, all_numeric=True)


def _opened(table: InputTable, options: TableOptions, *, all_numeric: bool = False) -> InputTable:
    table = narrowed(replace(table, options=options))
    return replace(table, all_numeric=all_numeric and options.long is None)


def narrowed(table: InputTable) -> InputTable:
    """Apply ``--where``, ``--long``, ``--levels`` and ``--exclude``, in that order."""
    table = filtered(table)
    if table.options.long is not None:
        # The columns are new ones, so no condition has pinned any of them.
        table = replace(widened(table), pinned=frozenset())
    return _without_excluded(with_levels(table))


def _without_excluded(table: InputTable) -> InputTable:
    """A glob may cover the column of the id, the groups, the periods or a score. Those stay."""
    if not table.options.exclude:
        return table
    table = replace(table, excluded=table.ignored)
    gone = set(table.pick(table.options.exclude, "--exclude"))
    gone -= {*table.stated_keys("id", "by", "period").values()}
    gone -= {*table.pick_any(table.options.score_columns)}
    if not (kept := tuple(field for field in table.fields if field not in gone)):
        raise refusal("{}: {--exclude} leaves out every column", table.where)
    names = tuple(field.name for field in table.fields if field in gone)
    return replace(table, fields=kept, ignored=(*names, *table.ignored), excluded=names)

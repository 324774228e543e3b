"""An index's columns, as a view of a table: those that formulas use, on every row, with gaps."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from exactcone.documents.messages import refusal
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.column_choice import blank_keys, choose
from exactcone.formats.tables.conditions import surely_meeting
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.grouping import key_values
from exactcone.formats.tables.labels import name_column, row_labels
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.row_doubts import row_doubts
from exactcone.formats.tables.table import InputTable
from exactcone.formats.tolerances import read_half_units
from exactcone.formulas.rounding import index_table
from exactcone.formulas.table import IndexTable, Origin


class IndexView(NamedTuple):
    """The columns that formulas work on, and for each of their ``rows`` that of the input."""

    table: IndexTable
    rows: Sequence[int]
    account: Account


def read_index(
    table: InputTable,
    names: Sequence[str] | None = None,
    rounding: object = None,
    parts: Sequence[Set[int]] = (),
) -> IndexView:
    """The named columns, or else those that the options choose, or else the numeric ones.

    ``rounding`` gives half units by name, as ``--rounding`` does. Each of the ``parts`` is a set
    of rows that may have been rounded in a way of their own.
    """
    options = replace(table.options, missing="pairwise")
    if names is not None:
        options = replace(options, columns=tuple(names), score_columns=())
    choice = choose(table, options, role="formulas")
    read = choice.metrics | choice.published
    if taken := [name for name in names or () if name not in read]:
        raise refusal(
            "{}: a formula uses column {!r}, so {--id}, {--by} and {--period} cannot name it",
            table.where,
            taken[0],
        )
    check_bits(table.where, list(read.values()), common=True)
    id_field = name_column(choice)
    labels, _ = row_labels(choice, id_field)
    keys = [key for key in (choice.by, choice.period) if key]
    groups = list(zip(*(key_values(choice.reader, key) for key in keys), strict=True))
    in_order = [(name, read[name]) for name in table.names if name in read]
    columns = index_table(
        {name: (each.column(), frozenset(each.missing)) for name, each in in_order},
        labels,
        by=" and ".join(key.name for key in keys) or None,
        groups=[", ".join(groups[row]) for row in choice.rows] if groups else (),
        origins=[
            (table.files[row] if table.files else "", *(i in part for part in parts))
            for i, row in enumerate(choice.rows)
        ],
        stated=read_half_units(rounding, table.names, table.where),
        levels={each.name: each.levels for each in table.fields if each.levels},
    )
    account = choice.account(id_field, row_doubts(choice, id_field, labels))
    origin = _origin(table, choice.rows, list(columns.columns))
    return IndexView(replace(columns, origin=origin), choice.rows, account)


def _origin(table: InputTable, rows: Sequence[int], names: Sequence[str]) -> Origin | None:
    """None without a file, and where ``--long`` has made each row from several lines."""
    if not table.sources or table.entity:
        return None
    letters = {each.name: each.letter for each in reversed(table.fields) if not each.places}
    return {
        "unit": table.unit,
        "numbers": [table.numbers[row] for row in rows],
        "files": [table.files[row] for row in rows] if table.files else None,
        "letters": [letters[name] for name in names] if all(map(letters.get, names)) else None,
    }


def index_rows(table: InputTable) -> list[int]:
    """The rows that an index has: all but those without a group or a period."""
    reader, keys = ColumnReader(table), table.stated_keys("by", "period").values()
    blank = {row for key in keys for row in blank_keys(reader, key)}
    return [row for row in range(len(table.numbers)) if row not in blank]


def rows_meeting(table: InputTable, condition: str) -> tuple[int, ...]:
    """The rows of the index that meet a condition, or each of several that "and" joins."""
    found = surely_meeting(ColumnReader(table), condition)
    return tuple(i for i, row in enumerate(index_rows(table)) if row in found)


def with_conditions(table: InputTable, account: Account, conditions: Iterable[str]) -> Account:
    """A view's account, whose record also says how the columns of these conditions are read."""
    reader = ColumnReader(table.after(account))
    for condition in dict.fromkeys(conditions):
        surely_meeting(reader, condition)
    return replace(account, reading=reader.record())

"""``--by`` and ``--period``: each row's group, and its entity's place in time."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.column_choice import Choice, blank_keys
from exactcone.formats.tables.dates import date_readings
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.identifiers import names_entities
from exactcone.formats.tables.parsed_columns import check_bits, read_cells
from exactcone.formats.tables.table import Field, InputTable
from exactcone.scores.domains.metrics import Groups, Periods


def groups_of(choice: Choice) -> Groups | None:
    if not choice.by:
        return None
    values = key_values(choice.reader, choice.by)
    return Groups(choice.by.name, tuple(values[row] for row in choice.rows))


def key_values(reader: ColumnReader, field: Field) -> list[str]:
    """Each row's group or period, or "" if it has none.

    Equal numbers such as 1 and 1.0 all get the spelling that comes first.
    """
    values = list(field.texts())
    for row in blank_keys(reader, field):
        values[row] = ""
    distinct = [value for value in dict.fromkeys(values) if value]
    if numbers := _numbers(reader.table, distinct):
        first = {numbers[value]: value for value in reversed(distinct)}
        return [value and first[numbers[value]] for value in values]
    return values


def _numbers(table: InputTable, texts: Sequence[str]) -> dict[str, Any] | None:
    """The value of each text, if all are numbers. 2019/20 is a season here, not a fraction."""
    for mark in ".," if texts and "/" not in "".join(texts) else "":
        if (reading := read_cells(texts, mark)).count == len(texts) and not reading.faults:
            check_bits(table.where, [reading], common=False)
            return dict(zip(texts, reading.values(), strict=True))
    return None


def periods_of(choice: Choice, names: Field | None) -> tuple[Periods | None, list[str]]:
    """The periods of all the table's rows in order, with those of the rows kept, and warnings."""
    if not (column := choice.period):
        return None, []
    order, values, warnings = _ordered(choice.reader, column)
    groups = key_values(choice.reader, choice.by) if choice.by else ["all"] * len(values)
    entities, remarks = _entities(choice, names, list(zip(groups, values, strict=True)))
    if (row := next((row for row in choice.rows if not entities[row]), None)) is not None:
        raise refusal(
            "{}, {}: has no name, but {--period} follows each row by its name;"
            " fill it in, or choose another column with {--id}",
            choice.table.where,
            choice.table.line(row),
        )
    if len(order) == 1:
        warnings.append(f"column {column.name!r} has only one period, so there is no move")
    position = {value: i for i, value in enumerate(order)}
    positions = tuple(position[values[row]] for row in choice.rows)
    kept = tuple(entities[row] for row in choice.rows)
    return Periods(column.name, tuple(order), positions, kept), warnings + remarks


def _ordered(reader: ColumnReader, column: Field) -> tuple[list[str], list[str], list[str]]:
    """The periods in order, each row's period, and warnings."""
    values = key_values(reader, column)
    distinct = [value for value in dict.fromkeys(values) if value]
    if numbers := _numbers(reader.table, distinct):
        return sorted(distinct, key=numbers.__getitem__), values, []
    readings = date_readings(distinct)
    if len({tuple(sorted(distinct, key=each.__getitem__)) for each in readings}) > 1:
        raise InputError(
            f"{reader.table.where}: the order of the periods {listing(distinct, 4)} in column"
            f" {column.name!r} depends on whether the day or the month comes first;"
            " write them as 2030-12-31"
        )
    key: Any = readings[0].__getitem__ if readings else _by_its_numbers
    order = sorted(distinct, key=key)
    # Two spellings of one day are one period.
    same = {value: value for value in order}
    for earlier, later in pairwise(order):
        if key(earlier) == key(later):
            same[later] = same[earlier]
    order = list(dict.fromkeys(same.values()))
    told = f"the periods are neither numbers nor dates, and were ordered as {listing(order)}"
    if len({tuple(_by_its_numbers(value)[::2]) for value in order}) > 1:
        told = Alert("{}; if that is not their order in time, number them", told)
    return order, [value and same[value] for value in values], [] if readings else [told]


def _by_its_numbers(text: str) -> list[Any]:
    """A key by which wave 9 comes before wave 10."""
    parts = re.split(r"([0-9]{1,300})", text.casefold())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)]


def _entities(
    choice: Choice, names: Field | None, times: Sequence[tuple[str, str]]
) -> tuple[Sequence[str], list[str]]:
    """What identifies each row's entity across periods, and warnings.

    That is its name, or its id if two rows of one period share a name.
    """
    table = choice.table
    entities = names.texts() if names else table.index
    if entities is None or (names is None and len(set(entities)) == len(entities)):
        raise refusal(
            "{}: {--period} follows each row by its name, but no column was found to"
            " hold the names; give it with {--id}",
            table.where,
        )
    if not (twins := _twins(entities, times)):
        return entities, []
    candidates = () if choice.id else choice.ignored
    ids = choice.reader.decisions.column_for("entities", lambda: _ids(candidates, times))
    if ids and not _twins(ids.texts(), times):
        warning = Message("some rows share a name, so {--period} follows column {!r}", ids.name)
        return ids.texts(), [warning]
    first, second = twins
    raise refusal(
        "{}; {--id} names a column that tells them apart, {--by} their groups,"
        " and {--where} leaves rows out",
        f"{table.where}: {table.line(first)} and {table.line(second)} are both"
        f" {excerpt(entities[first])} in the period {excerpt(times[first][1])}",
    )


def _ids(candidates: Sequence[Field], times: Sequence[tuple[str, str]]) -> Field | None:
    """The first column of ids that recur, but never within a period."""
    for field in candidates:
        ids = field.texts() if names_entities(field.name) else []
        if len(set(ids)) < len(ids) and all(ids) and not _twins(ids, times):
            return field
    return None


def _twins(entities: Sequence[str], times: Sequence[tuple[str, str]]) -> tuple[int, int] | None:
    seen: dict[tuple[str, ...], int] = {}
    for row, (entity, time) in enumerate(zip(entities, times, strict=True)):
        if entity and all(time) and (first := seen.setdefault((entity, *time), row)) != row:
            return first, row
    return None

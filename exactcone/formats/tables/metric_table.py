"""Tables of metrics: a row for each entity, a column for each metric."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column
from exactcone.exact.vectors import negated
from exactcone.formats.names import listing, match_names, tidy
from exactcone.formats.source import Source
from exactcone.formats.tables.arrays import frame_sheet, rows_sheet
from exactcone.formats.tables.column_choice import Choice, check_bits, choose
from exactcone.formats.tables.grid import Field, Sheet
from exactcone.formats.tables.header import read_sheet
from exactcone.formats.tables.identifiers import is_summary, names_entities
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.spellings import is_text
from exactcone.scores.domains.metrics import Metrics, Points

__all__ = ["MetricTable", "TableOptions", "frame_table", "match_names", "read_table", "rows_table"]


@dataclass(frozen=True)
class MetricTable:
    """Metrics, the published scores on the same rows, and an account of what was left out.

    ``ignored`` names the columns that are neither metrics, scores nor the stated id, and
    ``dropped`` counts the rows that had a missing value.
    """

    metrics: Metrics
    published: dict[str, Column]
    ignored: tuple[str, ...]
    dropped: int
    warnings: tuple[str, ...]


def read_table(source: Source, options: TableOptions) -> MetricTable:
    """The table in a text file or an xlsx workbook.

    >>> table = read_table(Source("t.csv", b"name;a;b\\nP;1,5;20%\\nQ;2;5%"), TableOptions())
    >>> table.metrics.labels, [column.texts() for column in table.metrics.region.columns]
    (('P', 'Q'), [['3/2', '2'], ['1/5', '1/20']])
    """
    sheet = read_sheet(source, options)
    headless = not any(field.named for field in sheet.fields)
    note = "the table has no header, so its columns are called x1, x2, ..."
    return _table(sheet, options, choose(sheet, options), (note,) if headless else ())


def frame_table(frame: Any, options: TableOptions) -> MetricTable:
    """The table in a pandas frame. Floats are their shortest decimals."""
    sheet = frame_sheet(frame)
    return _table(sheet, options, choose(sheet, options))


def rows_table(
    rows: Any, options: TableOptions, names: Sequence[str] | None = None, shortest: bool = False
) -> MetricTable:
    """The table in nested lists, a numpy array or a sympy matrix.

    A binary float means its exact value, or with ``shortest`` the decimal that it prints as.
    """
    sheet = rows_sheet(rows, names, shortest)
    return _table(sheet, options, choose(sheet, options, all_numeric=True))


def _table(
    sheet: Sheet, options: TableOptions, choice: Choice, notes: Sequence[str] = ()
) -> MetricTable:
    check_bits(sheet.where, [*choice.metrics.values(), *choice.published.values()], common=True)
    names = tuple(choice.metrics)
    points = Points(tuple(reading.column() for reading in choice.metrics.values()))
    labels = _labels(sheet, choice)
    warnings = [*notes, *choice.warnings]
    warnings += [
        f"the row {label!r} looks like a summary but is used like any other"
        for label in dict.fromkeys((labels[0], *labels[-2:]))
        if is_summary(label)
    ]
    lower = _lower_is_better(sheet, options, [*names, *choice.published], warnings)
    published = {}
    for name, reading in choice.published.items():
        column = reading.column()
        if name in lower:
            # A higher score is always better, so a rank or a penalty changes its sign.
            name, column = (
                f"{name}, negated",
                replace(column, numerators=negated(column.numerators)),
            )
        published[name] = column
    return MetricTable(
        Metrics(names, lower.intersection(names), points, labels),
        published,
        tuple(field.name for field in choice.ignored),
        len(sheet.numbers) - len(choice.rows),
        tuple(warnings),
    )


def _lower_is_better(
    sheet: Sheet, options: TableOptions, metrics: Sequence[str], warnings: list[str]
) -> frozenset[str]:
    if not options.lower_is_better:
        return frozenset()
    names = [field.name for field in sheet.fields]
    lower = match_names(
        options.lower_is_better, names, option="--lower-is-better", where=sheet.where
    )
    used = frozenset(lower).intersection(metrics)
    if unused := [name for name in lower if name not in used]:
        problem = f"--lower-is-better names columns that are not metrics: {listing(unused)}"
        if not used:
            raise InputError(f"{sheet.where}: {problem}")
        warnings.append(problem)
    return used


def _labels(sheet: Sheet, choice: Choice) -> tuple[str, ...]:
    if sheet.index and not choice.id:
        return tuple(sheet.index[row] for row in choice.rows)
    field = choice.id or _evident_labels(choice)
    numbers = sheet.numbers
    if field is None:
        return tuple([f"row {numbers[row]}" for row in choice.rows])
    return tuple([tidy(str(field.cells[row])) or f"row {numbers[row]}" for row in choice.rows])


def _evident_labels(choice: Choice) -> Field | None:
    """The first unused column of names or ids that tells nearly all rows apart."""
    for field in choice.ignored:
        cells = [str(field.cells[row]) for row in choice.rows[:1000]]
        textual = 2 * sum(map(is_text, cells[:20])) > len(cells[:20])
        if (textual or names_entities(field.name)) and 10 * len(set(cells)) >= 9 * len(cells):
            return field
    return None

"""Tables of metrics: a row for each entity, a column for each metric."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column
from exactcone.exact.vectors import negated
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Account, Alert
from exactcone.formats.tables.column_choice import Choice, choose
from exactcone.formats.tables.dropped_scores import dropped_scores
from exactcone.formats.tables.grid import Sheet
from exactcone.formats.tables.grouping import groups_of, periods_of
from exactcone.formats.tables.labels import name_column, row_labels, version_1_labels
from exactcone.formats.tables.long_form import sign_of_long_form
from exactcone.formats.tables.opening import OpenTable
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.row_doubts import row_doubts
from exactcone.scores.domains.metrics import DroppedScore, Metrics, Points, ScoreName


@dataclass(frozen=True, kw_only=True)
class MetricTable(Account):
    """Metrics, the published scores on the same rows, and an account of what was left out.

    ``rows`` are those of the open table that are kept.
    """

    metrics: Metrics
    published: dict[ScoreName, Column]
    rows: Sequence[int]
    dropped_scores: tuple[DroppedScore, ...] = ()


def _chosen(opened: OpenTable) -> tuple[Sheet, Choice]:
    """The sheet, with any advice on its form, and the choice of its columns."""
    sheet, options, pinned, all_numeric, was_long = opened
    guessing = options.version > 1 and not options.recorded and not was_long
    if not guessing or not (sign := sign_of_long_form(sheet, options, pinned)):
        return sheet, choose(sheet, options, pinned, all_numeric=all_numeric)
    advice, evident = sign
    if evident and not options.columns:
        raise InputError(f"{sheet.where}: {advice}; to read it as it stands, give --columns")
    sheet = replace(sheet, warnings=(*sheet.warnings, Alert(advice)))
    try:
        return sheet, choose(sheet, options, pinned, all_numeric=all_numeric)
    except InputError as error:
        raise InputError(f"{error}; {advice}") from None


def metric_table(opened: OpenTable) -> MetricTable:
    """The metrics and the published scores that the options choose.

    >>> from exactcone.formats.source import Source
    >>> from exactcone.formats.tables.opening import open_file
    >>> source = Source("t.csv", b"name;a;b\\nP;1,5;20%\\nQ;2;5%")
    >>> table = metric_table(open_file(source, TableOptions()))
    >>> table.metrics.labels, [column.texts() for column in table.metrics.region.columns]
    (('P', 'Q'), [['3/2', '2'], ['1/5', '1/20']])
    """
    options = opened.options
    sheet, choice = _chosen(opened)
    readings = choice.metrics.values()
    check_bits(sheet.where, [*readings, *choice.published.values()], common=True)
    names, warnings = tuple(choice.metrics), list(choice.account.warnings)
    gaps = tuple(frozenset(reading.missing) for reading in readings)
    points = Points(tuple(reading.column() for reading in readings), gaps if any(gaps) else ())
    if options.version == 1:
        id_field, labels = version_1_labels(sheet, choice)
    else:
        id_field = name_column(sheet, choice)
        labels, remarks = row_labels(sheet, choice, id_field)
        warnings += remarks
    periods, remarks = periods_of(sheet, choice, id_field)
    warnings += remarks + row_doubts(sheet, choice, id_field, labels)
    lower = _lower_is_better(sheet, options, [*names, *choice.published], warnings)
    published = {}
    for name, reading in choice.published.items():
        column = reading.column()
        if name in lower:
            # A higher score is always better, so a rank or a penalty changes its sign.
            column = replace(column, numerators=negated(column.numerators))
        elif ScoreName.recorded(name).lower_is_better and options.version > 1:
            raise InputError(
                f"{sheet.where}: the score {name!r} would be taken for one whose sign"
                " --lower-is-better has changed; rename the column"
            )
        published[ScoreName(name, name in lower)] = column
    groups = groups_of(sheet, choice)
    return MetricTable(
        choice.account.ignored,
        id_field.name if id_field else None,
        choice.account.left_out,
        tuple(warnings),
        sheet.record(),
        metrics=Metrics(names, lower.intersection(names), points, labels, None, groups, periods),
        published=published,
        rows=choice.rows,
        dropped_scores=dropped_scores(sheet, choice, id_field, lower),
    )


def _lower_is_better(
    sheet: Sheet, options: TableOptions, metrics: Sequence[str], warnings: list[str]
) -> frozenset[str]:
    lower = [field.name for field in sheet.pick(options.lower_is_better, "--lower-is-better")]
    used = frozenset(lower).intersection(metrics)
    if unused := [name for name in lower if name not in used]:
        problem = f"--lower-is-better names columns that are not metrics: {listing(unused)}"
        if not used:
            raise InputError(f"{sheet.where}: {problem}")
        warnings.append(problem)
    return used

"""The metrics of a table, as a view of it: a row for each entity, a column for each metric."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.vectors import negated
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.column_choice import Choice, choose
from exactcone.formats.tables.dropped_scores import dropped_scores
from exactcone.formats.tables.earlier_rules import rules_of
from exactcone.formats.tables.grouping import groups_of, periods_of
from exactcone.formats.tables.labels import entities_of, name_column, row_labels
from exactcone.formats.tables.long_form import sign_of_long_form
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.row_doubts import row_doubts
from exactcone.formats.tables.table import InputTable
from exactcone.scores.domains.metrics import Metrics, Points, ScoreName


def read_metrics(
    table: InputTable,
    *,
    columns: Sequence[str] = (),
    without: Collection[str] = (),
    beside: Account | None = None,
) -> Loaded:
    """The metrics and the published scores that the table's options choose.

    ``columns`` take the place of ``--columns``, and those in ``without`` are no metrics. The
    account records neither as an option. ``beside`` is the account of an index that goes into the
    same certificate: one column then names the rows of both, and the record covers both.

    >>> from exactcone.formats.source import Source
    >>> from exactcone.formats.tables.opening import open_file
    >>> source = Source("t.csv", b"name;a;b\\nP;1,5;20%\\nQ;2;5%")
    >>> metrics = read_metrics(open_file(source, TableOptions())).metrics
    >>> metrics.labels, [column.texts() for column in metrics.region.columns]
    (('P', 'Q'), [['3/2', '2'], ['1/5', '1/20']])
    """
    options = replace(table.options, columns=tuple(columns) or table.options.columns)
    if without:
        directed = table.pick(options.lower_is_better, "--lower-is-better")
        kept = tuple(field.name for field in directed if field.name not in without)
        options = replace(options, lower_is_better=kept)
        table = replace(table, pinned=table.pinned.union(without))
    choice = _chosen(table.after(beside) if beside else table, options)
    readings = choice.metrics.values()
    check_bits(table.where, [*readings, *choice.published.values()], common=True)
    names, warnings = tuple(choice.metrics), list[str]()
    gaps = tuple(frozenset(reading.missing) for reading in readings)
    points = Points(tuple(reading.column() for reading in readings), gaps if any(gaps) else ())
    rules = rules_of(options.version)
    if rules.row_labels:
        id_field, labels = rules.row_labels(choice)
    else:
        id_field = name_column(choice)
        labels, remarks = row_labels(choice, id_field)
        warnings += remarks
    periods, remarks = periods_of(choice, id_field)
    warnings += remarks + row_doubts(choice, id_field, labels)
    lower = _lower_is_better(table, options, [*names, *choice.published], warnings)
    published = {}
    for name, reading in choice.published.items():
        column = reading.column()
        if name in lower:
            # A higher score is always better, so a rank or a penalty changes its sign.
            column = replace(column, numerators=negated(column.numerators))
        elif ScoreName.recorded(name).lower_is_better and rules.reserves_negated_names:
            raise refusal(
                "{}: the score {!r} would be taken for one whose sign"
                " {--lower-is-better} has changed; rename the column",
                table.where,
                name,
            )
        published[ScoreName(name, name in lower)] = column
    groups = groups_of(choice)
    metrics = Metrics(names, lower.intersection(names), points, labels, None, groups, periods)
    return Loaded(
        replace(metrics, entities=entities_of(choice, id_field)),
        published,
        choice.account(id_field, warnings),
        choice.rows,
        dropped_scores(choice, id_field, lower),
    )


def _chosen(table: InputTable, options: TableOptions) -> Choice:
    """The choice of columns, with an alert or an error if the table seems to need ``--long``."""
    looks = rules_of(options.version).detects_long_form and not (options.recorded or options.long)
    if not looks or not (sign := sign_of_long_form(table)):
        return choose(table, options)
    advice, evident = sign
    if evident and not options.columns:
        raise refusal("{}: {}; to read it as it stands, give {--columns}", table.where, advice)
    try:
        return choose(replace(table, warnings=(*table.warnings, advice)), options)
    except InputError as error:
        raise refusal("{}; {}", error, advice) from None


def _lower_is_better(
    table: InputTable, options: TableOptions, metrics: Sequence[str], warnings: list[str]
) -> frozenset[str]:
    lower = [field.name for field in table.pick(options.lower_is_better, "--lower-is-better")]
    used = frozenset(lower).intersection(metrics)
    if unused := [name for name in lower if name not in used]:
        problem = Message(
            "{--lower-is-better} names columns that are not metrics: {}", listing(unused)
        )
        if not used:
            raise refusal("{}: {}", table.where, problem)
        warnings.append(problem)
    return used

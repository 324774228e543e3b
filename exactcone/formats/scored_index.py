"""A published score and its metrics, read together with the index around them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from exactcone.exact.errors import InputError
from exactcone.formats.indices import found_index, stated_index
from exactcone.formats.inputs import Loaded, Opened
from exactcone.formats.names import suggestion
from exactcone.formats.tables.identifiers import names_ranks
from exactcone.formats.tables.index_reader import IndexReader
from exactcone.formats.tables.metric_table import MetricTable, metric_table
from exactcone.formats.tables.opening import OpenTable
from exactcone.formulas.expression import Call
from exactcone.formulas.formula import Formula, leaves, names_under
from exactcone.formulas.index import Index, ScoredIndex
from exactcone.formulas.own_ranks import rank_formula
from exactcone.formulas.table import IndexTable


def with_stated(
    opened: Opened, reader: IndexReader, formulas: Sequence[Formula], rounding: object
) -> tuple[Loaded, ScoredIndex]:
    """Unless the options choose columns, the metrics are the leaves under the published scores."""
    index, table = stated_index(reader, formulas, rounding), opened.table
    under: set[str] = set()
    for score in score_names(opened):
        if score not in (given := list(dict.fromkeys(each.name for each in formulas))):
            hint = suggestion(score, given, "columns with a formula")
            raise InputError(f"{table.sheet.where}: no formula gives the score {score!r}; {hint}")
        under.update(names_under(formulas, score))
    if not table.options.columns:
        metrics = tuple(name for name in leaves(formulas, index.table.columns) if name in under)
        if not metrics:
            raise InputError(f"{table.sheet.where}: the score's formula uses no column")
        table = table._replace(options=replace(table.options, columns=metrics))
    return _joined(opened, reader, metric_table(table), index)


def with_found(
    opened: Opened,
    reader: IndexReader,
    find: Callable[[IndexTable, str], Sequence[Formula]],
    rounding: object,
) -> tuple[Loaded, ScoredIndex]:
    """``find`` is given the table and the one score's column. It does not see the score's own
    rank, which is no metric either, unless the options choose the columns.
    """
    (score,), table = score_names(opened), reader.table(None, rounding)
    ranks = [] if opened.options.columns else own_ranks(table, score)
    metrics = metric_table(_without(opened.table, [each.name for each in ranks]))
    told = [
        f"column {each.name!r} holds the score's own rank, so it is tested against the score and "
        "is no metric; --columns can name it"
        for each in ranks
    ]
    others = {x: each for x, each in table.columns.items() if x not in (r.name for r in ranks)}
    formulas = [*find(replace(table, columns=others), score), *ranks]
    metrics = replace(metrics, warnings=(*metrics.warnings, *told))
    return _joined(opened, reader, metrics, found_index(reader, table, formulas))


def with_recorded(opened: Opened, reader: IndexReader, index: Index) -> tuple[Loaded, ScoredIndex]:
    """For the found formulas of a certificate whose options or record say what the metrics are."""
    calls = {each.name: each.expression for each in index.formulas}
    ranks = [x for x, call in calls.items() if isinstance(call, Call) and call.function == "rank"]
    if record := opened.options.recorded:
        metrics = {each["name"] for each in record["columns"] if each["role"] == "numbers"}
    else:
        scores = [score for score in score_names(opened) if score in index.table.columns]
        own = {each.name for score in scores for each in own_ranks(index.table, score)}
        metrics = set(ranks) - own
    gone = [name for name in ranks if name not in metrics and not opened.options.columns]
    return _joined(opened, reader, metric_table(_without(opened.table, gone)), index)


def score_names(opened: Opened) -> list[str]:
    sheet, options = opened.table.sheet, opened.table.options
    return [field.name for field in sheet.pick(options.score_columns, "--score-column")]


def own_ranks(table: IndexTable, score: str) -> list[Formula]:
    """A score that is a rank itself has none. Nor does one lose its last metric."""
    candidates = [] if names_ranks(score) else filter(names_ranks, table.columns)
    found = [formula for name in candidates if (formula := rank_formula(table, name, score))]
    return found if len(found) + 1 < len(table.columns) else []


def _without(table: OpenTable, columns: Sequence[str]) -> OpenTable:
    """The table in which these columns are no metrics, and so have no direction either."""
    if not columns:
        return table
    lower = table.sheet.pick(table.options.lower_is_better, "--lower-is-better")
    kept = tuple(field.name for field in lower if field.name not in columns)
    options = replace(table.options, lower_is_better=kept)
    return table._replace(options=options, pinned=table.pinned.union(columns))


def _joined(
    opened: Opened, reader: IndexReader, metrics: MetricTable, index: Index
) -> tuple[Loaded, ScoredIndex]:
    """A row has one name in both, and the record of reading covers both."""
    place = {row: i for i, row in enumerate(reader.rows)}
    rows = [place[row] for row in metrics.rows]
    labels = list(index.table.labels)
    for row, label in zip(rows, metrics.metrics.labels or (), strict=True):
        labels[row] = label
    account = reader.account()
    warnings = metrics.warnings
    if index.source == "stated":
        warnings += tuple(each for each in account.warnings if each not in warnings)
    loaded = opened.loaded(replace(metrics, warnings=warnings, reading=account.reading))
    index = index._replace(table=replace(index.table, labels=tuple(labels)))
    return loaded, ScoredIndex(index, rows)

"""A published score and its metrics, read together with the index around them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from exactcone.documents.messages import Message
from exactcone.exact.errors import InputError
from exactcone.formats.indices import account_of, found_index, stated_index
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing, suggestion
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.identifiers import names_ranks
from exactcone.formats.tables.index_view import index_rows, read_index
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.companions import interval_around, rank_formula
from exactcone.formulas.expression import Call
from exactcone.formulas.formula import Formula, leaves, names_under
from exactcone.formulas.index import Index, ScoredIndex
from exactcone.formulas.table import IndexTable


def with_stated(
    table: InputTable, formulas: Sequence[Formula], rounding: object
) -> tuple[Loaded, ScoredIndex]:
    """Unless the options choose columns, the metrics are the leaves under the published scores."""
    index, account = stated_index(table, formulas, rounding)
    under: set[str] = set()
    for score in score_names(table):
        if score not in (given := list(dict.fromkeys(each.name for each in formulas))):
            hint = suggestion(score, given, "columns with a formula")
            raise InputError(f"{table.where}: no formula gives the score {score!r}; {hint}")
        under.update(names_under(formulas, score))
    metrics = table.options.columns
    if not metrics:
        metrics = tuple(name for name in leaves(formulas, index.table.columns) if name in under)
        if not metrics:
            raise InputError(f"{table.where}: the score's formula uses no column")
    loaded = read_metrics(table, columns=metrics, beside=account)
    return _joined(table, loaded._replace(account=loaded.account.warned(account.warnings)), index)


def with_found(
    table: InputTable,
    find: Callable[[IndexTable, str], Sequence[Formula]],
    rounding: object,
    named: Sequence[str],
) -> tuple[Loaded, ScoredIndex]:
    """Read the metrics, and the index whose formulas ``find`` gives for the one score's column.

    It does not see the score's own rank. No rank is a metric, nor is the end of an interval around
    the score, unless an option names it: ``--columns``, ``--lower-is-better``, or one of those
    whose names and globs are ``named``.
    """
    (score,), view = score_names(table), read_index(table, None, rounding)
    ranks = [] if table.options.columns else own_ranks(view.table, score)
    # A bare * names no column in particular.
    patterns = [each for each in (*table.options.lower_is_better, *named) if each != "*"]
    asked = {field.name for field in table.pick_any(patterns)}
    gone = [each.name for each in ranks if each.name not in asked]
    loaded = read_metrics(table, without=gone, beside=view.account)
    told = [
        Message(
            "column {!r} holds the score's own rank, so it is tested against the score and is no "
            "metric; {--columns} can name it",
            name,
        )
        for name in gone
    ]
    others = {x: each for x, each in view.table.columns.items() if x not in (r.name for r in ranks)}
    formulas = [*find(replace(view.table, columns=others), score), *ranks]
    index, _ = found_index(table, view, formulas)
    metrics, ends = loaded.metrics.names, interval_around(view.table, score)
    for names, words in (
        (_rank_columns(formulas), "the ranks in {} are tested, and are no metrics"),
        (ends, "{} seem to be the ends of an interval around the score, and are no metrics"),
    ):
        more = [name for name in names if name in metrics and name not in {*asked, *gone}]
        if more and not table.options.columns and set(metrics) - {*gone, *more}:
            gone += more
            told.append(Message(words + "; {--columns} can name them", listing(more)))
    if not set(gone).isdisjoint(metrics):
        loaded = read_metrics(table, without=gone, beside=view.account)
    account = account_of(table, loaded.account.warned(told), formulas)
    return _joined(table, loaded._replace(account=account), index)


def with_recorded(
    table: InputTable, index: Index, account: Account, metrics: Collection[str]
) -> tuple[Loaded, ScoredIndex]:
    """Read the metrics beside a certificate's found formulas, leaving out the ranks that are none
    of its ``metrics``. Without a record of the reading, only the score's own ranks are left out.
    """
    ranks = _rank_columns(index.formulas)
    scores = [score for score in score_names(table) if score in index.table.columns]
    if table.options.recorded:
        ranks += [end for score in scores for end in interval_around(index.table, score)]
    else:
        own = {each.name for score in scores for each in own_ranks(index.table, score)}
        ranks = [name for name in ranks if name in own]
    gone = [name for name in ranks if name not in metrics and not table.options.columns]
    return _joined(table, read_metrics(table, without=gone, beside=account), index)


def _rank_columns(formulas: Sequence[Formula]) -> list[str]:
    calls = {each.name: each.expression for each in formulas}
    return [x for x, call in calls.items() if isinstance(call, Call) and call.definition.is_rank]


def score_names(table: InputTable) -> list[str]:
    return [field.name for field in table.pick(table.options.score_columns, "--score-column")]


def own_ranks(table: IndexTable, score: str) -> list[Formula]:
    """The formulas of the columns that hold the score's own rank.

    There are none if the score is a rank itself, or if no other column would be left as a metric.
    """
    candidates = [] if names_ranks(score) else filter(names_ranks, table.columns)
    found = [formula for name in candidates if (formula := rank_formula(table, name, score))]
    return found if len(found) + 1 < len(table.columns) else []


def _joined(table: InputTable, loaded: Loaded, index: Index) -> tuple[Loaded, ScoredIndex]:
    """The metrics and the index, which takes the names of the rows from them."""
    place = {row: i for i, row in enumerate(index_rows(table))}
    rows = [place[row] for row in loaded.rows]
    labels = list(index.table.labels)
    for row, label in zip(rows, loaded.metrics.labels or (), strict=True):
        labels[row] = label
    index = index._replace(table=replace(index.table, labels=tuple(labels)))
    return loaded, ScoredIndex(index, rows)

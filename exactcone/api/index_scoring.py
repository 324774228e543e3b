"""The weights of an index's top formula, for ``positions`` to vary."""

from collections.abc import Sequence, Set
from dataclasses import replace

from exactcone.api.indices import parsed_formulas
from exactcone.api.scoring import Scoring, recovered
from exactcone.api.task import task_on
from exactcone.documents.messages import Message, refusal
from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show_all
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line
from exactcone.formats.indices import found_index, stated_index
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formats.scored_index import own_ranks
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.identifiers import names_ranks
from exactcone.formats.tables.index_view import IndexView, index_rows, read_index
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.companions import interval_around
from exactcone.formulas.drafting import draft_index
from exactcone.formulas.expression import calls
from exactcone.formulas.formula import Formula
from exactcone.formulas.index import Index
from exactcone.formulas.table import IndexTable
from exactcone.scores.positions.inputs import Inputs
from exactcone.scores.positions.shapes import TopShape
from exactcone.scores.positions.top_formula import TopFormula, top_formula


def by_stated_formula(opened: InputTable, lines: Sequence[Line], run: Run) -> Scoring:
    """Vary the score's stated formula. Only the columns that it needs are read."""
    opened.options.refuse("positions", "does not apply, since the formulas name them", "columns")
    formulas = parsed_formulas(lines, opened, any_top=True)
    top = top_formula(formulas, score_column(opened, formulas), len(index_rows(opened)))
    index, account = stated_index(opened, top.needs(formulas, opened.names), None)
    return _scoring(opened, account, index, top, run)


def by_found_formula(opened: InputTable, run: Run) -> Scoring:
    """Vary the formula that is found for the score, or else the nearest weighted sum.

    A plain sum is varied as one of the table's metrics, and any other formula as that of an index.
    """
    score, view = score_column(opened), read_index(opened)
    found, half_units = _found_formulas(view.table, score, run), view.table.half_units
    ends = interval_around(view.table, score)
    if ends and not found and not opened.options.columns:
        raise refusal(
            "{}: {!r} is halfway between {!r} and {!r} in every row, so those seem to be the ends "
            "of an interval, and have no weights to vary; name the score's metrics with "
            "{--columns}, or state its formula with {--formula}",
            opened.where,
            score,
            *ends,
        )
    if not found or len(found[-1].inputs) < 2 or any(each.where for each in found):
        return recovered(read_metrics(opened), half_units, [], run)
    if len(found) == 1 and (chosen := _metrics_of_sum(opened, view, found[0])):
        return recovered(read_metrics(chosen), half_units, found, run)
    index, account = found_index(opened, view, found)
    return _scoring(opened, account, index, top_formula(found, score, view.table.height), run)


def _found_formulas(table: IndexTable, score: str, run: Run) -> list[Formula]:
    """Find the score's formula and, if it is a function of one column, that column's too."""
    from exactcone.formulas.search import find_formulas

    ranks = {each.name for each in own_ranks(table, score)}
    others = {name: column for name, column in table.columns.items() if name not in ranks}
    found = find_formulas(replace(table, columns=others), run, score, alone=True)
    if len(found) == 1 and len(found[0].inputs) == 1:
        del others[score]
        found += _found_formulas(replace(table, columns=others), *found[0].inputs, run)
    return found


def _metrics_of_sum(opened: InputTable, view: IndexView, formula: Formula) -> InputTable | None:
    """The table with the metrics of which the formula is a plain sum, or None if it is none.

    These are all columns of numbers, unless some that it does not use would cost rows or cannot
    be read. Then they are its inputs, and the columns that a flag names.
    """
    missing, columns = opened.options.missing, view.table.columns
    named = {formula.name, *formula.inputs, *_named_lower(opened)}
    gaps = set[int]().union(*(column.gaps for name, column in columns.items() if name in named))
    if not _is_plain_sum(formula, missing) or (gaps and missing == "error"):
        return None
    metrics = {name: column for name, column in columns.items() if name != formula.name}
    cost_rows = missing != "pairwise" and any(each.gaps - gaps for each in metrics.values())
    if cost_rows or _has_column_of_errors(opened, view):
        return opened.with_options(columns=tuple(name for name in metrics if name in named))
    return opened


def _is_plain_sum(formula: Formula, missing: str) -> bool:
    """Whether it is linear, and passes over gaps. How it fills them is moot if they are dropped."""
    return all(
        (each.is_linear and each.is_mean) or (each.only_fills_gaps and missing == "drop")
        for each in (call.definition for call in calls(formula.expression))
    )


def _has_column_of_errors(opened: InputTable, view: IndexView) -> bool:
    """An index passes over a column of nothing but spreadsheet errors, and metrics refuse it."""
    reader = ColumnReader(opened)
    ignored = (field for field in opened.fields if field.name in view.account.ignored)
    return any(each.is_numeric and each.faults for each in map(reader.read, ignored))


def _named_lower(opened: InputTable) -> list[str]:
    fields = opened.pick(opened.options.lower_is_better, "--lower-is-better")
    return [field.name for field in fields]


def score_column(opened: InputTable, formulas: Sequence[Formula] = ()) -> str:
    """The one score. It is a column, or a name that only the formulas give."""
    given = [each.name for each in formulas]
    names = opened.pick_names(opened.options.score_columns, "--score-column", given)
    if len(names) != 1:
        raise refusal("{--score-column} must name one column, not {}", len(names))
    return names[0]


def _lower_is_better(top: TopFormula, lower: Set[str]) -> bool:
    """Whether a lower score is better. For a rank, its name or else its inputs' directions tell."""
    score = top.path[0].name
    if score in lower or not top.is_of_rank:
        return score in lower
    signed = zip(top.names, top.weights, strict=True)
    return names_ranks(score) or top.direction * sum(-w if x in lower else w for x, w in signed) < 0


def _scoring(
    opened: InputTable, account: Account, index: Index, top: TopFormula, run: Run
) -> Scoring:
    score = top.path[0]
    lower = _named_lower(opened)
    lower_is_better = _lower_is_better(top, set(lower))
    direction = -top.direction if lower_is_better else top.direction
    weights = tuple(direction * weight for weight in top.weights)
    inputs = Inputs(index.table, index.formulas, top, opened.options.missing)
    metrics = inputs.metrics(weights, direction)

    warnings = list(account.warnings)
    warnings += [
        Message("left out {} for {}", counted(n, "row"), why) for why, n in inputs.left_out.items()
    ]
    higher = set(metrics.names) - metrics.lower_is_better
    if overruled := [name for name in lower if name in higher]:
        warnings.append(
            Message(
                "the formula rewards a higher value of {}, whatever {--lower-is-better} says; "
                "if a lower {!r} is better, name that too",
                listing(overruled),
                score.name,
            )
        )
    task = task_on(Loaded(metrics, {}, account), "finite", run, None, warnings)
    problem, tests, _ = draft_index(*index, run)
    stated: TopShape = {
        "index": problem,
        "column": score.name,
        "lower_is_better": lower_is_better,
        "rows": inputs.rows,
    }
    return Scoring(
        task,
        weights,
        {"score": {"weights": [show_all(weights)]}, "top": stated},
        {"formula": None, "formulas": tests},
        {"formula": None},
        top.is_geometric,
        tuple(inputs.uncertain(inputs.rows)),
    )


def agreement_of_top(stated: Json, opened: InputTable, index: Index) -> dict[str, bool]:
    """Which parts of a certificate's ``top`` are those that a table and its options give."""
    score = stated["column"]
    top = top_formula(index.formulas, score, index.table.height)
    is_named = score in _named_lower(opened)
    rows = Inputs(index.table, index.formulas, top, opened.options.missing).rows
    return {
        "score columns": score == score_column(opened, index.formulas),
        "directions of the score": is_named
        <= stated["lower_is_better"]
        <= (is_named or top.is_of_rank),
        "rows that are ranked": stated["rows"] == rows,
    }

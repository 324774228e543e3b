"""The weights of an index's top formula, for ``positions`` to vary."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import replace

from exactcone.api.indices import parsed_formulas
from exactcone.api.scoring import Scoring, UnnamedMisfits, recovered
from exactcone.api.task import task_on
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show_all
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line
from exactcone.formats.indices import found_index, stated_index
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formats.scored_index import own_ranks, score_names
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.identifiers import names_ranks
from exactcone.formats.tables.index_view import index_rows, read_index
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.table import InputTable
from exactcone.formulas.drafting import draft_index
from exactcone.formulas.expression import Call, nodes
from exactcone.formulas.formula import Formula
from exactcone.formulas.index import Index
from exactcone.formulas.table import IndexTable
from exactcone.scores.positions.inputs import Inputs
from exactcone.scores.positions.shapes import TopShape
from exactcone.scores.positions.top_formula import TopFormula, top_formula


def by_stated_formula(opened: InputTable, lines: Sequence[Line], run: Run) -> Scoring:
    """Only the columns that the score's own formula needs are read."""
    opened.options.refuse("positions", "does not apply, since the formulas name them", "columns")
    formulas = parsed_formulas(lines, opened)
    top = top_formula(formulas, _score_column(opened), len(index_rows(opened)))
    index, account = stated_index(opened, top.needs(formulas, opened.names), None)
    return _scoring(opened, account, index, top, run)


def by_found_formula(opened: InputTable, run: Run) -> Scoring:
    """A plain weighted sum is recovered as such, and any other formula is that of an index."""
    score = _score_column(opened)
    try:
        view = read_index(opened)
        index, account = found_index(opened, view, _found_formulas(view.table, score, run))
        top = top_formula(index.formulas, score, index.table.height)
    except InputError:
        try:
            return _recovered(opened, run)
        except UnnamedMisfits as nearly:
            index, account = found_index(opened, read_index(opened), [nearly.formula])
            top = top_formula(index.formulas, score, index.table.height)
            return _scoring(opened, account, index, top, run)
    if _is_plain_sum(top, opened.options.missing):
        # Other columns can be copies of the score, or cost rows by their gaps.
        for chosen in opened, opened.with_options(columns=top.path[0].inputs):
            with suppress(InputError):
                if _agrees(scoring := _recovered(chosen, run), top, index.table):
                    return scoring
    return _scoring(opened, account, index, top, run)


def _found_formulas(table: IndexTable, score: str, run: Run) -> list[Formula]:
    """That of the score and, if it is a function of one column, those of that column."""
    from exactcone.formulas.search import find_formulas

    ranks = {each.name for each in own_ranks(table, score)}
    others = {name: column for name, column in table.columns.items() if name not in ranks}
    found = find_formulas(replace(table, columns=others), run, score, alone=True)
    if len(found) == 1 and len(found[0].inputs) == 1:
        del others[score]
        found += _found_formulas(replace(table, columns=others), *found[0].inputs, run)
    return found


def _is_plain_sum(top: TopFormula, missing: str) -> bool:
    """How gaps are filled does not matter if their rows are dropped."""
    plain = {"mean", "fill"} if missing == "drop" else {"mean"}
    functions = {node.function for node in nodes(top.path[0].expression) if isinstance(node, Call)}
    return len(top.path) == 1 and functions <= plain


def _recovered(opened: InputTable, run: Run) -> Scoring:
    loaded = read_metrics(opened)
    return recovered(task_on(loaded, "finite", run, None, list(loaded.warnings)))


def _agrees(scoring: Scoring, top: TopFormula, table: IndexTable) -> bool:
    """Whether it weighs just the formula's inputs, and ranks every row that has them all."""
    metrics = scoring.task.loaded.metrics
    weighted = {name for name, w in zip(metrics.names, scoring.weights, strict=True) if w}
    if weighted != set(top.path[0].inputs):
        return False
    gaps = set[int]().union(*(table.columns[name].gaps for name in (top.path[0].name, *weighted)))
    return scoring.task.domain.table.points >= table.height - len(gaps)


def _score_column(opened: InputTable) -> str:
    names = score_names(opened)
    if len(names) != 1:
        raise InputError(f"--score-column must name one column, not {len(names)}")
    return names[0]


def _lower_is_better(top: TopFormula, lower: Set[str]) -> bool:
    """A rank can count from either end. Its name may tell, and else the direction of its inputs."""
    score = top.path[0].name
    if score in lower or not top.is_of_rank:
        return score in lower
    signed = zip(top.names, top.weights, strict=True)
    return names_ranks(score) or top.direction * sum(-w if x in lower else w for x, w in signed) < 0


def _scoring(
    opened: InputTable, account: Account, index: Index, top: TopFormula, run: Run
) -> Scoring:
    score = top.path[0]
    lower = opened.pick(opened.options.lower_is_better, "--lower-is-better")
    lower_is_better = _lower_is_better(top, {field.name for field in lower})
    direction = -top.direction if lower_is_better else top.direction
    weights = tuple(direction * weight for weight in top.weights)
    inputs = Inputs(index.table, index.formulas, top, opened.options.missing)
    metrics = inputs.metrics(weights, direction)

    warnings = list(map(str, account.warnings))
    warnings += [f"left out {counted(n, 'row')} for {why}" for why, n in inputs.left_out.items()]
    higher = set(metrics.names) - metrics.lower_is_better
    if overruled := [field.name for field in lower if field.name in higher]:
        warnings.append(
            f"the formula rewards a higher value of {listing(overruled)}, whatever "
            f"--lower-is-better says; if a lower {score.name!r} is better, name that too"
        )
    task = task_on(Loaded(metrics, {}, account), "finite", run, None, warnings)
    problem, tests = draft_index(*index, run)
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
    )


def agreement_of_top(stated: Json, opened: InputTable, index: Index) -> dict[str, bool]:
    """Which parts of a certificate's ``top`` are those that a table and its options give."""
    score = stated["column"]
    top = top_formula(index.formulas, score, index.table.height)
    lower = opened.pick(opened.options.lower_is_better, "--lower-is-better")
    is_named = any(field.name == score for field in lower)
    rows = Inputs(index.table, index.formulas, top, opened.options.missing).rows
    return {
        "score columns": score == _score_column(opened),
        "directions of the score": is_named
        <= stated["lower_is_better"]
        <= (is_named or top.is_of_rank),
        "rows that are ranked": stated["rows"] == rows,
    }

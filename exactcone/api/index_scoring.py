"""The weights of an index's top formula, for ``positions`` to vary."""

from collections.abc import Sequence

from exactcone.api.scoring import Scoring
from exactcone.api.task import task_on
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import show_all
from exactcone.exact.run import Run
from exactcone.formats.formulas.files import Line, Rows, parse_formulas
from exactcone.formats.indices import stated_index
from exactcone.formats.inputs import Loaded, Opened
from exactcone.formats.names import listing
from exactcone.formats.tables.index_reader import IndexReader
from exactcone.formulas.drafting import draft_index
from exactcone.formulas.expression import Call
from exactcone.formulas.index import Index
from exactcone.scores.positions.inputs import Inputs
from exactcone.scores.positions.shapes import TopShape
from exactcone.scores.positions.top_formula import TopFormula, top_formula


def by_stated_formula(opened: Opened, lines: Sequence[Line], run: Run) -> Scoring:
    """Only the columns that the score's own formula needs are read."""
    opened.options.refuse("positions", "does not apply, since the formulas name them", "columns")
    reader = IndexReader(opened.table)
    rows = Rows(reader.columns, len(reader.rows), reader.meeting, reader.describe)
    formulas = parse_formulas(lines, rows)
    top = top_formula(formulas, _score_column(opened), rows.height)
    index = stated_index(reader, top.needs(formulas, reader.columns), None)
    return _scoring(opened, reader, index, top, run)


def _score_column(opened: Opened) -> str:
    fields = opened.table.sheet.pick(opened.options.score_columns, "--score-column")
    if len(fields) != 1:
        raise InputError(f"--score-column must name one column, not {len(fields)}")
    return fields[0].name


def _scoring(
    opened: Opened, reader: IndexReader, index: Index, top: TopFormula, run: Run
) -> Scoring:
    score, account = top.path[0], reader.account()
    lower = opened.table.sheet.pick(opened.options.lower_is_better, "--lower-is-better")
    is_rank = isinstance(score.expression, Call) and score.expression.function == "rank"
    lower_is_better = is_rank or any(field.name == score.name for field in lower)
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
    task = task_on(Loaded(metrics, {}, (), opened.about(account)), "finite", run, None, warnings)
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

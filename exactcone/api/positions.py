"""How far each row's position can move under other weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, Unpack

from exactcone.api.domains import load, open_table, unwrapped
from exactcone.api.index_scoring import by_found_formula, by_stated_formula
from exactcone.api.indices import FormulaFile, formula_lines
from exactcone.api.option_table import Options
from exactcone.api.options import known, patterns, start_run, table_options, uses_paper
from exactcone.api.public import public
from exactcone.api.scoring import Scoring, given
from exactcone.api.task import Task, task_on
from exactcone.documents.messages import Message, Option, refusal
from exactcone.documents.notation import rough
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Draft, certify
from exactcone.exact.numbers import excerpt, rational, show
from exactcone.formats.formulas.files import Line
from exactcone.formats.names import listing, match_rows
from exactcone.results.positions import Positions
from exactcone.results.positions_varied import doubts
from exactcone.scores.domains.metrics import Points
from exactcone.scores.positions.linear import Linear
from exactcone.scores.positions.survey import survey, without_each

_FINEST_SHARE = 10_000
_MOST_EFFORT = 1000
_NO_TABLE = "positions are those of a table's rows, compared as they stand"


@public()
def positions(
    metrics: Any,
    score: Any = None,
    *,
    score_column: str | Sequence[str] | None = None,
    formulas: FormulaFile | None = None,
    formula: str | Sequence[str] | None = None,
    vary: Any = "25%",
    rows: str | Sequence[str] | None = None,
    effort: int = 1,
    leave_one_out: bool = False,
    **options: Unpack[Options],
) -> Positions:
    """Find each row's best and worst position when every weight may change by a share.

    Returns:
        ``Positions``.

    Example:
        >>> import exactcone
        >>> found = exactcone.positions([[9, 5], [6, 7], [2, 3]])
        >>> [(row.position, row.best, row.worst) for row in found.rows], found.exact
        ([(1, 1, 2), (2, 1, 2), (3, 3, 3)], True)
    """
    known(options)
    share = _share(vary)
    if type(effort) is not int or not 1 <= effort <= _MOST_EFFORT:
        raise refusal("{--effort} must be a whole number from 1 to {:,}", _MOST_EFFORT)
    if score is not None and patterns(score_column):
        raise refusal(
            "give the weights with {--score} or have them recovered with {--score-column}, not "
            "both; {--columns} keeps a published score out of the metrics"
        )
    scoring = _scoring(metrics, score, score_column, formula_lines(formulas, formula), options)
    task = scoring.task
    domain, chosen = task.domain, _chosen(rows, task)
    stated = domain.oriented(scoring.weights)
    linear = Linear(domain, stated, is_geometric=scoring.is_geometric)
    remarks = _check_weights(linear, share, task)

    found, trees = survey(domain, linear, share, chosen, effort)
    varied = "any" if share is None else show(share)
    problem = {"metrics": domain.problem, "vary": varied, **scoring.problem}
    claims = {"rows": found, **scoring.claims}
    if leave_one_out:
        claims["without"] = without_each(domain, linear, chosen)
    evidence = {**scoring.evidence, **trees}
    if scoring.is_geometric:
        evidence["logarithms"] = linear.logarithms()
    domain.run.report("checking the proof", 0)
    draft = Draft("positions", problem, claims, evidence)
    result = Positions.of(certify(draft, task.loaded.about), _uncertain=scoring.uncertain)
    task.warnings.extend([*(result.formula.cautions if result.formula else ()), *remarks])
    if score is None:
        task.warnings.extend(
            Message("equal weights are assumed, but {}; {}", *each) for each in doubts(result)
        )
    timed_out = domain.run.cut_short and not result.exact
    return replace(result, warnings=tuple(task.warnings), timed_out=timed_out)


def _share(vary: Any) -> Fraction | None:
    """None stands for any weights."""
    text = vary.strip().lower() if isinstance(vary, str) else ""
    if text == "any":
        return None
    try:
        share = Fraction(rational(text.removesuffix("%") or vary, shortest=True))
    except InputError:
        raise refusal(
            "{--vary} must be a share such as 25%, or any, not {}", excerpt(str(vary))
        ) from None
    if text.endswith("%"):
        share /= 100
    elif 1 <= share < 100:
        raise refusal(
            "{} would mean {}%; write {}% or any",
            Option("vary", str(vary)),
            rough(100 * share),
            vary,
        )
    if not 0 <= share < 1:
        raise refusal("{--vary} must be at least 0% and below 100%; for all weights, write any")
    if share.denominator > _FINEST_SHARE:
        raise refusal("{--vary} takes a percentage with at most two decimals")
    return share


def _scoring(
    metrics: Any, score: Any, score_column: Any, lines: Sequence[Line], options: Options
) -> Scoring:
    if uses_paper(options):
        raise refusal("the paper has no algorithm for positions; use {--method auto} or exact")
    table_options(options).refuse("positions", "does not apply here", "period", "median")
    run = start_run(options)
    if unwrapped(metrics, options)[2] not in (None, "finite"):
        raise InputError(_NO_TABLE)
    if patterns(score_column):
        opened = open_table(metrics, {**options, "score_columns": score_column})
        return by_stated_formula(opened, lines, run) if lines else by_found_formula(opened, run)
    if lines:
        raise refusal("name with {--score-column} the column whose formula is to be varied")
    loaded, _ = load(metrics, options)
    if not isinstance(loaded.metrics.region, Points) or loaded.metrics.periods:
        raise InputError(_NO_TABLE)
    return given(score, task_on(loaded, "finite", run, None, list(loaded.warnings)), options)


def _chosen(rows: str | Sequence[str] | None, task: Task) -> list[int]:
    height = task.domain.table.points
    if rows is None:
        return list(range(height))
    labels = task.loaded.metrics.labels or [f"row {i + 1}" for i in range(height)]
    return match_rows(patterns(rows), labels)


def _check_weights(linear: Linear, share: Fraction | None, task: Task) -> list[str]:
    """Warnings about the weights."""
    names, weights = task.loaded.metrics.names, linear.stated
    if not any(weights):
        raise InputError("all weights are zero, so every row has the same score")
    remarks: list[str] = []
    signed = task.domain.oriented(weights)
    if task.domain.incomplete and min(signed) < 0 < max(signed):
        remarks.append(
            Message(
                "a gap is held at the row's own score, which can flatter the row where some "
                "weights are negative; turn those metrics round, or use {--missing drop}"
            )
        )
    if share is not None:
        return remarks
    if against := [each for each, weight in zip(names, weights, strict=True) if weight < 0]:
        raise refusal(
            "{--vary any} lets no metric count against a row, but the stated weights do that with "
            "{}; name with {--lower-is-better} just the metrics of negative weight",
            listing(against),
        )
    if zero := [each for each, rows in zip(names, linear.zeros, strict=True) if rows]:
        raise refusal(
            "{--vary any} cannot be used on a product with a zero in {}, since such a row is last "
            "until that weight is zero; use {--vary 99%} and {--leave-one-out}",
            listing(zero),
        )
    ranges = linear.table(weights).ranges
    if constant := [each for each, spread in zip(names, ranges, strict=True) if not spread]:
        remarks.append(
            Message(
                "all rows are equal in {}, so with all weight there they all share first place; "
                "leave that out with {--columns}",
                listing(constant),
            )
        )
    return remarks

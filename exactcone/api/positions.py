"""How far each row's position can move under other weights."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, Unpack

from exactcone.api.domains import load
from exactcone.api.options import Options, known, patterns, start_run, table_options, uses_paper
from exactcone.api.task import Task, task_on
from exactcone.api.weights import load_weights
from exactcone.documents.notation import counted, rough
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Draft, Json, certify
from exactcone.exact.numbers import Vector, excerpt, rational, show, show_all
from exactcone.formats.names import listing, match_names
from exactcone.results.positions import Positions
from exactcone.results.positions_words import doubts
from exactcone.results.result import fractions
from exactcone.scores.domains.metrics import Points
from exactcone.scores.domains.problem import rows_as_text
from exactcone.scores.positions.survey import survey

_FINEST_SHARE = 10_000
_MOST_EFFORT = 1000


def positions(
    metrics: Any,
    score: Any = None,
    *,
    score_column: str | Sequence[str] | None = None,
    vary: Any = "25%",
    rows: str | Sequence[str] | None = None,
    effort: int = 1,
    **options: Unpack[Options],
) -> Positions:
    """Each row's best and worst position when every weight may change by the share ``vary``.

    The weights are ``score``, or are recovered from ``score_column``, or else are equal. With
    ``vary="any"`` all weights are allowed. ``rows`` limits the work to these names, and ``effort``
    multiplies the work that may go into ranges which are hard to close.

    >>> found = positions([[9, 5], [6, 7], [2, 3]])
    >>> [(row.position, row.best, row.worst) for row in found.rows], found.exact
    ([(1, 1, 2), (2, 1, 2), (3, 3, 3)], True)
    """
    known(options)
    share = _share(vary)
    if type(effort) is not int or not 1 <= effort <= _MOST_EFFORT:
        raise InputError(f"--effort must be a whole number from 1 to {_MOST_EFFORT:,}")
    if score is not None and patterns(score_column):
        raise InputError(
            "give the weights with --score or have them recovered with --score-column, not both; "
            "--columns keeps a published score out of the metrics"
        )
    task = _table(metrics, score_column, options)
    domain, chosen = task.domain, _chosen(rows, task)
    claim = evidence = None
    if task.loaded.published:
        given, claim, evidence = _recovered(task)
        stated: Vector = fractions(claim["whole"]["weights"])
    else:
        stated = tuple(domain.signs) if score is None else _given(score, task, options)
        given = {"weights": [show_all(stated)]}
    remarks = _check_weights(domain.oriented(stated), share, task)

    found, trees = survey(domain, stated, share, chosen, effort)
    varied = "any" if share is None else show(share)
    problem = {"metrics": domain.problem, "score": given, "vary": varied}
    claims = {"formula": claim, "rows": found}
    domain.run.report("checking the proof", 0)
    draft = Draft("positions", problem, claims, {"formula": evidence, **trees})
    result = Positions.of(certify(draft, task.loaded.about))
    task.warnings.extend([*(result.formula.cautions if result.formula else ()), *remarks])
    if score is None:
        task.warnings.extend(f"equal weights are assumed, but {a}; {b}" for a, b in doubts(result))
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
        raise InputError(
            f"--vary must be a share such as 25%, or any, not {excerpt(str(vary))}"
        ) from None
    if text.endswith("%"):
        share /= 100
    elif 1 <= share < 100:
        raise InputError(f"--vary {vary} would mean {rough(100 * share)}%; write {vary}% or any")
    if not 0 <= share < 1:
        raise InputError("--vary must be at least 0% and below 100%; for all weights, write any")
    if share.denominator > _FINEST_SHARE:
        raise InputError("--vary takes a percentage with at most two decimals")
    return share


def _table(metrics: Any, score_column: str | Sequence[str] | None, options: Options) -> Task:
    if uses_paper(options):
        raise InputError("the paper has no algorithm for positions; use --method auto or exact")
    table_options(options).refuse("positions", "does not apply here", "period", "pairwise")
    run = start_run(options)
    loaded, chosen = load(metrics, {**options, "score_columns": score_column})
    region = loaded.metrics.region
    is_table = isinstance(region, Points) and not (region.gaps or loaded.metrics.periods)
    if not is_table or chosen not in (None, "finite"):
        raise InputError("positions are those of a table's complete rows, compared as they stand")
    return task_on(loaded, "finite", run, None, list(loaded.warnings))


def _chosen(rows: str | Sequence[str] | None, task: Task) -> list[int]:
    height = task.domain.table.points
    if rows is None:
        return list(range(height))
    labels = task.loaded.metrics.labels or [f"row {i + 1}" for i in range(height)]
    # A repeated name has had its group or its place added, and without that means all such rows.
    taken = set(labels)
    stems = [x if (stem := re.sub(r" \([^()]*\)$", "", x)) in taken else stem for x in labels]
    picked = set(match_names(patterns(rows), [*labels, *stems], option="--rows", where="the rows"))
    if not picked:
        raise InputError("--rows names no row")
    return [i for i in range(height) if picked & {labels[i], stems[i]}]


def _given(score: Any, task: Task, options: Options) -> Vector:
    found = load_weights(score, task.loaded.metrics.names, options)
    if len(found.rows) != 1:
        raise InputError(f"positions are by one row of weights, not {len(found.rows)}")
    task.warnings.extend(found.warnings)
    return found.rows[0]


def _recovered(task: Task) -> tuple[Json, Any, Any]:
    """The published column as the problem holds it, and the claim of its formula with evidence."""
    from exactcone.scores.claims.formula import draft_formula
    from exactcone.scores.claims.formula_verdict import are_few, verdict_of

    if len(task.loaded.published) != 1:
        raise InputError(f"--score-column must name one column, not {len(task.loaded.published)}")
    ((score, column),) = task.loaded.published.items()
    claim, evidence = draft_formula(task.domain, column)
    whole, rows = claim["whole"], len(column)
    if verdict_of(claim, rows) == "undecided":
        raise InputError(
            f"{counted(rows, 'row')} cannot determine the weights in {score.title!r}; "
            "state them with --score"
        )
    if not (whole["fits"] or are_few(len(whole["misfits"]), whole["count"], rows)):
        advice = "Choose the metrics with --columns, or state weights with --score"
        if claim["parts"]:
            advice = "Parts of the table seem to follow different formulas; choose one with --where"
        (worst_miss,) = fractions([whole["worst_miss"]])
        raise InputError(
            f"no weights can be recovered from {score.title!r}: it does not look like a weighted "
            f"sum of {listing(task.loaded.metrics.names)}. The best fit misses a row by "
            f"{rough(worst_miss)}; exactcone audit says more. {advice}"
        )
    return {"columns": [score.title], "values": rows_as_text((column,))}, claim, evidence


def _check_weights(weights: Vector, share: Fraction | None, task: Task) -> list[str]:
    """Warnings about the weights, which are on metrics for which higher is better."""
    names, ranges = task.loaded.metrics.names, task.domain.table.ranges
    if not any(weights):
        raise InputError("all weights are zero, so every row has the same score")
    if share is not None:
        return []
    if against := [each for each, weight in zip(names, weights, strict=True) if weight < 0]:
        raise InputError(
            f"--vary any lets no metric count against a row, but the stated weights do that with "
            f"{listing(against)}; name with --lower-is-better just the metrics of negative weight"
        )
    if constant := [each for each, spread in zip(names, ranges, strict=True) if not spread]:
        return [
            f"all rows are equal in {listing(constant)}, so with all weight there they all share "
            "first place; leave that out with --columns"
        ]
    return []

"""Auditing a given score."""

from __future__ import annotations

import gc
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any, Unpack

from exactcone.api.domains import load, unwrapped
from exactcone.api.option_table import OBJECTIVES, Options
from exactcone.api.options import (
    known,
    one_of,
    patterns,
    start_run,
    uses_paper,
)
from exactcone.api.public import public
from exactcone.api.task import Task, task_for, task_on
from exactcone.api.weights import load_weights
from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import certify
from exactcone.exact.numbers import Matrix, Number, Vector, rational
from exactcone.exact.run import Run
from exactcone.exact.vectors import unit
from exactcone.formats.names import listing, match_names
from exactcone.formats.tolerances import names_in_amounts, read_half_units
from exactcone.formats.weights import Weights, weights_of
from exactcone.formulas.index import ScoredIndex
from exactcone.results.audit import Audit
from exactcone.results.design import Design
from exactcone.scores.audit import draft_audit
from exactcone.scores.design import cautions

# From so many cells, it pays to free what the solver has left in cycles.
_MANY_CELLS = 500_000


@public()
def audit(
    metrics: Any,
    score: Any = None,
    *,
    design: Any = None,
    select: str | Sequence[str] | None = None,
    score_column: str | Sequence[str] | None = None,
    objective: str = "both",
    domain: str | None = None,
    tolerance: Any = None,
    repair: bool = True,
    rounding: Any = None,
    min_shared: int | None = None,
    formulas: str | PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Audit:
    """Judge a score, given as weights or a design, as selected metrics, or as published columns.

    With ``design``, test a saved design's own promise on these rows instead.

    Returns:
        An ``Audit``, which is true just if its ``verdict`` is "holds".

    Example:
        >>> import exactcone
        >>> verdicts = exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1])
        >>> verdicts.improvement.verdict, verdicts.optimality.verdict
        ('fails', 'holds')
    """
    known(options)
    one_of("objective", objective, *OBJECTIVES, "formula", "monotonicity")
    select, score_column = patterns(select) or None, patterns(score_column) or None
    if uses_paper(options):
        raise refusal("the paper has no algorithm for an audit; use {--method auto} or exact")
    if design is not None:
        others = {"score": score, "select": select, "score-column": score_column}
        others |= {"tolerance": tolerance, "rounding": rounding, "formulas": formulas}
        others |= {
            "min-shared": min_shared,
            "objective": None if objective == "both" else objective,
        }
        if flag := next((flag for flag, given in others.items() if given is not None), None):
            raise refusal(
                "{--design} tests the design's own scores and promise, so it does not go with {}; "
                "{--score} judges the same scores by another promise",
                Option(flag),
            )
        return _audit_design(metrics, design, domain, options, repair=repair)
    ways = sum(each is not None for each in (score, select, score_column))
    if ways != 1 and (ways != 2 or select):
        raise refusal(
            "give the score in exactly one way: {--score}, {--select}, {--score-column} or "
            "{--design}; only {--score} and {--score-column} go together, to test a column against "
            "weights"
        )
    if formulas is not None and (score_column is None or score is not None):
        raise refusal("{--formulas} goes with {--score-column}, and takes the place of {--score}")
    allowance, half_units = _rounding(rounding, formulas)
    named = [
        *names_in_amounts(tolerance, Option("tolerance")),
        *names_in_amounts(half_units, Option("rounding")),
    ]
    if allowance is not None and score_column:
        # The whole allowance is the score's own, and every other column is then exact.
        half_units = {"*": 0, score_column[0]: allowance}
    run = start_run(options)
    metrics, reading, chosen = unwrapped(metrics, {**options, "score_columns": score_column})
    if reading.get("missing") == "median":
        raise refusal(
            "{--missing median} is for a design, and for its audit by {--design}; to keep rows "
            "with gaps here, use {--missing pairwise}"
        )
    index, remarks = None, []
    if score_column is None or score is not None:
        loaded, _ = load(metrics, reading)
    else:
        from exactcone.api.indices import CUT_SHORT, formula_lines, load_scored

        lines = formula_lines(formulas, None)
        loaded, index = load_scored(
            metrics, reading, lines, half_units, run, alone=allowance is not None, named=named
        )
        if run.cut_short:
            remarks.append(CUT_SHORT)
    task = task_for(loaded, chosen, domain, tolerance, run, "finite")
    given: Any = task.loaded.published
    if score_column is None:
        given = _weights(task, score, select, options)
        if task.domain.incomplete:
            if not (given and all(map(any, given))):
                raise InputError("with gaps, every score needs a metric of nonzero weight")
            if (loaded := task.loaded.scored_by(given)) is not task.loaded:
                kind = task.domain.kind.name
                task = task_on(loaded, kind, task.domain.run, tolerance, task.warnings)
    elif not task.domain.kind.compares_rows:
        raise refusal("a published score need not be linear, so it is audited on {--domain finite}")
    if task.loaded.metrics.domain is None and not task.domain.kind.compares_rows:
        task.warnings.extend(cautions.about_sample(task.domain))
    if task.domain.kind.one_way and objective == "optimality":
        raise refusal("optimality has no meaning on moves; use {--by} for the best of each period")
    stated = _stated_weights(task, score, options) if ways == 2 else None
    about_formula = ways == 2 or rounding is not None or objective == "formula"
    if about_formula and len(task.loaded.published) != 1 and formulas is None:
        raise refusal("a formula is tested for one published score; name it with {--score-column}")
    draft = draft_audit(
        task.domain,
        given,
        objective,
        task.tolerance,
        repair=repair,
        min_shared=_min_shared(min_shared, task, options),
        stated_weights=stated,
        half_units=_half_units(half_units, task, index),
        scored_index=index,
    )
    about, warnings = task.loaded.about, [*task.warnings, *remarks]
    # On a large table, the checker needs the memory that the solver's rows and ranks take.
    del task, given, loaded, index
    if sum(map(len, draft.problem["metrics"]["set"].get("points", ()))) > _MANY_CELLS:
        gc.collect()
    return _finished(Audit.of(certify(draft, about), objective), warnings, run)


def _audit_design(
    table: Any, design: Any, domain: str | None, options: Options, *, repair: bool
) -> Audit:
    from exactcone.api.saved_design import load_for, read_design

    saved, run = read_design(design), start_run(options)
    table, reading, chosen = unwrapped(table, options)
    task = task_for(load_for(saved, table, reading), chosen, domain, saved.tolerance, run, "finite")
    kind, promise = task.domain.kind, saved.promise
    if promise["explain"] is not None and (kind.one_way or not kind.compares_rows):
        raise refusal("the design promises a share, so its domain is finite, not {}", kind)
    if kind.one_way and promise["objective"] != "improvement":
        raise refusal("the design promises optimality, which has no meaning with {--period}")
    if kind.compares_rows and not task.domain.pairing.total:
        raise InputError("no two rows of this table are compared, so it cannot test a promise")
    draft = draft_audit(
        task.domain,
        saved.weights_for(task.loaded.metrics),
        promise["objective"],
        task.tolerance,
        # A repair is for exact improvement or a tolerance, and knows of no constraints.
        repair=repair and promise["explain"] is None and not saved.is_constrained,
        promise=promise,
    )
    return _finished(Audit.of(certify(draft, task.loaded.about)), task.warnings, run)


def _finished(result: Audit, warnings: list[str], run: Run) -> Audit:
    gap = result.optimality and result.optimality.verdict == "undecided"
    gap = gap or any(each and not each.minimal for each in (result.repair, result.design))
    if result.formula and not result.formulas:
        warnings += result.formula.cautions
    return replace(result, warnings=tuple(warnings), timed_out=bool(gap) and run.cut_short)


def _min_shared(given: int | None, task: Task, options: Options) -> int | None:
    if given is not None and str(options.get("missing")) != "pairwise":
        raise refusal("{--min-shared} applies only with {--missing pairwise}")
    if given is not None and (type(given) is not int or not 1 <= given <= task.domain.width):
        raise refusal(
            "{--min-shared} must be from 1 to {}, the number of metrics", task.domain.width
        )
    return given


def _rounding(given: Any, formulas: object) -> tuple[Number | None, Any]:
    """The whole allowance for a miss, or else the entries that give half units by name."""
    if given is None or isinstance(given, Mapping):
        return None, given
    entries = list(given) if isinstance(given, list | tuple) else [given]
    named = [each for each in entries if isinstance(each, str) and "=" in each]
    if len(named) == len(entries):
        return None, named or None
    if named or formulas is not None:
        raise refusal(
            "{--rounding T} is the whole allowance for one weighted sum; beside {--formulas} or "
            "{--rounding NAME=T}, give each half unit as NAME=T"
        )
    return _allowance(entries[-1]), None


def _half_units(entries: Any, task: Task, index: ScoredIndex | None) -> dict[str, Number]:
    """Those of the index, or else those that the entries state."""
    if index:
        return index.whole.table.half_units
    loaded = task.loaded
    scores = (score.column for score in loaded.published)
    return read_half_units(
        entries, [*scores, *loaded.metrics.names, *loaded.account.ignored], "the table"
    )


def _allowance(given: Any) -> Number:
    try:
        allowance = rational(given, shortest=True)
    except InputError as error:
        raise refusal("{--rounding}: {}", error) from None
    if allowance < 0:
        raise refusal("{--rounding} cannot be negative")
    return allowance


def _stated_weights(task: Task, score: Any, options: Options) -> Vector:
    rows = _weights(task, score, None, options)
    if len(rows) != 1:
        raise InputError(f"a published score is tested against one row of weights, not {len(rows)}")
    return rows[0]


def _weights(task: Task, score: Any, select: Any, options: Options) -> Matrix:
    names = task.loaded.metrics.names
    if select is not None:
        chosen = match_names(select, names, option="--select", where="the metrics")
        return tuple(task.domain.oriented(unit(names.index(name), len(names))) for name in chosen)
    if isinstance(score, Design):
        rows = [dict(zip(score.metrics, row, strict=True)) for row in score.weights]
        used = [{name: weight for name, weight in row.items() if weight} for row in rows]
        found = weights_of(used, names) if used else Weights(())
        is_relaxed = bool(score.tolerance or score.explain or score.fills)
        found = replace(
            found, lower_is_better=frozenset(score.lower_is_better), is_relaxed=is_relaxed
        )
    else:
        found = load_weights(score, names, options)
    task.warnings.extend(found.warnings)
    if found.lower_is_better is not None:
        differing = found.lower_is_better ^ task.loaded.metrics.lower_is_better
        if listed := [name for name in names if name in differing]:
            task.warnings.append(
                Message(
                    "the design and this audit disagree on whether lower is better for {}; "
                    "give the same {--lower-is-better} to both, or test the design's own promise "
                    "with {--design}",
                    listing(listed),
                )
            )
        elif found.is_relaxed and task.tolerance is None:
            task.warnings.append(
                Message(
                    "only the design's weights are used here, and not its tolerance, share or "
                    "fills; {--design} tests its own promise"
                )
            )
    return found.rows

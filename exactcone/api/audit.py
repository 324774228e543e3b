"""Auditing a given score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Unpack

from exactcone.api.domains import is_path
from exactcone.api.options import (
    Options,
    known,
    one_of,
    patterns,
    table_options,
    uses_paper,
)
from exactcone.api.task import OBJECTIVES, Task, prepare
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import certify
from exactcone.exact.numbers import Matrix
from exactcone.exact.vectors import unit
from exactcone.formats.names import listing, match_names
from exactcone.formats.source import read_source
from exactcone.formats.weights import Weights, read_weights, weights_of
from exactcone.results.audit import Audit
from exactcone.results.design import Design
from exactcone.scores.audit import draft_audit
from exactcone.scores.design import cautions


def audit(
    metrics: Any,
    score: Any = None,
    *,
    select: str | Sequence[str] | None = None,
    score_column: str | Sequence[str] | None = None,
    objective: str = "both",
    domain: str | None = None,
    tolerance: Any = None,
    repair: bool = True,
    **options: Unpack[Options],
) -> Audit:
    """Judge a score, given as weights or a design, as selected metrics, or as published columns.

    ``repair=False`` skips the searches for metrics to add and for a design to compare with.

    >>> verdicts = audit([[1, 5], [4, 3], [2, 2]], [1, 1])
    >>> verdicts.improvement.verdict, verdicts.optimality.verdict
    ('fails', 'holds')
    """
    known(options)
    one_of("objective", objective, *OBJECTIVES)
    select, score_column = patterns(select) or None, patterns(score_column) or None
    if sum(each is not None for each in (score, select, score_column)) != 1:
        raise InputError("give the score in exactly one way: --score, --select or --score-column")
    if uses_paper(options):
        raise InputError("the paper has no algorithm for an audit; use --method auto or exact")
    task = prepare(metrics, domain, tolerance, {**options, "score_columns": score_column}, "finite")
    given: Any = task.loaded.published
    if score_column is None:
        given = _weights(task, score, select, options)
    elif not task.domain.kind.compares_rows:
        raise InputError(
            "a published score need not be linear, so it is audited on --domain finite"
        )
    if task.loaded.metrics.domain is None and not task.domain.kind.compares_rows:
        task.warnings.extend(cautions.about_sample(task.domain))
    draft = draft_audit(task.domain, given, objective, task.tolerance, repair=repair)
    result = Audit.of(certify(draft, task.loaded.about), warnings=tuple(task.warnings))
    gap = result.optimality and result.optimality.verdict == "undecided"
    gap = gap or any(each and not each.minimal for each in (result.repair, result.design))
    return replace(result, timed_out=bool(gap) and task.domain.run.cut_short)


def _weights(task: Task, score: Any, select: Any, options: Options) -> Matrix:
    names = task.loaded.metrics.names
    if select is not None:
        chosen = match_names(select, names, option="--select", where="the metrics")
        return tuple(task.domain.oriented(unit(names.index(name), len(names))) for name in chosen)
    if isinstance(score, Design):
        rows = [dict(zip(score.metrics, row, strict=True)) for row in score.weights]
        used = [{name: weight for name, weight in row.items() if weight} for row in rows]
        found = weights_of(used, names) if used else Weights(())
        found = replace(found, lower_is_better=frozenset(score.lower_is_better))
    elif is_path(score):
        found = read_weights(read_source(score), names, table_options(options))
    else:
        found = weights_of(score, names, options.get("shortest", False))
    task.warnings.extend(found.warnings)
    if found.lower_is_better is not None:
        differing = found.lower_is_better ^ task.loaded.metrics.lower_is_better
        if listed := [name for name in names if name in differing]:
            task.warnings.append(
                "the design and this audit disagree on whether lower is better for "
                f"{listing(listed)}; give the same --lower-is-better to both"
            )
    return found.rows

"""Making a design anew without each fold of the rows, to estimate how it does on new ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from typing import Any, NamedTuple

from exactcone.api.design_request import Request, designer_for, solve, steps
from exactcone.api.task import Task, task_on
from exactcone.documents.messages import Message, refusal
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.run import Run
from exactcone.formats.loaded import Loaded
from exactcone.results.design import Design
from exactcone.results.validation import Validation
from exactcone.scores.design.curves import FOLDS
from exactcone.scores.design.validation import Trial, pooled_shares, split, times_chosen, trial
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.fills import filled, medians
from exactcone.scores.domains.metrics import Metrics, Points
from exactcone.scores.shapes import ClaimDraft

# An estimated share is rounded to so many decimals.
_DECIMALS = 4


class _Job(NamedTuple):
    """One fold. ``wanted`` has the objective, the restriction and the size of each design."""

    metrics: Metrics
    kind: str
    request: Request
    wanted: Sequence[tuple[str, str, int]]
    fold: frozenset[int]
    floats: bool
    time_limit: float | None


def check_folds(count: Any, task: Task) -> None:
    """Refuse a number of folds that these rows cannot be split into, before any work is done."""
    metrics = task.loaded.metrics
    if not isinstance(metrics.region, Points):
        raise refusal("{--folds} splits the rows of a table, and these metrics have none")
    if type(count) is not int or count < 2:
        raise refusal("{--folds} must be a whole number from 2, not {}", excerpt(str(count)))
    if count > (entities := len(set(metrics.entity_of_rows))):
        rows = "row" if entities == len(metrics.region) else "name"
        raise refusal(
            "{--folds} cannot be above {}, since the table has {}, and the rows of one name stay "
            "in one fold",
            entities,
            counted(entities, f"different {rows}"),
        )


def validated(designs: Sequence[Design], task: Task, request: Request, count: int) -> list[Design]:
    """The designs, each with its estimate. What cannot be estimated gets a warning in the task."""
    domain, metrics, run = task.domain, task.loaded.metrics, task.domain.run
    wanted = [(each.objective, each.restriction, each.k) for each in designs]
    jobs = [
        _Job(metrics, domain.kind.name, request, wanted, fold, run.floats, run.time_limit)
        for fold in split(metrics, count)
    ]
    by_fold = []
    run.report(FOLDS, 0, count)
    for answer, cut_short in run.answers(_without_fold, jobs):
        by_fold.append(answer)
        run.cut_short |= cut_short
        run.report(FOLDS, len(by_fold), count)
    found = []
    for t, design in enumerate(designs):
        trials = [judged for answer in by_fold if (judged := answer[t])]
        if len(trials) == count:
            design = replace(design, validation=_pooled(design, domain, trials))
        elif design.objective != "optimality":
            task.warnings.append(
                Message(
                    "{--folds} gives no estimate: for {}, the constraints leave no design",
                    counted(count - len(trials), "fold"),
                )
            )
        found.append(design)
    return found


def _without_fold(job: _Job) -> tuple[list[Trial | None], bool]:
    """How each design does on the fold, and whether the time limit cut a search short."""
    whole, run = job.metrics, Run(floats=job.floats, time_limit=job.time_limit)
    assert isinstance(whole.region, Points)
    seen = whole.on([row for row in range(len(whole.region)) if row not in job.fold])
    if whole.fills is not None:
        try:
            fills = medians(seen)
        except InputError as error:
            raise refusal("{--folds}: without one of the folds, {}", error) from None
        seen, whole = filled(seen, fills), filled(whole, fills)
    task = task_on(Loaded(seen, {}), job.kind, run, job.request.tolerance, [])
    designs = _designs(job, task)
    rows = Domain(whole, "moves" if whole.periods else "finite", Run(floats=job.floats))
    return [each and trial(rows, job.fold, each) for each in designs], run.cut_short


def _designs(job: _Job, task: Task) -> list[ClaimDraft[Any, Any] | None]:
    request, designer = job.request, designer_for(job.request, task.domain)
    if request.measure and request.size is None:
        # The fold's curve goes as far as the table's, wherever it would meet the share itself.
        sizes = [size for _, _, size in job.wanted]
        curve = steps(request._replace(share=None), designer, None, prove=False)
        first, *rest = next(curve), *takewhile(lambda step: step.size <= sizes[-1], curve)
        return [[first, *(x for x in rest if x.size <= size)][-1].draft() for size in sizes]
    improving = tuple(goal for goal in request.goals if goal[0] != "optimality")
    drafts = solve(request._replace(goals=improving), designer, task.tolerance, prove=False)
    found = {
        (each.claim.get("objective", "improvement"), each.claim["restriction"]): each
        for each in drafts.designs
    }
    return [found.get((objective, restriction)) for objective, restriction, _ in job.wanted]


def _pooled(design: Design, domain: Domain, trials: Sequence[Trial]) -> Validation:
    def by_metric(values: Any) -> dict[str, Any]:
        return dict(zip(design.metrics, values, strict=True))

    shares = pooled_shares(domain, trials)
    counts = [each.violations for each in trials if each.violations is not None]
    return Validation(
        folds=len(trials),
        explained=by_metric(round(Fraction(x), _DECIMALS) for x in shares) if shares else None,
        worst_falls=by_metric(map(max, zip(*(each.worst_falls for each in trials), strict=True))),
        chosen=by_metric(times_chosen(design.weights, trials, is_selection=bool(design.selected))),
        pairs=sum(each.pairs for each in trials),
        violations=sum(counts) if counts else None,
    )

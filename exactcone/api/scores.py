"""Designing and auditing scores."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Unpack, cast

from exactcone.api.domains import is_path, load
from exactcone.api.options import (
    Options,
    known,
    one_of,
    patterns,
    start_run,
    table_options,
    uses_paper,
)
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.vectors import unit
from exactcone.formats.inputs import Loaded
from exactcone.formats.names import match_names
from exactcone.formats.source import read_source
from exactcone.formats.tolerances import read_tolerance
from exactcone.formats.weights import read_weights, weights_of
from exactcone.reports.audit_results import Audit
from exactcone.reports.design_results import Design, Designs
from exactcone.scores import cautions
from exactcone.scores import tradeoff as curves
from exactcone.scores.audit import draft_audit
from exactcone.scores.design import Designer, Rival, Stated
from exactcone.scores.domains import Setting
from exactcone.scores.metrics import Domain
from exactcone.scores.selections import PATIENCE
from exactcone.scores.tolerance import design_within

OBJECTIVES = ("improvement", "optimality", "both")
RESTRICTIONS = ("selection", "monotone", "linear")
_SHORT = {"cs": "selection", "lm": "monotone", "l": "linear"}


class _Task(NamedTuple):
    loaded: Loaded
    setting: Setting
    tolerance: Vector | None
    warnings: list[str]


def _prepare(
    metrics: Any,
    domain: str | None,
    tolerance: Any,
    options: Any,
    default: Domain,
    *,
    inexact: bool = False,
) -> _Task:
    run = start_run(options)
    loaded, chosen = load(metrics, options)
    if chosen and domain and chosen != domain:
        raise InputError(f"the metrics are given as {chosen}, but domain={domain!r} was asked for")
    asked = domain or chosen
    kind = one_of(
        "domain", asked or loaded.metrics.domain or default, "hull", "convex", "finite", "ball"
    )
    warnings = list(loaded.warnings)
    if kind == "hull" and (inexact or tolerance is not None):
        # A hull has no bounds, so on it a metric falls either not at all or without limit.
        kind = "ball" if loaded.metrics.domain == "ball" else "convex"
        if asked:
            warnings.append(f"a bound on falls means nothing on the hull; the domain is {kind}")
    try:
        setting = Setting(loaded.metrics, cast(Domain, kind), run)
    except InputError as error:
        source = loaded.about.get("input")
        raise InputError(f"{source['name']}: {error}" if source else str(error)) from None
    allowed = None
    if tolerance is not None:
        names = loaded.metrics.names
        allowed = tuple(
            each.amount * _range(setting, j, names[j]) if each.relative else each.amount
            for j, each in enumerate(read_tolerance(tolerance, names))
        )
    return _Task(loaded, setting, allowed, warnings)


def _range(setting: Setting, j: int, name: str) -> Number:
    if (spread := setting.range(j)) is None:
        raise InputError(f"--tolerance: {name!r} is unbounded, so give an amount, not a percentage")
    return spread


def _restriction(value: str) -> str:
    return one_of("restriction", _SHORT.get(value, value), *RESTRICTIONS)


def _paper(setting: Setting) -> Rival:
    from exactcone.paper.strategies import design as published

    strategy: Callable[..., Sequence[Vector]] = published
    return lambda z, objective, restriction: strategy(
        z, objective, restriction, tick=setting.run.tick
    )


def _designs(task: _Task, goals: Sequence[tuple[str, str]], options: Options) -> tuple[Json, Json]:
    """The certificate, and the warnings and the time-out that go with it."""
    setting, designer = task.setting, Designer(task.setting)
    if task.tolerance is None:
        rival = _paper(setting) if uses_paper(options) else None
        stated = [
            designer.design(objective, restriction, rival) for objective, restriction in goals
        ]
    else:
        _check_inexact(task, options)
        stated = [design_within(designer, restriction, task.tolerance) for _, restriction in goals]
    gap = any(each.claim["lower_bound"] < len(each.claim["weights"]) for each in stated)
    return _finish(task, designer, stated, gap)


def _check_inexact(task: _Task, options: Options) -> None:
    if uses_paper(options):
        raise InputError("the paper has no algorithm for a tolerance; use --method auto or exact")
    if task.setting.kind == "ball":
        raise InputError("a design with a tolerance needs a table or a polyhedron, not the ball")


def _finish(task: _Task, designer: Designer, stated: list[Stated], gap: bool) -> tuple[Json, Json]:
    setting, metrics = task.setting, task.loaded.metrics
    certificate = certify(designer.draft(stated), task.loaded.about)
    warnings = task.warnings
    if metrics.domain is None:
        warnings += cautions.about_sample(setting)
        if not any(each.claim["tolerance"] for each in stated):
            warnings += cautions.about_rounding(setting)
    return certificate, {"warnings": tuple(warnings), "timed_out": gap and setting.run.cut_short}


def design(
    metrics: Any,
    objective: str = "improvement",
    restriction: str = "selection",
    *,
    domain: str | None = None,
    tolerance: Any = None,
    **options: Unpack[Options],
) -> Design:
    """The smallest score that meets the objective under the restriction, with its certificate.

    >>> found = design([[1, 2, 3], [2, 2, 4], [0, 5, 5], [7, 1, 8]], names=["a", "b", "total"])
    >>> found.selected, found.minimal
    (('a', 'b'), True)
    """
    known(options)
    goal = one_of("objective", objective, *OBJECTIVES), _restriction(restriction)
    if tolerance is not None and objective != "improvement":
        raise InputError("a tolerance relaxes improvement only; use --objective improvement")
    certificate, extra = _designs(
        _prepare(metrics, domain, tolerance, options, "hull"), [goal], options
    )
    return Design.of(certificate, **extra)


def design_all(
    metrics: Any, *, domain: str | None = None, tolerance: Any = None, **options: Unpack[Options]
) -> Designs:
    """The designs for all objectives and restrictions; with a tolerance, those for improvement."""
    known(options)
    objectives = OBJECTIVES if tolerance is None else OBJECTIVES[:1]
    goals = [(objective, restriction) for objective in objectives for restriction in RESTRICTIONS]
    certificate, extra = _designs(
        _prepare(metrics, domain, tolerance, options, "hull"), goals, options
    )
    return Designs.of(certificate, **extra)


def tradeoff(
    metrics: Any,
    restriction: str = "selection",
    *,
    domain: str | None = None,
    tolerance: Any = None,
    **options: Unpack[Options],
) -> Designs:
    """For k = 1, 2, … the best design found and its certified falls, until none is left or all
    are within the tolerance.
    """
    known(options)
    restriction = _restriction(restriction)
    task = _prepare(metrics, domain, tolerance, options, "hull", inexact=True)
    _check_inexact(task, options)
    designer = Designer(task.setting, PATIENCE)
    certificate, extra = _finish(
        task, designer, curves.tradeoff(designer, restriction, task.tolerance), True
    )
    return Designs.of(certificate, **extra)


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
    task = _prepare(
        metrics, domain, tolerance, {**options, "score_columns": score_column}, "finite"
    )
    given: Any = task.loaded.published
    if score_column is None:
        given = _weights(task, score, select, options)
    elif task.setting.kind != "finite":
        raise InputError(
            "a published score need not be linear, so it is audited on --domain finite"
        )
    if task.loaded.metrics.domain is None and task.setting.kind != "finite":
        task.warnings.extend(cautions.about_sample(task.setting))
    draft = draft_audit(task.setting, given, objective, task.tolerance, repair=repair)
    result = Audit.of(certify(draft, task.loaded.about), warnings=tuple(task.warnings))
    gap = result.optimality and result.optimality.verdict == "undecided"
    gap = gap or any(each and not each.minimal for each in (result.repair, result.design))
    return replace(result, timed_out=bool(gap) and task.setting.run.cut_short)


def _weights(task: _Task, score: Any, select: Any, options: Options) -> Matrix:
    names = task.loaded.metrics.names
    if select is not None:
        chosen = match_names(select, names, option="--select", where="the metrics")
        return tuple(task.setting.oriented(unit(names.index(name), len(names))) for name in chosen)
    if isinstance(score, Design):
        score = [
            {m: w for m, w in zip(score.metrics, row, strict=True) if w} for row in score.weights
        ]
        if not score:
            return ()
    if is_path(score):
        found = read_weights(read_source(score), names, table_options(options))
    else:
        found = weights_of(score, names, options.get("shortest", False))
    task.warnings.extend(found.warnings)
    return found.rows

"""Designing scores."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Unpack

from exactcone.api.options import (
    Options,
    known,
    one_of,
    uses_paper,
)
from exactcone.api.task import OBJECTIVES, Task, prepare
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.numbers import Vector
from exactcone.results.design import Design
from exactcone.results.designs import Designs
from exactcone.scores.design import cautions
from exactcone.scores.design import tradeoff as curves
from exactcone.scores.design.designer import Designer, Rival
from exactcone.scores.design.selections import PATIENCE
from exactcone.scores.design.tolerance import designs_within
from exactcone.scores.domains.domain import Domain
from exactcone.scores.shapes import (
    DesignDraft,
)

RESTRICTIONS = ("selection", "monotone", "linear")
_SHORT = {"cs": "selection", "lm": "monotone", "l": "linear"}


def _restriction(value: str) -> str:
    return one_of("restriction", _SHORT.get(value, value), *RESTRICTIONS)


def _paper(domain: Domain) -> Rival:
    from exactcone.paper.strategies import design as published

    strategy: Callable[..., Sequence[Vector]] = published
    return lambda z, objective, restriction: strategy(
        z, objective, restriction, tick=domain.run.tick
    )


def _prepare(
    metrics: Any, domain: str | None, tolerance: Any, options: Options, *, inexact: bool = False
) -> Task:
    if str(options.get("missing")) == "pairwise":
        raise InputError(
            "a design needs complete rows, since a gap may hide a fall; use --missing drop"
        )
    return prepare(metrics, domain, tolerance, options, "hull", inexact=inexact)


def _designs(task: Task, goals: Sequence[tuple[str, str]], options: Options) -> tuple[Json, Json]:
    """The certificate, and the warnings and the time-out that go with it."""
    domain, designer = task.domain, Designer(task.domain)
    if task.tolerance is None:
        rival = _paper(domain) if uses_paper(options) else None
        stated = [
            designer.design(objective, restriction, rival) for objective, restriction in goals
        ]
    else:
        _check_inexact(task, options)
        stated = designs_within(designer, [each for _, each in goals], task.tolerance)
    gap = any(each.claim["lower_bound"] < len(each.claim["weights"]) for each in stated)
    return _finish(task, designer, stated, gap)


def _check_inexact(task: Task, options: Options) -> None:
    if uses_paper(options):
        raise InputError("the paper has no algorithm for a tolerance; use --method auto or exact")
    if task.domain.kind.is_round:
        raise InputError("a design with a tolerance needs a table or a polyhedron, not the ball")


def _finish(
    task: Task, designer: Designer, stated: list[DesignDraft], gap: bool
) -> tuple[Json, Json]:
    domain, metrics = task.domain, task.loaded.metrics
    certificate = certify(designer.draft(stated), task.loaded.about)
    warnings = task.warnings
    if metrics.domain is None:
        warnings += cautions.about_sample(domain)
        if not any(each.claim["tolerance"] for each in stated):
            warnings += cautions.about_rounding(domain)
    return certificate, {"warnings": tuple(warnings), "timed_out": gap and domain.run.cut_short}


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
    task = _prepare(metrics, domain, tolerance, options)
    if task.domain.kind.one_way and objective != "improvement":
        raise InputError(
            "optimality has no meaning on moves; use --objective improvement, or --by in place of "
            "--period for the best of each period"
        )
    certificate, extra = _designs(task, [goal], options)
    return Design.of(certificate, **extra)


def design_all(
    metrics: Any, *, domain: str | None = None, tolerance: Any = None, **options: Unpack[Options]
) -> Designs:
    """The designs for all objectives and restrictions.

    With a tolerance or on moves, those for improvement.
    """
    known(options)
    task = _prepare(metrics, domain, tolerance, options)
    objectives = OBJECTIVES[:1] if task.tolerance or task.domain.kind.one_way else OBJECTIVES
    goals = [(objective, restriction) for objective in objectives for restriction in RESTRICTIONS]
    certificate, extra = _designs(task, goals, options)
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
    if progress := options.get("progress"):
        options["progress"] = curves.steady(progress)
    task = _prepare(metrics, domain, tolerance, options, inexact=True)
    _check_inexact(task, options)
    designer = Designer(task.domain, PATIENCE)
    certificate, extra = _finish(
        task, designer, curves.tradeoff(designer, restriction, task.tolerance), True
    )
    return Designs.of(certificate, **extra)

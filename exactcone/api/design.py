"""Designing scores."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any, Unpack

from exactcone.api.domains import load
from exactcone.api.option_table import OBJECTIVES, DesignOptions
from exactcone.api.options import known, one_of, start_run, uses_paper
from exactcone.api.public import public
from exactcone.api.task import Task, task_for
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import certify
from exactcone.exact.numbers import Number, Vector, excerpt, rational
from exactcone.results.design import Design
from exactcone.results.designs import Designs
from exactcone.results.explaining import few_rows
from exactcone.scores.design import cautions
from exactcone.scores.design import tradeoff as curves
from exactcone.scores.design.designer import Designer, Rival
from exactcone.scores.design.selections import PATIENCE
from exactcone.scores.design.tolerance import designs_within
from exactcone.scores.domains.domain import Domain
from exactcone.scores.shapes import ClaimDraft

if TYPE_CHECKING:
    from exactcone.scores.design.explaining import Explainer

RESTRICTIONS = ("selection", "monotone", "linear")
_SHORT = {"cs": "selection", "lm": "monotone", "l": "linear"}


def _restriction(value: str) -> str:
    return one_of("restriction", _SHORT.get(value, value), *RESTRICTIONS)


def _share(given: Any) -> Number | None:
    if given is None:
        return None
    text = given.strip() if isinstance(given, str) else ""
    try:
        if text.endswith("%"):
            share: Number = Fraction(rational(text[:-1]), 100)
        else:
            share = rational(given, shortest=True)
    except InputError:
        share = 0
    if isinstance(given, bool) or not 0 < share <= 1:
        raise refusal(
            "{--explain} takes a share above 0 and up to 100%, such as 80% or 0.8, not {}",
            excerpt(str(given)),
        )
    return share


def _paper(domain: Domain) -> Rival:
    from exactcone.paper.strategies import design as published

    strategy: Callable[..., Sequence[Vector]] = published
    return lambda z, objective, restriction: strategy(
        z, objective, restriction, tick=domain.run.tick
    )


def _prepare(
    metrics: Any, share: Number | None, options: DesignOptions, *, inexact: bool = False
) -> Task:
    """The metrics on their domain. With ``inexact``, falls are bounded even with no tolerance."""
    domain, tolerance = options.get("domain"), options.get("tolerance")
    if str(options.get("missing")) == "pairwise":
        raise refusal(
            "a design needs complete rows, since a gap may hide a fall; use {--missing drop}"
        )
    if share is not None and tolerance is not None:
        raise refusal("{--explain} and {--tolerance} are two ways to relax improvement; choose one")
    if share is not None and uses_paper(options):
        raise refusal("the paper has no algorithm for {--explain}; use {--method auto or exact}")
    run = start_run(options)
    loaded, chosen = load(metrics, options)
    if share is None:
        return task_for(loaded, chosen, domain, tolerance, run, "hull", inexact=inexact)
    task = task_for(loaded, chosen, domain, None, run, "finite")
    if task.domain.kind.one_way:
        raise refusal(
            "{--explain} needs pairs that count in both orders, and moves do not; "
            "{--by} compares the rows of each entity or of each period"
        )
    if not task.domain.kind.compares_rows:
        raise refusal(
            "{--explain} is about the rows of a table, so its domain is finite, not {}",
            task.domain.kind,
        )
    return task


def _explainer(designer: Designer, share: Number) -> Explainer:
    from exactcone.scores.design.explaining import Explainer

    return Explainer(designer, share)


def _designs(
    task: Task, goals: Sequence[tuple[str, str]], share: Number | None, options: DesignOptions
) -> Designs:
    domain, designer = task.domain, Designer(task.domain)
    restrictions = [each for _, each in goals]
    stated: Sequence[ClaimDraft[Any, Any]]
    if share is not None:
        stated = list(map(_explainer(designer, share).design, restrictions))
    elif task.tolerance is None:
        rival = _paper(domain) if uses_paper(options) else None
        stated = [designer.design(*goal, rival) for goal in goals]
    else:
        _check_inexact(task, options)
        stated = designs_within(designer, restrictions, task.tolerance)
    gap = any(each.claim["lower_bound"] < len(each.claim["weights"]) for each in stated)
    return _finish(task, designer, stated, gap)


def _check_inexact(task: Task, options: DesignOptions) -> None:
    if uses_paper(options):
        raise refusal("the paper has no algorithm for a tolerance; use {--method auto or exact}")
    if task.domain.kind.is_round:
        raise InputError("a design with a tolerance needs a table or a polyhedron, not the ball")


def _finish(
    task: Task, designer: Designer, stated: Sequence[ClaimDraft[Any, Any]], gap: bool
) -> Designs:
    """The checked designs, with the warnings and the time-out that go with them."""
    domain, warnings = task.domain, task.warnings
    found = Designs.of(certify(designer.draft(stated), task.loaded.about))
    if task.loaded.metrics.domain is None:
        warnings += cautions.about_sample(domain)
        if not any(each.tolerance or each.explained for each in found):
            warnings += cautions.about_rounding(domain, max(each.k for each in found))
    warnings += few_rows(found.designs)
    return replace(found, warnings=tuple(warnings), timed_out=gap and domain.run.cut_short)


@public("design")
def design(
    metrics: Any,
    objective: str = "improvement",
    restriction: str = "selection",
    **options: Unpack[DesignOptions],
) -> Design:
    """Find the smallest score that meets an objective under a restriction.

    Returns:
        A ``Design``, with its ``weights`` and whether their number is proven ``minimal``.

    Example:
        >>> import exactcone
        >>> rows = [[1, 2, 3], [2, 2, 4], [0, 5, 5], [7, 1, 8]]
        >>> found = exactcone.design(rows, names=["a", "b", "total"])
        >>> found.selected, found.minimal
        (('a', 'b'), True)
    """
    known(options, DesignOptions)
    goal = one_of("objective", objective, *OBJECTIVES), _restriction(restriction)
    if options.get("tolerance") is not None and objective != "improvement":
        raise refusal("a tolerance relaxes improvement only; use {--objective improvement}")
    if (share := _share(options.get("explain"))) and objective != "improvement":
        raise refusal("{--explain} relaxes improvement only; use {--objective improvement}")
    task = _prepare(metrics, share, options)
    if task.domain.kind.one_way and objective != "improvement":
        raise refusal(
            "optimality has no meaning on moves; use {--objective improvement}, or {--by} in "
            "place of {--period} for the best of each period"
        )
    found = _designs(task, [goal], share, options)
    return replace(found[0], warnings=found.warnings, timed_out=found.timed_out)


@public("design")
def design_all(
    metrics: Any,
    **options: Unpack[DesignOptions],
) -> Designs:
    """Find the smallest score for every objective and restriction.

    Returns:
        Nine ``Designs``. With a tolerance, a share to explain or on moves, the three for
        improvement.

    Example:
        >>> import exactcone
        >>> model = exactcone.Model(["a", "b", "total"], ["total = a + b"])
        >>> [each.k for each in exactcone.design_all(model)]
        [2, 2, 2, 1, 1, 1, 2, 2, 2]
    """
    known(options, DesignOptions)
    share = _share(options.get("explain"))
    task = _prepare(metrics, share, options)
    relaxed = task.tolerance or share or task.domain.kind.one_way
    goals = list(product(OBJECTIVES[:1] if relaxed else OBJECTIVES, RESTRICTIONS))
    return _designs(task, goals, share, options)


@public("design")
def tradeoff(
    metrics: Any,
    restriction: str = "selection",
    **options: Unpack[DesignOptions],
) -> Designs:
    """For 1, 2, ... scores, find a design and prove how far each metric can fall under it.

    Parameters:
        tolerance: Stop once no metric can fall by more: an amount, a share of its range such as
            "5%", or a mapping from names to either. By default, stop once none can fall.
        explain: A share such as "80%". Prove the share of each metric that is explained, in place
            of its fall, and stop once each has that much.

    Returns:
        ``Designs``, from the smallest to the largest.

    Example:
        >>> import exactcone
        >>> found = exactcone.tradeoff([[1, 1], [2, 3], [3, 2], [9, 9]])
        >>> [(each.k, str(max(each.max_drop.values()))) for each in found]
        [(1, '13/7'), (2, '0')]
    """
    known(options, DesignOptions)
    restriction = _restriction(restriction)
    if progress := options.get("progress"):
        options["progress"] = curves.steady(progress)
    share = _share(options.get("explain"))
    task = _prepare(metrics, share, options, inexact=True)
    _check_inexact(task, options)
    designer = Designer(task.domain, PATIENCE)
    if share is not None:
        return _finish(task, designer, _explainer(designer, share).curve(restriction), True)
    return _finish(task, designer, curves.tradeoff(designer, restriction, task.tolerance), True)

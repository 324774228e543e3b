"""Designing scores."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product, repeat
from operator import gt
from typing import Any, Unpack

from exactcone.api.design_request import Request, designer_for, request_for, solve
from exactcone.api.domains import load, paths_of
from exactcone.api.option_table import OBJECTIVES, DesignOptions
from exactcone.api.options import known, one_of, patterns, start_run
from exactcone.api.public import public
from exactcone.api.task import Task, task_for
from exactcone.documents.messages import Message, Option, refusal
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError, NoDesignError
from exactcone.exact.evidence import certify
from exactcone.exact.run import Run
from exactcone.formats.constraints import read_constraints, split_pillar
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import listing
from exactcone.formats.output import check_outputs, write_atomically
from exactcone.formats.sheets import write_sheet
from exactcone.results.design import Design
from exactcone.results.design_best import is_best
from exactcone.results.design_promises import is_smallest
from exactcone.results.designs import Designs
from exactcone.results.explaining import few_rows
from exactcone.results.impossible import headline
from exactcone.scores.design import cautions, curves
from exactcone.scores.design.designer import Designer
from exactcone.scores.design.impossible import allowed_metrics
from exactcone.scores.design.selections import patience_for
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.fills import filled, medians

RESTRICTIONS = ("selection", "monotone", "linear")
_SHORT = {"cs": "selection", "lm": "monotone", "l": "linear"}


def _restriction(value: str) -> str:
    return one_of("restriction", _SHORT.get(value, value), *RESTRICTIONS)


def _constrained(loaded: Loaded, options: DesignOptions) -> Loaded:
    """The metrics with the constraints on their scores, and with any gaps filled."""
    given, metrics = options.get("pillar"), loaded.metrics
    pillars: Sequence[tuple[str, Sequence[str]]]
    if isinstance(given, Mapping):
        pillars = [(str(title), patterns(members)) for title, members in given.items()]
    else:
        pillars = list(map(split_pillar, patterns(given)))
    require, forbid = patterns(options.get("require")), patterns(options.get("forbid"))
    metrics = replace(
        metrics, constraints=read_constraints(metrics.names, require, forbid, pillars)
    )
    if options.get("missing") == "median":
        metrics = filled(metrics, medians(metrics))
    return loaded._replace(metrics=metrics)


def _prepare(metrics: Any, request: Request, options: DesignOptions) -> Task:
    """The metrics on their domain, once the request is seen to have a meaning there."""
    if str(options.get("missing")) == "pairwise":
        raise refusal(
            "a design gives every row its scores, so it needs a value for each gap; "
            "use {--missing median}, or {--missing drop}"
        )
    if request.measure and (progress := options.get("progress")):
        options["progress"] = curves.steady(progress)
    run, folds = start_run(options), options.get("folds")
    if run.time_limit is not None and type(folds) is int and folds > 1:
        # The design and each fold get the same part of the time.
        run.time_limit /= folds + 1
    loaded, chosen = load(metrics, options)
    loaded = _constrained(loaded, options)
    on_rows = request.is_about_shares or request.negative_weights or loaded.metrics.fills
    task = task_for(
        loaded,
        chosen,
        options.get("domain"),
        request.tolerance,
        run,
        "finite" if on_rows else "hull",
        inexact=request.measure == "fall",
    )
    kind, constraints = task.domain.kind, task.domain.constraints
    if request.is_about_shares and (kind.one_way or not kind.compares_rows):
        subject = Option("explain") if request.share else Option("measure", "share")
        if kind.one_way:
            raise refusal(
                "{} needs pairs that count in both orders, and moves do not; {--by} compares "
                "the rows of each entity or of each period{}",
                subject,
                "" if request.share else Message(", and {--measure fall} works on moves"),
            )
        raise refusal(
            "{} is about the rows of a table, so its domain is finite, not {}", subject, kind
        )
    if request.negative_weights and not kind.compares_rows:
        raise refusal(
            "{--negative-weights} is about the rows of a table, so its domain is finite or moves, "
            "not {}",
            kind,
        )
    if request.relaxation and kind.is_round:
        raise InputError("a design with a tolerance needs a table or a polyhedron, not the ball")
    if constraints and request.by_paper:
        raise refusal("the paper has no algorithm for constraints; use {--method auto or exact}")
    if constraints.forbidden and task.domain.varying and not allowed_metrics(task.domain):
        raise refusal("{--forbid} leaves no metric that varies, so nothing could be a score")
    if request.size and request.size < len(constraints.required):
        raise refusal(
            "{--require} and {} contradict each other: {} would each be a score",
            Option("scores", str(request.size)),
            listing([task.loaded.metrics.names[j] for j in sorted(constraints.required)]),
        )
    return task


def _designs(metrics: Any, task: Task, request: Request, options: DesignOptions) -> Designs:
    """The checked designs, with the estimates and the warnings that go with them."""
    domain, warnings, folds = task.domain, task.warnings, options.get("folds")
    if folds is not None:
        from exactcone.api.folds import check_folds, validated

        check_folds(folds, task)
    designer = designer_for(request, domain)
    drafts = solve(request, designer, task.tolerance)
    paths = list(map(os.fspath, paths_of(metrics)))
    found = Designs.of(certify(designer.draft(drafts), task.loaded.about), paths)
    if not found.designs:
        found = replace(found, warnings=tuple(warnings))
        raise NoDesignError(headline(found.impossible[0]).text, found)
    is_open = any(not (is_best(each) if each.measure else is_smallest(each)) for each in found)
    timed_out = domain.run.cut_short and (is_open or bool(request.measure and not request.size))
    if task.loaded.metrics.domain is None:
        warnings += cautions.about_sample(domain)
        if not (request.relaxation or domain.incomplete):
            warnings += cautions.about_rounding(domain, max(each.k for each in found))
            warnings += _about_rows(task, found)
    if (
        request.measure
        and not (request.size or timed_out)
        and _ends_short(found[-1], task, request)
    ):
        warnings.append(
            Message("the trade-off ends early, since {--forbid} leaves no more metrics")
        )
    if folds is None:
        warnings += few_rows(found.designs)
    else:
        domain.run.cut_short = False
        found = replace(found, designs=tuple(validated(found.designs, task, request, folds)))
        timed_out |= domain.run.cut_short
    return replace(found, warnings=tuple(warnings), timed_out=timed_out)


def _ends_short(last: Design, task: Task, request: Request) -> bool:
    """Whether a trade-off's last design misses the share or the tolerance that should end it."""
    if last.max_drop is None:
        return min((last.explained or {}).values()) < (request.share or 1)
    return any(map(gt, last.max_drop.values(), task.tolerance or repeat(0)))


def _about_rows(task: Task, found: Designs) -> list[str]:
    """Where a design for all values needs every metric, one for the rows alone may not."""
    domain, first = task.domain, found[0]
    if domain.kind.compares_rows or first.objective == "optimality" or first.k < domain.width:
        return []
    rows = Domain(task.loaded.metrics, "finite", Run(floats=domain.run.floats))
    designer = Designer(rows, patience_for(rows))
    if not designer.patience:
        return []
    drafts = solve(Request((("improvement", "selection"),)), designer, None)
    if not any(
        len(x.claim["weights"]) < first.k and not x.claim["vacuous"] for x in drafts.designs
    ):
        return []
    smaller = Design.of(certify(designer.draft(drafts)))
    return [
        Message(
            "on these rows as they stand, {} would do: no other metric falls unless one of {} "
            "does; {--domain finite} gives that design",
            counted(smaller.k, "score"),
            listing(smaller.selected or ()),
        )
    ]


def _refuse_files(options: DesignOptions) -> None:
    if options.get("output") is not None or options.get("save_formulas") is not None:
        raise refusal(
            "{--output} and {--save-formulas} save one design; choose it with {--scores}, "
            "{--explain} or {--tolerance}, without {--all} or {--tradeoff}"
        )


def _save(found: Design, options: DesignOptions) -> None:
    from exactcone.results.design_sheet import formulas_file, lines_of

    if (path := options.get("output")) is not None:
        write_sheet(path, lines_of(found))
    if (path := options.get("save_formulas")) is not None:
        write_atomically(path, formulas_file(found))


@public("design")
def design(
    metrics: Any,
    objective: str = "improvement",
    restriction: str = "selection",
    **options: Unpack[DesignOptions],
) -> Design:
    """Find the smallest score that meets an objective under a restriction.

    With ``scores``, find the best design of that size instead.

    Returns:
        A ``Design``, with its ``weights`` and whether their number is proven ``minimal``.
        ``NoDesignError`` is raised if the constraints leave none.

    Example:
        >>> import exactcone
        >>> rows = [[1, 2, 3], [2, 2, 4], [0, 5, 5], [7, 1, 8]]
        >>> found = exactcone.design(rows, names=["a", "b", "total"])
        >>> found.selected, found.minimal
        (('a', 'b'), True)
    """
    known(options, DesignOptions)
    goal = one_of("objective", objective, *OBJECTIVES), _restriction(restriction)
    request = request_for([goal], options)
    if request.relaxation and objective != "improvement":
        raise refusal(
            "{} relaxes improvement only; use {--objective improvement}",
            "a tolerance" if request.tolerance is not None else request.relaxation,
        )
    if options.get("missing") == "median" and objective != "improvement":
        raise refusal(
            "a gap leaves it open which rows are best, so {--missing median} is for improvement "
            "only; use {--objective improvement}, or {--missing drop}"
        )
    if options.get("folds") is not None and objective == "optimality":
        raise refusal("{--folds} estimates improvement, which this objective does not promise")
    check_outputs([options.get("output"), options.get("save_formulas")], paths_of(metrics))
    task = _prepare(metrics, request, options)
    if task.domain.kind.one_way and objective != "improvement":
        raise refusal(
            "optimality has no meaning on moves; use {--objective improvement}, or {--by} in "
            "place of {--period} for the best of each period"
        )
    if options.get("output") is not None and not task.domain.has_table:
        raise refusal("{--output} saves the scores of a table's rows, and these metrics have none")
    found = _designs(metrics, task, request, options)
    chosen = replace(
        found[0], warnings=found.warnings, timed_out=found.timed_out, _statements=found._statements
    )
    _save(chosen, options)
    return chosen


@public("design")
def design_all(
    metrics: Any,
    **options: Unpack[DesignOptions],
) -> Designs:
    """Find the smallest score for every objective and restriction.

    Returns:
        Nine ``Designs``. With a tolerance, a share to explain, filled gaps or on moves, the three
        for improvement. Any that the constraints rule out are in ``impossible`` instead.

    Example:
        >>> import exactcone
        >>> model = exactcone.Model(["a", "b", "total"], ["total = a + b"])
        >>> [each.k for each in exactcone.design_all(model)]
        [2, 2, 2, 1, 1, 1, 2, 2, 2]
    """
    known(options, DesignOptions)
    _refuse_files(options)
    request = request_for(list(product(OBJECTIVES, RESTRICTIONS)), options)
    task = _prepare(metrics, request, options)
    if request.relaxation or task.domain.kind.one_way or task.domain.is_filled:
        request = request._replace(goals=request.goals[: len(RESTRICTIONS)])
    return _designs(metrics, task, request, options)


@public("design")
def tradeoff(
    metrics: Any,
    restriction: str = "selection",
    **options: Unpack[DesignOptions],
) -> Designs:
    """For 1, 2, ... scores, find the best design, and prove how far each metric can fall.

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
    _refuse_files(options)
    request = request_for([("improvement", _restriction(restriction))], options, curve=True)
    return _designs(metrics, _prepare(metrics, request, options), request, options)

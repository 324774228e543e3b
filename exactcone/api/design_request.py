"""What is to be designed: read from a design's options, and then solved on a domain."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.api.option_table import DesignOptions
from exactcone.api.options import one_of, uses_paper
from exactcone.documents.messages import Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, Vector, excerpt, rational
from exactcone.scores.design import curves
from exactcone.scores.design.designer import Designer, Drafts, Rival
from exactcone.scores.design.impossible import Impossible
from exactcone.scores.design.selections import PATIENCE
from exactcone.scores.design.tolerance import ToleranceDesigner
from exactcone.scores.domains.domain import Domain
from exactcone.scores.shapes import ClaimDraft

if TYPE_CHECKING:
    from exactcone.scores.design.curves import Step

Goal = tuple[str, str]


class Request(NamedTuple):
    """Each of the ``goals`` is an objective and a restriction.

    With a ``measure``, the best design is wanted: that of one ``size``, or else that of every size.
    The ``tolerance`` is as it was given, since a percentage depends on the rows.
    """

    goals: tuple[Goal, ...]
    share: Number | None = None
    tolerance: Any = None
    measure: str | None = None
    size: int | None = None
    by_paper: bool = False
    negative_weights: bool = False

    @property
    def is_about_shares(self) -> bool:
        return self.share is not None or self.measure == "share"

    @property
    def relaxation(self) -> Option | None:
        """The option that asks for less than exact improvement, if one does."""
        if self.share is not None or self.tolerance is not None:
            return Option("tolerance" if self.share is None else "explain")
        return Option("scores" if self.size else "tradeoff") if self.measure else None


def request_for(goals: Sequence[Goal], options: DesignOptions, *, curve: bool = False) -> Request:
    """The request, once the options are seen to go together."""
    share, tolerance = _share(options.get("explain")), options.get("tolerance")
    size = options.get("scores")
    measure: str | None = options.get("measure")
    if share is not None and tolerance is not None:
        raise refusal("{--explain} and {--tolerance} are two ways to relax improvement; choose one")
    if size is not None:
        _check_size(size, curve or len(goals) > 1, share, tolerance)
    elif measure is not None and not curve:
        raise refusal("{--measure} says what is best, so it goes with {--scores} or {--tradeoff}")
    if size is not None or curve:
        default = "share" if size or share is not None else "fall"
        measure = one_of("measure", measure or default, "share", "fall")
        if (tolerance if measure == "share" else share) is not None:
            stop = Option("tolerance" if measure == "share" else "explain")
            raise refusal("{} cannot end a trade-off by {}", stop, Option("measure", measure))
    signed = bool(options.get("negative_weights"))
    request = Request(tuple(goals), share, tolerance, measure, size, uses_paper(options), signed)
    if signed and all(restriction != "monotone" for _, restriction in goals):
        raise refusal("{--negative-weights} goes with {--restriction monotone}")
    if signed and request.is_about_shares:
        raise refusal(
            "{--negative-weights} is for improvement, exact or within a fall; for a share with "
            "negative weights, use {--restriction linear}"
        )
    if signed and request.by_paper:
        raise refusal("the paper has no algorithm for {--negative-weights}; use {--method auto}")
    if request.by_paper and request.relaxation:
        raise refusal(
            "the paper has no algorithm for {}; use {--method auto or exact}",
            "a tolerance" if not request.is_about_shares else request.relaxation,
        )
    return request


def _check_size(size: Any, several: bool, share: Number | None, tolerance: Any) -> None:
    if type(size) is not int or size < 1:
        raise refusal("{--scores} must be a whole number from 1, not {}", excerpt(str(size)))
    if several:
        raise refusal("{--scores} asks for one design, and {--all} or {--tradeoff} for several")
    if share is not None or tolerance is not None:
        raise refusal(
            "{--scores} finds the best promise for a size, and {} the smallest size for a "
            "promise; choose one",
            Option("tolerance" if share is None else "explain"),
        )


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


def designer_for(request: Request, domain: Domain) -> Designer:
    """On a curve the exact design is only the last point, so its search gets less effort."""
    patience = PATIENCE if request.measure else None
    return Designer(domain, patience, negative_weights=request.negative_weights)


def solve(
    request: Request, designer: Designer, tolerance: Vector | None, *, prove: bool = True
) -> Drafts:
    """The designs. Without ``prove``, the best of a size is not compared with other designs."""
    run = designer.domain.run
    if request.measure:
        found = steps(request, designer, tolerance, prove=prove)
        if request.size is None:
            return curves.whole_curve(found, run)
        return curves.of_size(found, request.size, run, neighbours=prove)
    smallest = _smallest(request, designer, tolerance)
    designs, impossible = [], []
    for goal in request.goals:
        try:
            designs.append(smallest(*goal))
        except Impossible as proof:
            impossible.append(proof.draft(*goal, tolerance, request.share))
    return Drafts(designs, (), impossible)


def steps(
    request: Request, designer: Designer, tolerance: Vector | None, *, prove: bool
) -> Iterator[Step]:
    """The best design of each size, up to the share or the tolerance that is asked for."""
    ((_, restriction),) = request.goals
    if request.measure == "fall":
        from exactcone.scores.design.fall_curve import FallCurve

        return FallCurve(designer, restriction, prove=prove).steps(request.size, tolerance)
    from exactcone.scores.design.explaining import Shares
    from exactcone.scores.design.share_curve import ShareCurve

    return ShareCurve(Shares(designer), restriction, prove=prove).steps(request.size, request.share)


def _smallest(
    request: Request, designer: Designer, tolerance: Vector | None
) -> Callable[[str, str], ClaimDraft[Any, Any]]:
    """The function from an objective and a restriction to the smallest design."""
    if request.share is not None:
        from exactcone.scores.design.explaining import Explainer, Shares

        explainer = Explainer(Shares(designer), request.share)
        return lambda _, restriction: explainer.design(restriction)
    if tolerance is not None:
        within = ToleranceDesigner(designer, tolerance)
        return lambda _, restriction: within.design(restriction)
    rival = _paper(designer.domain) if request.by_paper else None
    return lambda objective, restriction: designer.design(objective, restriction, rival)


def _paper(domain: Domain) -> Rival:
    from exactcone.paper.strategies import design as published

    strategy: Callable[..., Sequence[Vector]] = published
    return lambda z, objective, restriction: strategy(
        z, objective, restriction, tick=domain.run.tick
    )

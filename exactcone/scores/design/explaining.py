"""The fewest scores that explain a share of every metric."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypedDict

from exactcone.exact.digits import significant
from exactcone.exact.evidence import sparse
from exactcone.exact.numbers import Matrix, Number, show, show_all
from exactcone.exact.shapes import Sparse, Texts
from exactcone.exact.vectors import padded, primitive
from exactcone.scores.design.bounds import Bound, nonempty, strongest
from exactcone.scores.design.designer import Designer
from exactcone.scores.design.impossible import Impossible
from exactcone.scores.design.selections import PATIENCE, at_least_one
from exactcone.scores.design.spectrum import spectrum_bound
from exactcone.scores.design.unexplained import Selector
from exactcone.scores.domains.domain import Score
from exactcone.scores.domains.scatter import Fit, Products, Scatter, rounded_down
from exactcone.scores.shapes import BoundEvidence, ClaimDraft

if TYPE_CHECKING:
    from exactcone.exact.proposals.groups import Grouper


class ExplainingClaim(TypedDict):
    restriction: str
    explain: str
    weights: list[Texts]
    explained: Texts
    lower_bound: int


class ExplainingEvidence(TypedDict):
    explained: list[Sparse]
    lower_bound: BoundEvidence


ExplainingDraft = ClaimDraft[ExplainingClaim, ExplainingEvidence]


class Fitted(NamedTuple):
    """A score with its exact fit to each metric."""

    score: Score
    products: list[Products]
    fits: list[Fit]

    @property
    def size(self) -> int:
        return len(self.score.weights)

    @property
    def least(self) -> Fraction:
        return min(fit.share for fit in self.fits)


class Shares:
    """The shares that scores explain on one domain, and the ways to propose scores."""

    def __init__(self, designer: Designer) -> None:
        self.designer, self.domain = designer, designer.domain
        self.scatter = Scatter(self.domain)

    def selector(self) -> Selector:
        return Selector(self.scatter, self.domain.run.floats)

    @cached_property
    def _homes(self) -> list[int]:
        """For each live metric, a number that it shares with those that it may be summed with."""
        constraints = self.domain.constraints
        homes = {j: constraints.pillar_of(j) for j in self.scatter.live}
        homes |= {j: len(constraints.pillars) + 1 + j for j in constraints.required}
        return [-1 if j in constraints.forbidden else home for j, home in homes.items()]

    @cached_property
    def grouper(self) -> Grouper:
        from exactcone.exact.proposals.groups import Grouper

        required = map(self.scatter.live.index, sorted(self.domain.constraints.required))
        return Grouper(self.scatter.correlations, self._homes, list(required))

    def fitted(self, score: Score) -> Fitted:
        products = self.scatter.products(score, of_many=True)
        return Fitted(score, products, self.scatter.fits(products))

    def proposed(self, weights: Matrix) -> Fitted:
        """For weights on the live metrics."""
        live, width = self.scatter.live, self.domain.width
        rows = tuple(padded(primitive(row), live, width) for row in weights)
        return self.fitted(Score(self.domain, rows).conformed)

    def blended(self, start: Matrix, target: Number) -> Fitted:
        from exactcone.exact.proposals.blends import blended

        return self.proposed(blended(self.scatter.correlations, start, float(target), self._homes))

    def exact(self, restriction: str) -> list[Score]:
        """Designs for the hull, which explain everything unless the constraints spoil that."""
        return list(self.designer.adapted(self.designer.on_hull(restriction), restriction))

    def state(
        self, found: Fitted, restriction: str, share: Number, bound: Bound
    ) -> ExplainingDraft:
        shares = [max(rounded_down(fit.share), share) for fit in found.fits]

        def short(j: int, exact: dict[int, Fraction]) -> dict[int, Fraction]:
            rounded = ({t: significant(x, digits) for t, x in exact.items()} for digits in (4, 8))
            good = (b for b in rounded if self.scatter.share(found.products[j], j, b) >= shares[j])
            return next(good, exact)

        claim: ExplainingClaim = {
            "restriction": restriction,
            "explain": show(share),
            "weights": [self.domain.in_user_signs(row) for row in found.score.weights],
            "explained": show_all(shares),
            "lower_bound": bound.value,
        }
        evidence: ExplainingEvidence = {
            "explained": [sparse(short(j, fit.multipliers)) for j, fit in enumerate(found.fits)],
            "lower_bound": bound.evidence,
        }
        return ClaimDraft(claim, evidence)


class Explainer:
    """Designs for one share. They share the searches."""

    def __init__(self, shares: Shares, share: Number) -> None:
        self._shares, self.share = shares, share
        self._designer, self._domain, self._scatter = shares.designer, shares.domain, shares.scatter

    @cached_property
    def _selector(self) -> Selector:
        """One for the design and its bounds, which all start from its greedy selection."""
        return self._shares.selector()

    @cached_property
    def _floor(self) -> Bound:
        """A bound for every restriction."""
        enough = len(self._selector.greedy(self.share))
        return spectrum_bound(self._scatter, self.share, enough)

    def _selection(self, patience: int | None) -> tuple[Fitted, Bound]:
        chosen, bound = self._selector.smallest(self.share, patience)
        score = at_least_one(self._domain, chosen)
        if bound.value < len(score.weights):
            bound = strongest(bound, self._floor)
        return self._shares.fitted(score), bound

    @cached_property
    def _some_selection(self) -> tuple[Fitted, Bound]:
        return self._selection(PATIENCE // 10)

    @cached_property
    def _smallest_selection(self) -> tuple[Fitted, Bound]:
        return self._selection(self._designer.patience)

    def _exact(self, restriction: str, fewer_than: int) -> Fitted | None:
        """A design for the hull, which with few rows or exact relations may be the smallest."""
        if self._domain.hull.rank >= fewer_than:
            return None
        small = (x for x in self._shares.exact(restriction) if 0 < len(x.weights) < fewer_than)
        return next((x for x in map(self._shares.fitted, small) if x.least >= self.share), None)

    @cached_property
    def _monotone(self) -> Fitted:
        """Sums of groups, which are preferred to a selection of the same size."""
        shares, (best, bound) = self._shares, self._some_selection
        if self._domain.run.floats:
            self._domain.run.report("grouping metrics", 0)
            found = shares.grouper.fewest(float(self.share), self._floor.value, best.size)
            sums = shares.proposed(found.grouping.weights) if found else best
        else:
            sums = shares.proposed(((1,) * len(self._scatter.live),))
        best = sums if sums.least >= self.share and sums.size <= best.size else best
        best, patience = self._exact("monotone", best.size) or best, self._designer.patience
        if best.size > bound.value and self._selector.may_undercut(self.share, best.size, patience):
            return min(best, self._smallest_selection[0], key=lambda each: each.size)
        return best

    @cached_property
    def _linear(self) -> Fitted:
        try:
            best = self._exact("linear", self._monotone.size) or self._monotone
        except Impossible:
            if exact := self._exact("linear", 2 * self._domain.width):
                return exact
            raise
        run = self._domain.run
        while run.floats and best.size > self._floor.value and not run.expired():
            run.report(f"linear scores: {self._floor.value} to {best.size}", 0)
            start = self._shares.grouper.best(best.size - 1, None).grouping.weights
            found = self._shares.blended(start, self.share)
            if found.least < self.share or found.size >= best.size:
                break
            best = found
        return best

    def smallest(self, restriction: str) -> tuple[Fitted, Bound]:
        """Raises ``Impossible`` if the constraints leave no design."""
        domain, fitted = self._domain, self._shares.fitted
        if not domain.constraints.optional(self._scatter.live):
            self._selector.require_possible(self.share)
            required = at_least_one(domain, sorted(domain.constraints.required))
            return fitted(required), nonempty(domain)
        is_plain = len(domain.groups) == 1 and not (domain.incomplete or domain.constraints)
        if self.share == 1 and is_plain:
            score, bound, *_ = self._designer.by_cone("improvement", restriction)
            if restriction == "monotone":
                bound = Bound(domain.frame.cone_rank, "cone")
            return fitted(score), bound
        if restriction == "selection":
            return self._smallest_selection
        return self._monotone if restriction == "monotone" else self._linear, self._floor

    def design(self, restriction: str) -> ExplainingDraft:
        found, bound = self.smallest(restriction)
        return self._shares.state(found, restriction, self.share, bound)

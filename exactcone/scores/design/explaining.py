"""The fewest scores that explain a share of every metric, and how that share grows with them."""

from __future__ import annotations

from collections.abc import Iterator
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
from exactcone.scores.design.selections import PATIENCE
from exactcone.scores.design.spectrum import spectrum_bound
from exactcone.scores.design.tradeoff import STAGE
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
    products: Products
    fits: list[Fit]

    @property
    def size(self) -> int:
        return len(self.score.weights)

    @property
    def least(self) -> Fraction:
        return min(fit.share for fit in self.fits)


class Explainer:
    """Designs for one share. They share the searches."""

    def __init__(self, designer: Designer, share: Number) -> None:
        self._designer, self._domain, self._share = designer, designer.domain, share
        self._scatter = Scatter(self._domain)

    def _selector(self) -> Selector:
        return Selector(self._scatter, self._domain.run.floats)

    @cached_property
    def _grouper(self) -> Grouper:
        from exactcone.exact.proposals.groups import Grouper

        return Grouper(self._scatter.correlations)

    def _fitted(self, score: Score) -> Fitted:
        products = self._scatter.of_weights(score)
        return Fitted(score, products, list(self._scatter.fits(products)))

    def _proposed(self, weights: Matrix) -> Fitted:
        """For weights on the live metrics."""
        live, width = self._scatter.live, self._domain.width
        rows = tuple(padded(primitive(row), live, width) for row in weights)
        return self._fitted(Score(self._domain, rows))

    @cached_property
    def _floor(self) -> Bound:
        """A bound for every restriction."""
        return spectrum_bound(self._scatter, self._share, len(self._selector().greedy(self._share)))

    def _selection(self, patience: int | None) -> tuple[Fitted, Bound]:
        chosen, bound = self._selector().smallest(self._share, patience)
        if bound.value < len(chosen):
            bound = strongest(bound, self._floor)
        return self._fitted(self._domain.selection(chosen)), bound

    @cached_property
    def _some_selection(self) -> tuple[Fitted, Bound]:
        return self._selection(PATIENCE // 10)

    @cached_property
    def _smallest_selection(self) -> tuple[Fitted, Bound]:
        return self._selection(self._designer.patience)

    def _or_exact(self, found: Fitted, restriction: str) -> Fitted:
        """An exact design on the hull explains everything, and with few rows may be smaller."""
        if self._domain.hull.rank < found.size:
            exact = self._designer.on_hull(restriction)
            if len(exact.weights) < found.size:
                return self._fitted(exact)
        return found

    @cached_property
    def _monotone(self) -> Fitted:
        """Sums of groups, which are preferred to a selection of the same size."""
        best, bound = self._some_selection
        if self._domain.run.floats:
            self._domain.run.report("grouping metrics", 0)
            found = self._grouper.fewest(float(self._share), self._floor.value, best.size)
            sums = self._proposed(found.grouping.weights) if found else best
        else:
            sums = self._proposed(((1,) * len(self._scatter.live),))
        best = self._or_exact(sums if sums.least >= self._share else best, "monotone")
        patience = self._designer.patience
        if best.size > bound.value and self._selector().may_undercut(
            self._share, best.size, patience
        ):
            return min(best, self._smallest_selection[0], key=lambda each: each.size)
        return best

    @cached_property
    def _linear(self) -> Fitted:
        best = self._or_exact(self._monotone, "linear")
        run = self._domain.run
        while run.floats and best.size > self._floor.value and not run.expired():
            run.report(f"linear scores: {self._floor.value} to {best.size}", 0)
            start = self._grouper.best(best.size - 1, None).grouping.weights
            if (found := self._blended(start, self._share)).least < self._share:
                break
            best = found
        return best

    def _blended(self, start: Matrix, target: Number) -> Fitted:
        from exactcone.exact.proposals.blends import blended

        return self._proposed(blended(self._scatter.correlations, start, float(target)))

    def _smallest(self, restriction: str) -> tuple[Fitted, Bound]:
        domain = self._domain
        if not self._scatter.live:
            return self._fitted(domain.selection(domain.varying[:1])), nonempty(domain)
        if self._share == 1 and len(domain.groups) == 1:
            score, bound, *_ = self._designer.by_cone("improvement", restriction)
            if restriction == "monotone":
                bound = Bound(domain.frame.cone_rank, "cone")
            return self._fitted(score), bound
        if restriction == "selection":
            return self._smallest_selection
        return self._monotone if restriction == "monotone" else self._linear, self._floor

    def design(self, restriction: str) -> ExplainingDraft:
        found, bound = self._smallest(restriction)
        return self._state(found, restriction, self._share, bound)

    def curve(self, restriction: str) -> list[ExplainingDraft]:
        """For k = 1, 2, … the design found whose least-explained metric fares best.

        The last meets the share. Each of the others claims what it explains at least.
        """
        last, bound = self._smallest(restriction)
        designs: list[ExplainingDraft] = []
        best: Fitted | None = None
        for size, options in enumerate(self._options(restriction, last.size), 1):
            if size == last.size:
                options.insert(0, last)
            elif best and restriction != "selection":
                worst = min(self._scatter.live, key=[fit.share for fit in best.fits].__getitem__)
                options.append(self._fitted(best.score.with_metrics([worst])))
            best = max(options, key=lambda each: rounded_down(each.least))
            if best.least >= self._share:
                last = best
                break
            share = rounded_down(best.least)
            designs.append(self._state(best, restriction, share, nonempty(self._domain)))
        return [*designs, self._state(last, restriction, self._share, bound)]

    def _options(self, restriction: str, most: int) -> Iterator[list[Fitted]]:
        """Candidates of each size, the plainest first, for as long as there is time."""
        run, selector, chosen, grouped = self._domain.run, self._selector(), frozenset[int](), None
        for size in range(1, min(most, len(self._scatter.live)) + 1):
            run.report(STAGE, size - 1, most)
            if run.expired():
                return
            chosen = selector.best_of_size(size, chosen)
            options = [self._fitted(self._domain.selection(sorted(chosen)))]
            if restriction != "selection" and run.floats:
                grouped = self._grouper.best(size, grouped)
                options.insert(0, self._proposed(grouped.grouping.weights))
                if restriction == "linear":
                    options.append(self._blended(grouped.grouping.weights, 1))
            yield options

    def _state(
        self, found: Fitted, restriction: str, share: Number, bound: Bound
    ) -> ExplainingDraft:
        shares = [max(rounded_down(fit.share), share) for fit in found.fits]

        def short(j: int, exact: dict[int, Fraction]) -> dict[int, Fraction]:
            rounded = ({t: significant(x, digits) for t, x in exact.items()} for digits in (4, 8))
            good = (b for b in rounded if self._scatter.share(found.products, j, b) >= shares[j])
            return next(good, exact)

        claim: ExplainingClaim = {
            "restriction": restriction,
            "explain": show(share),
            "weights": [self._domain.in_user_signs(row) for row in found.score.weights],
            "explained": show_all(shares),
            "lower_bound": bound.value,
        }
        evidence: ExplainingEvidence = {
            "explained": [sparse(short(j, fit.multipliers)) for j, fit in enumerate(found.fits)],
            "lower_bound": bound.evidence,
        }
        return ClaimDraft(claim, evidence)

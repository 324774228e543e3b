"""The share of each metric that an audited score explains, and the share that it opposes."""

from fractions import Fraction
from typing import NotRequired, TypedDict

from exactcone.exact.evidence import sparse
from exactcone.exact.numbers import show_all
from exactcone.exact.shapes import Sparse, Texts
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.scatter import Scatter, rounded_down
from exactcone.scores.shapes import ClaimDraft


class ExplainedClaim(TypedDict):
    shares: Texts
    opposed: Texts
    short: NotRequired[list[int]]


def draft_claim(question: Question) -> ClaimDraft[ExplainedClaim, list[Sparse]] | None:
    domain = question.domain
    if not domain.kind.compares_rows or domain.kind.one_way:
        return None
    if domain.incomplete and not domain.is_filled:
        return None
    scatter = Scatter(domain)
    products = scatter.products(question.score)

    def opposed(j: int) -> Fraction:
        """What each score alone would explain at least, were the metric's direction reversed."""
        gram, moments = products[j].gram, products[j].moments[j]
        variance = scatter.over(j).variances[j]
        if max(moments, default=0) >= 0:
            return Fraction(0)
        shares = (Fraction(x * x, gram[t][t] * variance) for t, x in enumerate(moments))
        return rounded_down(min(shares))

    fits = scatter.fits(products)
    claim: ExplainedClaim = {
        "shares": show_all([rounded_down(fit.share) for fit in fits]),
        "opposed": show_all(list(map(opposed, range(domain.width)))),
    }
    if question.share is not None:
        claim["short"] = [j for j, fit in enumerate(fits) if fit.share < question.share]
    return ClaimDraft(claim, [sparse(fit.multipliers) for fit in fits])

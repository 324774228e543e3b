"""The share of each metric that an audited score explains, and the share that it opposes."""

from fractions import Fraction
from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.scatter import SHARE, STEPS, Scatter, fits, percentages


def _rounded_down(share: Fraction) -> Fraction:
    return Fraction(share * STEPS // 1, STEPS)


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    domain, scores = audited.score.domain, audited.score.columns
    with read.within("explained"):
        scatter = Scatter.of(domain)
        claim, (short,) = read.optional(claim, audited.share is not None, "short")
        shares, opposed = (
            read.rationals(each, domain.width) for each in read.fields(claim, "shares", "opposed")
        )
        best = fits(evidence, scores, scatter)
        for j, fit in enumerate(best):
            require(fit.best, "other multipliers explain more")
            require(shares[j] == _rounded_down(fit.share), "a share is wrong")
            least = min((-scatter.alone(score, j) for score in scores), default=Fraction(0))
            require(opposed[j] == max(_rounded_down(least), 0), "an opposed share is wrong")
    statements = [
        f"Rounded down to millionths, the score explains {percentages(domain, shares)}. {SHARE}"
    ]
    if any(opposed):
        statements.append(
            "Were a metric's direction reversed, each score alone would explain at least "
            f"{percentages(domain, opposed)}."
        )
    if audited.share is not None:
        below = [j for j, fit in enumerate(best) if fit.share < audited.share]
        require(read.indices(short, domain.width) == below, "other metrics fall short of the share")
        names = ", ".join(repr(domain.names[j]) for j in below) or "none"
        statements.append(f"Metrics short of the promised share, {show(audited.share)}: {names}.")
    return statements

"""The share of each metric that an audited score explains, and the share that it opposes."""

from fractions import Fraction
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.audited import Audited
from exactcone.checker.reading import require
from exactcone.checker.scatter import SHARE, Scatter, fits
from exactcone.checker.words import by_metric

STEPS = 10**6


def rounded_down(share: Fraction) -> Fraction:
    return Fraction(share * STEPS // 1, STEPS)


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    domain, scores = audited.score.domain, audited.score._columns
    with read.within("explained"):
        scatter = Scatter.of(domain)
        shares, opposed = (
            read.rationals(each, domain.width) for each in read.fields(claim, "shares", "opposed")
        )
        for j, fit in enumerate(fits(evidence, scores, scatter)):
            require(fit.best, "other multipliers explain more")
            require(shares[j] == rounded_down(fit.share), "a share is wrong")
            least = min((-scatter.alone(score, j) for score in scores), default=Fraction(0))
            require(opposed[j] == max(rounded_down(least), 0), "an opposed share is wrong")
    statements = [
        f"The score explains these shares, rounded down to millionths: {by_metric(domain, shares)}."
        f" {SHARE}"
    ]
    if any(opposed):
        statements.append(
            "Were the metric's direction reversed, each score alone would explain at least "
            f"{by_metric(domain, opposed)}."
        )
    return statements

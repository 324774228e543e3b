"""Audits: a score, and the table of what can be claimed about it."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from exactcone.checker.claims import (
    comparable,
    comparison,
    explained,
    improvement,
    index,
    monotone,
    optimality,
    repair,
    restrictions,
    vacuity,
    weighted_sum,
)
from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read
from exactcone.checker.scores.domain import Domain, SharedFrame
from exactcone.checker.scores.given import read_score
from exactcone.checker.scores.score import Score

# From a claim and its evidence to what they prove, in words.
Verify = Callable[[Any, Any, Audited], list[str]]

_FIRST: dict[str, Verify] = {
    "improvement": improvement.check_claim,
    "optimality": optimality.check_claim,
    "monotone": monotone.check_claim,
    "restrictions": restrictions.check_claim,
    "vacuous": vacuity.check_claim,
    "repair": repair.check_claim,
    "design": comparison.check_claim,
}
_SECOND: dict[str, Verify] = {
    "formula": weighted_sum.check_claim,
    "compared": comparable.check_compared,
    "comparable": comparable.check_comparable,
    "explained": explained.check_claim,
}
_THIRD: dict[str, Verify] = {"formulas": index.check_claim}
# By format version. A key can be in a certificate only by being here, with its verification.
CLAIMS = {1: _FIRST, 2: _FIRST | _SECOND} | dict.fromkeys((3, 4), _FIRST | _SECOND | _THIRD)
# Any other claim may be null, with null evidence, and then nothing is said about it.
_REQUIRED = ("monotone", "vacuous")
# The rules for these would be unsound with gaps.
_WITHOUT_GAPS = ("restrictions", "repair", "design", "comparable")


def check_audit(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``audit``."""
    table = CLAIMS[version]
    # The problem has an index just if its formulas are claimed.
    added = ["index"] if read.has(claims, "formulas") and claims["formulas"] is not None else []
    problem, (promise,) = read.optional(problem, version > 3, "promise")
    metrics, given, tolerance, *_ = read.fields(problem, "metrics", "score", "tolerance", *added)
    hull, structure, *_ = read.fields(evidence, "hull", "frame", *table)
    read.fields(claims, *table)
    metrics, (fills,) = read.optional(metrics, promise is not None, "fills")
    domain = Domain(metrics, hull, version, rows_suffice=True, gaps_allowed=True, fills=fills)
    without_gaps = (*_WITHOUT_GAPS, "explained" if fills is None else "optimality")
    tolerance = domain.tolerance(tolerance)
    score, columns, description = read_score(given, domain)
    frame = SharedFrame(structure, domain)
    share = None if promise is None else _promised_share(promise, claims, score, tolerance)
    audited = Audited(score, columns, tolerance, frame, {}, problem.get("index"), share)
    statements = [domain.describe(), description]
    for key, verify in table.items():
        if claims[key] is None and key not in _REQUIRED:
            read.absent(evidence[key])
        else:
            read.require(not domain.incomplete or key not in without_gaps, f"{key} needs no gaps")
            statements += verify(claims[key], evidence[key], audited)
            audited.proven[key] = claims[key]
    read.require(
        domain.incomplete or "restrictions" in audited.proven, "no restrictions are claimed"
    )
    audited.frame.check_used()
    return statements


def _promised_share(
    promise: Any, claims: Any, score: Score, tolerance: read.Rationals | None
) -> Fraction | int | None:
    """The share that a saved design promised, if any. The claims must settle all of its promise."""
    objective, share, names = read.fields(promise, "objective", "explain", "scores")
    read.require(score.published is None, "a design is made of weights")
    read.texts(names, len(score.weights))
    read.choice(objective, "improvement", "optimality", "both")
    for key in ("improvement", "optimality"):
        is_promised = objective in (key, "both")
        read.require(is_promised == (claims[key] is not None), "another objective is judged")
    if share is None:
        return None
    read.require(objective == "improvement" and tolerance is None, "a share stands alone")
    read.require(claims["explained"] is not None, "the shares are not claimed")
    return read.rationals([share])[0]

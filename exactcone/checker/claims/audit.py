"""Audits: a score, and the table of what can be claimed about it."""

from collections.abc import Callable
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
_WITHOUT_GAPS = ("restrictions", "repair", "design", "comparable", "explained")


def check_audit(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``audit``."""
    table = CLAIMS[version]
    # The problem has an index just if its formulas are claimed.
    added = ["index"] if read.has(claims, "formulas") and claims["formulas"] is not None else []
    metrics, given, tolerance, *_ = read.fields(problem, "metrics", "score", "tolerance", *added)
    hull, structure, *_ = read.fields(evidence, "hull", "frame", *table)
    read.fields(claims, *table)
    domain = Domain(metrics, hull, version, rows_suffice=True, gaps_allowed=True)
    tolerance = domain.tolerance(tolerance)
    score, columns, description = read_score(given, domain)
    frame = SharedFrame(structure, domain)
    audited = Audited(score, columns, tolerance, frame, {}, problem.get("index"))
    statements = [domain.describe(), description]
    for key, verify in table.items():
        if claims[key] is None and key not in _REQUIRED:
            read.absent(evidence[key])
        else:
            read.require(not domain.incomplete or key not in _WITHOUT_GAPS, f"{key} needs no gaps")
            statements += verify(claims[key], evidence[key], audited)
            audited.proven[key] = claims[key]
    read.require(
        domain.incomplete or "restrictions" in audited.proven, "no restrictions are claimed"
    )
    audited.frame.check_used()
    return statements

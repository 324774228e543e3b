"""Promises that hold only because they never apply."""

from typing import Any

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Inside
from exactcone.exact.vectors import coprime, negated, row_sum
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.domain import Score
from exactcone.scores.domains.regions import Support
from exactcone.scores.shapes import (
    ClaimDraft,
)


def vacuities(score: Score, *, improvement: bool, optimality: bool, monotone: bool = False) -> Json:
    """Each reason for which one of the promises that hold does so vacuously, with its evidence."""
    domain = score.domain
    found = _never_rises(score, "no_rise") if improvement else {}
    if optimality or monotone:
        found |= _never_rises(domain.metrics, "no_dominance")
    if optimality and (ascent := endless_ascent(score)) is not None:
        found["no_best"] = ascent
    return found


def _never_rises(score: Score, reason: str) -> Json:
    domain = score.domain
    if domain.kind.compares_rows:
        order = domain.order if score is domain.metrics else score.order
        return {reason: None} if order.best.all() else {}
    (answer,) = score.cone.decide([negated(coprime(row_sum(score.rows, domain.hull.rank)))])
    return {reason: sparse(answer.weights)} if isinstance(answer, Inside) else {}


def endless_ascent(score: Score) -> Any:
    """A direction in which the score rises for ever, so that no point is best; or None."""
    domain = score.domain
    if not domain.kind.has_faces or domain.has_table:
        return None
    found = domain.region.support(score.weights, frozenset())
    return None if isinstance(found, Support) else domain.region.evidence(found)


def draft_claim(question: Question) -> ClaimDraft[list[str], Json]:
    domain = question.domain
    # With gaps it is open which rows dominate, and without fills also whether a score can rise.
    reasons = vacuities(
        question.score,
        improvement=question.holds("improvement") and (domain.is_filled or not domain.incomplete),
        optimality=question.holds("optimality") and not domain.incomplete,
        monotone=question.holds("monotone") and not domain.incomplete,
    )
    return ClaimDraft(list(reasons), reasons)

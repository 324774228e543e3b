"""Monotonicity: while no metric falls, no score falls."""

from typing import Any

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Outside
from exactcone.exact.vectors import Row, dot
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.directions import readable
from exactcone.scores.domains.domain import Ruling, Score
from exactcone.scores.domains.regions import realised
from exactcone.scores.shapes import (
    ClaimDraft,
    VerdictClaim,
)


def judge_monotone(score: Score) -> Ruling:
    domain = score.domain
    if score.is_nonnegative and not score.published:
        return Ruling("holds")
    if domain.kind.compares_rows:
        if not (pairs := domain.order.violations(score.order)):
            return Ruling("holds")
        move = domain.move_between_rows(*pairs[0])
        return Ruling("fails", move.evidence, move)
    found = inside_metrics(score)
    if not isinstance(found, tuple):
        return Ruling("holds", found)
    t, y = found
    if domain.kind.has_faces:
        c = tuple(-x for x in score.weights[t])
        widest = domain.region.widest(c, domain.metrics.weights)
        move = domain.move_in_region(*realised(domain.region, widest, c))
    else:

        def works(y: Row) -> bool:
            return dot(y, score.rows[t]) < 0 and all(dot(y, z) >= 0 for z in domain.hull.rows)

        move = domain.move_along(readable(domain, y, works))
    return Ruling("fails", move.evidence, move)


def inside_metrics(score: Score) -> list[Json] | tuple[int, Row] | None:
    """Evidence that K_V ⊆ K_Z, or a score and a y with Zy ≥ 0 along which that score falls."""
    if score.is_nonnegative:
        return None
    evidence = []
    for t, answer in enumerate(score.domain.metrics.cone.decide(score.rows)):
        if isinstance(answer, Outside):
            return t, answer.separator
        evidence.append(sparse(answer.weights))
    return evidence


def draft_claim(question: Question) -> ClaimDraft[VerdictClaim, Any]:
    ruling = judge_monotone(question.score)
    return ClaimDraft(question.verdict(ruling), ruling.evidence)

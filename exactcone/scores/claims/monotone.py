"""Monotonicity: while no metric falls, no score falls."""

from typing import Any, NotRequired, TypedDict

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Outside
from exactcone.exact.vectors import Row, dot
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.directions import readable
from exactcone.scores.domains.domain import Ruling, Score
from exactcone.scores.domains.regions import realised
from exactcone.scores.shapes import (
    ClaimDraft,
    PairShape,
    VerdictClaim,
)


def _by_cones(score: Score) -> Ruling:
    domain = score.domain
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


class Involved(TypedDict):
    rows: list[int]
    count: int


class InversionsClaim(TypedDict):
    count: int
    complete: int
    min_shared: int | None
    worst: list[PairShape]
    involved: NotRequired[Involved]


class MonotoneClaim(VerdictClaim):
    inversions: NotRequired[InversionsClaim | None]


def draft_claim(question: Question) -> ClaimDraft[MonotoneClaim, Any]:
    if question.domain.kind.compares_rows:
        ruling, counts = _by_rows(question.score, question.min_shared)
    else:
        ruling, counts = _by_cones(question.score), None
    return ClaimDraft({**question.verdict(ruling), "inversions": counts}, ruling.evidence)


def _by_rows(score: Score, least: int | None) -> tuple[Ruling, InversionsClaim]:
    from exactcone.scores.claims.inversions import Inversions, inversions

    domain = score.domain
    if score.is_nonnegative and not score.published:
        certain = seen = Inversions(0, [], 0)
    else:
        certain = seen = inversions(domain.complete_order, score.order)
    least = (least or (domain.width + 1) // 2) if domain.incomplete else None
    if least:
        seen = inversions(domain.order, score.order, least)
    ruling = Ruling("undecided" if seen.possible else "holds")
    if certain.worst:
        move = domain.move_between_rows(*certain.worst[0])
        ruling = Ruling("fails", move.evidence, move)
    worst = [domain.pair_of_rows(*pair) for pair in seen.worst]
    claim: InversionsClaim = {
        "count": seen.total,
        "complete": certain.total,
        "min_shared": least,
        "worst": worst,
    }
    rows, count = seen.involved(domain.table.points)
    if rows:
        claim["involved"] = {"rows": rows, "count": count}
    return ruling, claim

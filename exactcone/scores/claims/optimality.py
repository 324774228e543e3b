"""Optimality: is every point that is best by the score Pareto-optimal in the metrics?"""

from typing import Any, TypedDict

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Outside, Program
from exactcone.exact.vectors import Row, coprime, dot, negated, row_sum
from exactcone.scores.claims.monotone import inside_metrics
from exactcone.scores.claims.question import Question
from exactcone.scores.claims.slackness import search_faces
from exactcone.scores.domains import ball
from exactcone.scores.domains.directions import readable
from exactcone.scores.domains.domain import Move, Ruling, Score
from exactcone.scores.shapes import (
    ClaimDraft,
    PairShape,
    VerdictClaim,
)


def judge_optimality(score: Score) -> Ruling:
    domain = score.domain
    if domain.kind.is_round:
        return ball.judge_optimality(score)
    if domain.kind.compares_rows:
        rows, order = misleading_rows(score), domain.complete_order
        if (beaten := next((row for row in rows if not order.best[row]), None)) is None:
            return Ruling("undecided" if rows else "holds")
        return _fails(domain.move_between_rows(beaten, order.dominator(beaten)))
    found = unrewarded(score)
    if not isinstance(found, tuple):
        return Ruling("holds", found)
    if domain.kind.has_faces:
        return search_faces(score)

    def works(y: Row) -> bool:
        metrics, scores = ([dot(y, row) for row in rows] for rows in (domain.hull.rows, score.rows))
        return (
            min(metrics) >= 0 and any(metrics) and (min(scores, default=0) < 0 or not any(scores))
        )

    return _fails(domain.move_along(readable(domain, found, works)))


def _fails(move: Move) -> Ruling:
    return Ruling("fails", {"pair": move.evidence, "best": None}, move)


def misleading_rows(score: Score) -> list[int]:
    """The rows that are best by the score and are dominated in the metrics, or with gaps may be."""
    unsure = score.domain.order.above != score.domain.complete_order.copies
    return list((score.order.best & unsure).nonzero()[0].tolist())


def unrewarded(score: Score) -> Row | Json:
    """A y for which Zy dominates in the metrics but not in the score, or evidence against one."""
    hull = score.domain.hull
    monotone = inside_metrics(score)
    if isinstance(monotone, tuple):
        return monotone[1]
    program = Program([*score.rows, *map(negated, hull.rows)], hull.rank, score.domain.run)
    (answer,) = program.decide([coprime(row_sum(hull.rows, hull.rank))])
    if isinstance(answer, Outside):
        return negated(answer.separator)
    return {"monotone": monotone, "strict": sparse(answer.weights)}


class BestCounts(TypedDict):
    pareto: int
    best: int
    dominated: list[PairShape]


class OptimalityClaim(VerdictClaim):
    counts: BestCounts | None


def draft_claim(question: Question) -> ClaimDraft[OptimalityClaim, Any] | None:
    if question.objective == "improvement" or question.domain.kind.one_way:
        return None
    score, domain = question.score, question.domain
    ruling = judge_optimality(score)
    counts: BestCounts | None = None
    if domain.kind.compares_rows and not domain.incomplete:
        rivals = ((row, domain.order.dominator(row)) for row in misleading_rows(score))
        counts = {
            "pareto": int(domain.order.best.sum()),
            "best": int(score.order.best.sum()),
            "dominated": [domain.pair_of_rows(*pair) for pair in rivals],
        }
    return ClaimDraft({**question.verdict(ruling), "counts": counts}, ruling.evidence)

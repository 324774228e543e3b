"""Improvement: how far each metric can fall while no score falls."""

from typing import Any, NamedTuple, NotRequired, TypedDict

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.numbers import Number, Vector, show
from exactcone.exact.programs import Inside, Outside
from exactcone.exact.vectors import Row, dot, negated, unit
from exactcone.scores.claims.question import Question
from exactcone.scores.domains import ball
from exactcone.scores.domains.directions import readable
from exactcone.scores.domains.domain import Move, Ruling, Score
from exactcone.scores.domains.regions import realised
from exactcone.scores.shapes import (
    ClaimDraft,
    PairShape,
    VerdictClaim,
)


class Fall(NamedTuple):
    """A metric's largest fall: None if unbounded, and on the ball its square.

    ``violation`` is a move that exceeds the metric's tolerance, if there is one.
    """

    value: Number | None
    evidence: Json
    violation: Move | None
    root: bool = False

    @property
    def claim(self) -> Any:
        if self.value is None:
            return "unbounded"
        return {"sqrt": show(self.value)} if self.root else show(self.value)


def worst_falls(score: Score, tolerance: Vector | None = None) -> list[Fall]:
    domain = score.domain
    allowed = tolerance or (0,) * domain.width
    falls = []
    if domain.kind.compares_rows:
        for (fall, pair), most in zip(score.order.worst_falls(domain.order), allowed, strict=True):
            move = domain.move_between_rows(*pair)
            falls.append(Fall(fall, {"pair": move.evidence}, move if fall > most else None))
        return falls
    for j, answer in enumerate(score.cone.decide(domain.hull.rows)):
        domain.run.report("worst falls", j, domain.width)
        falls.append(fall_in_set(score, j, answer, allowed[j]))
    return falls


def fall_in_set(score: Score, j: int, answer: Inside | Outside, allowed: Number) -> Fall:
    """On any domain but a table's rows. The ``answer`` says if the score's cone has the metric."""
    kind = score.domain.kind
    if isinstance(answer, Inside):
        return Fall(0, {"combination": sparse(answer.weights)}, None)
    if kind.scale_free:
        return _on_hull(score, j, answer.separator)
    return _on_ball(score, j, allowed) if kind.is_round else on_polyhedron(score, j, allowed)


def _on_hull(score: Score, j: int, separator: Row) -> Fall:
    domain = score.domain

    def works(y: Row) -> bool:
        return dot(y, domain.hull.rows[j]) < 0 and all(dot(y, row) >= 0 for row in score.rows)

    move = domain.move_along(readable(domain, separator, works))
    return Fall(None, {"pair": move.evidence}, move)


def _on_ball(score: Score, j: int, allowed: Number) -> Fall:
    b, residual = ball.shortest_residual(score.weights, j, score.domain.width)
    squared = 4 * residual[j]
    move = ball.diameter(residual, allowed) if squared > allowed**2 else None
    return Fall(squared, {"multipliers": sparse(b)}, move, root=True)


def on_polyhedron(score: Score, j: int, allowed: Number) -> Fall:
    domain, region = score.domain, score.domain.region
    c = negated(unit(j, domain.width))
    widest = region.widest(c, score.weights)
    move = domain.move_in_region(*realised(region, widest, c, allowed))
    if widest.gain is None:
        directions = [region.evidence(widest.start), region.evidence(widest.end)]
        return Fall(None, {"directions": directions}, move)
    evidence = {
        "pair": move.evidence,
        "multipliers": sparse(widest.multipliers),
        "range": [widest.bottom, widest.top],
    }
    return Fall(widest.gain, evidence, move if widest.gain > allowed else None)


def counterexample(falls: list[Fall]) -> Move | None:
    """The violation with the largest fall or, where falls are unbounded, the shortest one."""
    violating = [(fall.value, fall.violation) for fall in falls if fall.violation]
    if unbounded := [move for value, move in violating if value is None]:
        return min(unbounded, key=lambda move: sum(max(x, -x) for x in move.change))
    return max(violating, key=lambda each: each[0] or 0)[1] if violating else None


def improves(score: Score) -> bool:
    """Whether no metric can fall at all while no score falls."""
    domain = score.domain
    if domain.kind.compares_rows:
        return not score.order.violations(domain.order)
    return all(isinstance(answer, Inside) for answer in score.cone.decide(domain.hull.rows))


def exact_evidence(score: Score) -> list[Json] | None:
    """The evidence for a score that is known to have improvement: B ≥ 0 with Z = BV."""
    if score.domain.kind.compares_rows:
        return None
    return [sparse(each.weights) for each in score.cone.combinations(score.domain.hull.rows)]


class PairCounts(TypedDict):
    pairs: int
    violations: int
    falls: NotRequired[list[int]]


class ImprovementClaim(VerdictClaim):
    worst_falls: list[Any]
    counts: PairCounts | None


class ImprovementEvidence(TypedDict):
    pair: PairShape | None
    worst_falls: list[Json]


def draft_claim(question: Question) -> ClaimDraft[ImprovementClaim, ImprovementEvidence] | None:
    if question.objective == "optimality":
        return None
    score, domain, tolerance = question.score, question.domain, question.tolerance
    falls = worst_falls(score, tolerance)
    move = counterexample(falls)
    counts: PairCounts | None = None
    if domain.kind.compares_rows:
        counts = {
            "pairs": score.order.total,
            "violations": score.order.count_violations(domain.order, tolerance) if move else 0,
            "falls": score.order.count_falls(domain.order, tolerance)
            if move
            else [0] * domain.width,
        }
    status = "fails" if move else "holds"
    if (
        not move
        and domain.incomplete
        and not domain.is_filled
        and score.order.without(domain.incomplete).total < score.order.total
    ):
        status = "undecided"
    verdict = question.verdict(Ruling(status, None, move))
    return ClaimDraft(
        {**verdict, "worst_falls": [fall.claim for fall in falls], "counts": counts},
        {"pair": move.evidence if move else None, "worst_falls": [f.evidence for f in falls]},
    )

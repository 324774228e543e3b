"""Judging a given score: the table of claims, and the certificate that they make up."""

from collections.abc import Callable, Mapping
from typing import Any

from exactcone.exact.evidence import Draft, Json
from exactcone.exact.numbers import Column, Matrix, Number, Vector, rational, show_all
from exactcone.formulas.index import ScoredIndex
from exactcone.scores.claims import (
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
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.domains.problem import rows_as_text
from exactcone.scores.shapes import AuditProblem, ClaimDraft, GivenScore, PromiseShape

# Each function returns None where its claim is not made. It can use the claims above it.
CLAIMS: dict[str, Callable[[Question], ClaimDraft[Any, Any] | None]] = {
    "improvement": improvement.draft_claim,
    "optimality": optimality.draft_claim,
    "monotone": monotone.draft_claim,
    "restrictions": restrictions.draft_claim,
    "vacuous": vacuity.draft_claim,
    "repair": repair.draft_claim,
    "design": comparison.draft_claim,
    "formula": weighted_sum.draft_claim,
    "compared": comparable.draft_compared,
    "comparable": comparable.draft_comparable,
    "explained": explained.draft_claim,
    "formulas": index.draft_claim,
}


def draft_audit(
    domain: Domain,
    given: Matrix | Mapping[ScoreName, Column],
    objective: str,
    tolerance: Vector | None,
    *,
    repair: bool = True,
    min_shared: int | None = None,
    stated_weights: Vector | None = None,
    half_units: Mapping[str, Number] | None = None,
    scored_index: ScoredIndex | None = None,
    promise: PromiseShape | None = None,
) -> Draft:
    """Audit weights in the user's signs, or published columns by name."""
    stated: GivenScore
    if isinstance(given, Mapping):
        score = Score(domain, (), tuple(given.values()))
        stated = {
            "columns": [each.title for each in given],
            "values": rows_as_text(score.published),
        }
    else:
        score = Score(domain, tuple(map(domain.oriented, given)))
        stated = {"weights": [show_all(row) for row in given]}
        if domain.incomplete and not domain.is_filled:
            score = Score(domain, (), tuple(map(domain.rescaled, score.weights)))

    columns = tuple(stated.get("columns", ()))
    question = Question(
        score,
        columns,
        objective,
        tolerance,
        repair,
        min_shared,
        stated_weights,
        half_units or {},
        scored_index,
        rational(promise["explain"]) if promise and promise["explain"] else None,
    )
    claims: Json = dict.fromkeys(CLAIMS)
    evidence: Json = dict.fromkeys(CLAIMS)
    for key, draft_claim in CLAIMS.items():
        if drafted := draft_claim(question):
            claims[key], evidence[key] = drafted
            question.found[key] = drafted.claim
    evidence["hull"] = None if domain.kind.compares_rows else domain.hull.evidence
    evidence["frame"] = domain.frame_evidence([evidence["design"]] if claims["design"] else [])
    problem: AuditProblem = {
        "metrics": domain.problem,
        "score": stated,
        "tolerance": show_all(tolerance) if tolerance else None,
    }
    if scored_index:
        problem["index"] = scored_index.problem()
    if promise:
        problem["promise"] = promise
    return Draft("audit", problem, claims, evidence)

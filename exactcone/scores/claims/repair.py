"""The fewest metrics whose addition to a score makes improvement hold."""

from typing import Any, TypedDict

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.scores.claims.improvement import exact_evidence
from exactcone.scores.claims.question import Question
from exactcone.scores.design import selections
from exactcone.scores.design.tolerance import certified
from exactcone.scores.shapes import (
    ClaimDraft,
)


class RepairClaim(TypedDict):
    added: list[int]
    lower_bound: int


class RepairEvidence(TypedDict):
    improvement: Any
    lower_bound: Any


def draft_claim(question: Question) -> ClaimDraft[RepairClaim, RepairEvidence] | None:
    if not question.mendable or question.holds("improvement"):
        return None
    score, domain, tolerance = question.score, question.domain, question.tolerance
    patience = selections.patience_for(domain)
    proof: Any
    if domain.kind.compares_rows or tolerance:
        added, bound, proof = selections.additions(
            score, tolerance, domain.varying, patience=patience
        )
    else:
        k, hull = len(score.weights), domain.hull
        frame = find_frame(score.rows + hull.rows, hull.rank, domain.run)
        rows, bound, summands = smallest_subset(frame, domain.run, given=k, patience=patience)
        added, proof = [i - k for i in rows], {"frame": frame.evidence, "summands": summands}
    mended = score.with_metrics(added)
    within = tolerance and domain.kind.has_faces
    improvement = certified(mended, tolerance).evidence if within else exact_evidence(mended)
    return ClaimDraft(
        {"added": added, "lower_bound": bound}, {"improvement": improvement, "lower_bound": proof}
    )

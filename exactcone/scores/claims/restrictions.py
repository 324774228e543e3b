"""Whether a given score is a selection, and whether it is linear."""

from fractions import Fraction
from typing import TypedDict

from exactcone.exact.columns import Rows
from exactcone.exact.matrices import row_space
from exactcone.exact.shapes import (
    SpanEvidence,
)
from exactcone.scores.claims.question import Question
from exactcone.scores.shapes import (
    ClaimDraft,
)


class RestrictionsClaim(TypedDict):
    selection: bool
    monotone: bool
    linear: bool


def draft_claim(question: Question) -> ClaimDraft[RestrictionsClaim, SpanEvidence | None] | None:
    if question.domain.incomplete:
        return None
    score, monotone = question.score, question.holds("monotone")
    domain, d = score.domain, score.domain.width
    selection, linear, evidence = set(score.weights) <= set(domain.metrics.weights), True, None
    if score.published:
        columns = [*domain.table.columns, *score.published]
        rows = Rows(columns)
        space = row_space(rows, len(columns), len(rows))
        q = [column.denominator for column in columns]
        z = [[Fraction(x, each) for x in row] for row, each in zip(space.basis(), q, strict=True)]
        selection, linear = all(row in z[:d] for row in z[d:]), all(j < d for j in space.free)
        evidence = space.evidence(rows, q, len(rows))
    return ClaimDraft(
        {"selection": selection, "monotone": linear and monotone, "linear": linear}, evidence
    )

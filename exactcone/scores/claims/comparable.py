"""How many pairs of rows count, and how many of them no weights could reverse."""

from exactcone.scores.claims.question import Question
from exactcone.scores.shapes import ClaimDraft


def draft_compared(question: Question) -> ClaimDraft[int, None] | None:
    domain = question.domain
    return ClaimDraft(domain.pairing.total, None) if domain.kind.compares_rows else None


def draft_comparable(question: Question) -> ClaimDraft[int, None] | None:
    domain = question.domain
    if not domain.kind.compares_rows or domain.kind.one_way or domain.incomplete:
        return None
    return ClaimDraft(domain.order.total - int(domain.order.copies.sum()) // 2, None)

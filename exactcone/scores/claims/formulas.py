"""The formulas of the index that an audited score belongs to, each against its column."""

from exactcone.formulas.certificate import FormulaTest
from exactcone.scores.claims.question import Question
from exactcone.scores.shapes import ClaimDraft


def draft_claim(question: Question) -> ClaimDraft[list[FormulaTest | None], None] | None:
    if question.index is None:
        return None
    from exactcone.formulas.drafting import draft_tests

    table, formulas, _ = question.index.whole
    return ClaimDraft(draft_tests(table, formulas, question.domain.run), None)

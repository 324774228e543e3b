"""The formulas of the index that an audited score belongs to, each against its column."""

from exactcone.formulas.certificate import FormulaTest
from exactcone.scores.claims.question import Question
from exactcone.scores.shapes import ClaimDraft


def draft_claim(question: Question) -> ClaimDraft[list[FormulaTest | None], None] | None:
    if question.index is None:
        return None
    from exactcone.formulas.drafting import claims_of
    from exactcone.formulas.misfits import Recomputed

    table, formulas, _ = question.index.whole
    outcomes = Recomputed(table, formulas, run=question.domain.run).outcomes
    return ClaimDraft(claims_of(outcomes), None)

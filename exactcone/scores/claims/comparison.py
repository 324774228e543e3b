"""The smallest selection with improvement, for comparison with an audited score."""

from exactcone.scores.claims.question import Question
from exactcone.scores.design.designer import Designer
from exactcone.scores.design.selections import patience_for
from exactcone.scores.design.tolerance import ToleranceDesigner
from exactcone.scores.shapes import (
    DesignDraft,
)


def draft_claim(question: Question) -> DesignDraft | None:
    if not question.mendable:
        return None
    designer = Designer(question.domain, patience_for(question.domain))
    if question.tolerance:
        return ToleranceDesigner(designer, question.tolerance).design("selection")
    return designer.design("improvement", "selection")

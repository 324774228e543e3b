"""The claim ``explained``."""

from typing import Any

from exactcone.scores.claims.question import Question
from exactcone.scores.shapes import ClaimDraft


def draft_claim(question: Question) -> ClaimDraft[Any, Any] | None:
    return None

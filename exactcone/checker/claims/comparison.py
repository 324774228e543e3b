"""The smallest selection with improvement, for comparison with an audited score."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.design import check_design
from exactcone.checker.scores.words import formulas


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    with read.within("design"):
        domain = audited.score.domain
        rival, goal, found = check_design(
            claim, evidence, domain, audited.frame, ScoreConstraints(domain)
        )
        require(
            (goal.objective, goal.restriction, goal.tolerance)
            == ("improvement", "selection", audited.tolerance),
            "the design is not the one to compare with",
        )
    return [
        f"For comparison, another design {formulas(rival)}",
        *(f"For that design: {each}" for each in found),
    ]

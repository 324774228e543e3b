"""Whether the audited score is a weighted sum of the metrics."""

from typing import Any, cast

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.fits import check_formula
from exactcone.checker.scores.regions import Generated


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    require(len(audited.columns) == 1, "a formula is about one published score")
    score = audited.score
    with read.within("formula"):
        return check_formula(claim, evidence, score.domain, cast(Generated, score.published))

"""The reasons for which an audited promise holds only because it never applies."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core.reading import require
from exactcone.checker.scores.vacuity import check_vacuity, never_rises

_PROMISES = {"improvement": "no_rise", "optimality": "no_dominance", "monotone": "no_dominance"}


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    """From version 2, a table's list has every reason that bears on a promise which holds."""
    score, domain = audited.score, audited.score.domain
    statements = check_vacuity(claim, evidence, score)
    if domain.version > 1 and domain.kind.compares_rows and not domain.incomplete:
        held = {key for key in _PROMISES if audited.proven.get(key, {}).get("verdict") == "holds"}
        for reason in {_PROMISES[key] for key in held}.difference(claim):
            require(not never_rises(reason, score), "a promise holds vacuously, unsaid")
    return statements

"""The formulas of the index that an audited score belongs to, each against its column."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    from exactcone.checker.scores.indexed import read_index

    read.absent(evidence)
    with read.within("index"):
        index, _ = read_index(audited.index, audited.score, audited.columns)
        return index.check(claim)

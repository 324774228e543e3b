"""An audit's verdict on monotonicity, with its inversions."""

from typing import Any

from exactcone.checker.claims.audited import Audited, counterexample
from exactcone.checker.claims.inversions import check_inversions
from exactcone.checker.core import reading as read
from exactcone.checker.scores.monotone import check_monotone, check_not_monotone


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score, domain = audited.score, audited.score.domain
    keys = ["verdict", "counterexample", *["inversions"] * (domain.version > 1)]
    verdict, example, *inversions = read.fields(claim, *keys)
    verdict = read.choice(verdict, "holds", "fails", *["undecided"] * bool(domain.incomplete))
    if verdict == "fails":
        with read.within("monotonicity"):
            where = counterexample(example, check_not_monotone(evidence, score), domain)
        words = f"Monotonicity fails: {where} no metric falls, but a score falls."
    elif verdict == "holds":
        read.absent(example)
        check_monotone(evidence, score)
        words = "Monotonicity holds: if no metric falls, no score falls."
    else:
        read.absent(example)
        read.absent(evidence)
        words = "Nothing is claimed about monotonicity."
    return [words, *(line for each in inversions for line in check_inversions(each, score))]

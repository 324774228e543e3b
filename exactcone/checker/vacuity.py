"""Facts that make a promise hold only because it never applies."""

from collections.abc import Sequence
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import Row, negated
from exactcone.checker.audited import Audited
from exactcone.checker.domain import rises
from exactcone.checker.membership import check_combination, row_sum
from exactcone.checker.reading import require
from exactcone.checker.score import Score

_WORDS = {
    "no_rise": "No score can rise unless another falls.",
    "no_dominance": "No point dominates another in the metrics.",
    "no_best": "No point is Pareto-optimal for the score.",
}
_PROMISES = {"improvement": "no_rise", "optimality": "no_dominance", "monotone": "no_dominance"}


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    """From version 2, a table's list has every reason that bears on a promise which holds."""
    score, domain = audited.score, audited.score.domain
    statements = check_vacuity(claim, evidence, score)
    if domain.version > 1 and domain.kind.compares_rows and not domain.incomplete:
        held = {key for key in _PROMISES if audited.proven.get(key, {}).get("verdict") == "holds"}
        for reason in {_PROMISES[key] for key in held}.difference(claim):
            require(not _never_rises(reason, score), "a promise holds vacuously, unsaid")
    return statements


def _never_rises(reason: str, score: Score) -> bool:
    return all((score.order if reason == "no_rise" else score.domain.order).best)


def check_vacuity(claims: Any, evidence: Any, score: Score) -> list[str]:
    domain = score.domain
    with read.within("vacuity"):
        reasons = [read.choice(reason, *_WORDS) for reason in read.items(claims)]
        require(len(set(reasons)) == len(reasons), "a reason is repeated")
        for reason, proof in zip(reasons, read.fields(evidence, *reasons), strict=True):
            if reason == "no_best":
                ascent = score.along(domain.region.direction(proof))
                require(rises(ascent), "the score does not rise without end")
            elif domain.kind.compares_rows:
                read.absent(proof)
                require(not domain.incomplete, "gaps leave it open which rows dominate")
                require(_never_rises(reason, score), "one row dominates another")
            else:
                rows = score.rows if reason == "no_rise" else domain.hull.rows
                _check_balanced(proof, rows, domain.hull.span.rank)
        return [_WORDS[reason] for reason in reasons]


def _check_balanced(proof: Any, rows: Sequence[Row], width: int) -> None:
    """A strictly positive combination of the rows is zero, so none rises unless another falls."""
    check_combination(proof, negated(row_sum(rows, width)), rows)

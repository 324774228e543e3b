"""Facts that make a promise hold only because it never applies."""

from collections.abc import Sequence
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import Row, negated
from exactcone.checker.audited import Audited
from exactcone.checker.domain import Score, rises
from exactcone.checker.membership import check_combination, row_sum
from exactcone.checker.reading import require

_WORDS = {
    "no_rise": "No score can rise unless another falls.",
    "no_dominance": "No point dominates another in the metrics.",
    "no_best": "No point is Pareto-optimal for the score.",
}


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    return check_vacuity(claim, evidence, audited.score)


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
                order = score.order if reason == "no_rise" else domain.order
                require(all(order.best), "one row dominates another")
            else:
                rows = score.rows if reason == "no_rise" else domain.hull.rows
                _check_balanced(proof, rows, domain.hull.span.rank)
        return [_WORDS[reason] for reason in reasons]


def _check_balanced(proof: Any, rows: Sequence[Row], width: int) -> None:
    """A strictly positive combination of the rows is zero, so none rises unless another falls."""
    check_combination(proof, negated(row_sum(rows, width)), rows)

"""Facts that make a promise hold only because it never applies."""

from collections.abc import Sequence
from typing import Any

from exactcone.checker.cones.membership import check_combination, row_sum
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, negated
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import rises
from exactcone.checker.scores.score import Score

_WORDS = {
    "no_rise": "No score can rise unless another falls.",
    "no_dominance": "No point dominates another in the metrics.",
    "no_best": "No point is Pareto-optimal for the score.",
}


def never_rises(reason: str, score: Score) -> bool:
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
                is_known = not domain.incomplete or (domain.fills and reason == "no_rise")
                require(is_known, "gaps leave it open which rows dominate")
                require(never_rises(reason, score), "one row dominates another")
            else:
                rows = score.rows if reason == "no_rise" else domain.hull.rows
                _check_balanced(proof, rows, domain.hull.span.rank)
        return [_WORDS[reason] for reason in reasons]


def _check_balanced(proof: Any, rows: Sequence[Row], width: int) -> None:
    """A strictly positive combination of the rows is zero, so none rises unless another falls."""
    check_combination(proof, negated(row_sum(rows, width)), rows)

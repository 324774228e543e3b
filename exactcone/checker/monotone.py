"""Monotonicity: while no metric falls, no score falls."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.audited import Audited, counterexample
from exactcone.checker.domain import Move, Score
from exactcone.checker.membership import check_combinations
from exactcone.checker.reading import require


def check_monotone(evidence: Any, score: Score) -> None:
    domain = score.domain
    with read.within("monotonicity"):
        if domain.kind.compares_rows:
            read.absent(evidence)
            both = score.order.above_within(domain.table, [0] * domain.width)
            require(both == domain.order.above, "a score falls between two rows")
        elif evidence is None:
            require(score.is_nonnegative(), "a weight is negative")
        else:
            check_combinations(evidence, score.rows, domain.hull.rows)


def check_not_monotone(evidence: Any, score: Score) -> Move:
    move = score.domain.move(evidence)
    require(min(move.change) >= 0, "a metric falls in the counterexample")
    require(min(score.change(move), default=0) < 0, "no score falls in the counterexample")
    return move


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score = audited.score
    verdict, example = read.fields(claim, "verdict", "counterexample")
    if read.choice(verdict, "holds", "fails") == "holds":
        read.absent(example)
        check_monotone(evidence, score)
        return ["Monotonicity holds: if no metric falls, no score falls."]
    with read.within("monotonicity"):
        where = counterexample(example, check_not_monotone(evidence, score), score.domain)
    return [f"Monotonicity fails: {where} no metric falls, but a score falls."]

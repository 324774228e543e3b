"""Monotonicity: while no metric falls, no score falls."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.domain import Move, Score
from exactcone.checker.membership import check_combinations
from exactcone.checker.reading import require


def check_monotone(evidence: Any, score: Score) -> None:
    domain = score.domain
    with read.within("monotonicity"):
        if domain.kind == "finite":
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

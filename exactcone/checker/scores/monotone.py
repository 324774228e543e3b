"""Monotonicity: while no metric falls, no score falls."""

from typing import Any

from exactcone.checker.cones.membership import check_combinations
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import Move
from exactcone.checker.scores.score import Score


def check_monotone(evidence: Any, score: Score) -> None:
    domain = score.domain
    with read.within("monotonicity"):
        if domain.kind.compares_rows:
            read.absent(evidence)
            both = domain.order.total_with(score.order.conditions)
            require(both == domain.order.total, "a score falls between two rows")
        elif evidence is None:
            require(score.is_nonnegative(), "a weight is negative")
        else:
            check_combinations(evidence, score.rows, domain.hull.rows)


def check_not_monotone(evidence: Any, score: Score) -> Move:
    move = score.domain.move(evidence)
    require(score.domain.incomplete.isdisjoint(move.rows), "a row of the counterexample has a gap")
    require(min(move.change) >= 0, "a metric falls in the counterexample")
    require(min(score.change(move), default=0) < 0, "no score falls in the counterexample")
    return move

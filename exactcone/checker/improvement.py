"""Improvement: while no score falls, no metric falls, or none by more than its tolerance."""

from fractions import Fraction
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import mixture
from exactcone.checker.domain import Move, Score
from exactcone.checker.membership import check_combinations
from exactcone.checker.reading import Rationals, require
from exactcone.checker.regions import check_range


def check_improvement(evidence: Any, score: Score, tolerance: Rationals | None) -> Rationals:
    """For each metric a bound on its fall, within the tolerance."""
    domain = score.domain
    allowed = tolerance or [0] * domain.width
    with read.within("improvement"):
        if domain.kind == "finite":
            read.absent(evidence)
            check_table_falls(score, allowed)
            return allowed
        if tolerance is None:
            check_combinations(evidence, domain.hull.rows, score.rows)
            return allowed
        falls = []
        for j, each in enumerate(read.items(evidence, domain.width)):
            multipliers, proof = read.fields(each, "multipliers", "range")
            falls.append(check_fall_bound(multipliers, proof, score, j))
        require(
            all(fall <= most for fall, most in zip(falls, allowed, strict=True)),
            "a metric may fall by more than its tolerance",
        )
        return falls


def check_table_falls(score: Score, falls: Rationals) -> None:
    within = score.order.above_within(score.domain.table, falls)
    require(within == score.order.above, "a metric falls further between two rows")


def residual(multipliers: Any, score: Score, metric: int) -> Rationals:
    """The metric less a nonnegative combination b of the scores: the row e_j − bA."""
    b = read.sparse(multipliers, len(score.weights))
    require(all(x > 0 for x in b.values()), "a multiplier is negative")
    unit = [int(j == metric) for j in range(score.domain.width)]
    return mixture([(1, unit), *((-x, score.weights[i]) for i, x in b.items())], len(unit))


def check_fall_bound(multipliers: Any, proof: Any, score: Score, metric: int) -> Fraction | int:
    """While no score falls, a metric falls by no more than its residual varies."""
    return check_range(score.domain.region, proof, residual(multipliers, score, metric))


def check_violation(evidence: Any, score: Score, tolerance: Rationals | None) -> Move:
    """A move on which no score falls, but a metric falls by more than its tolerance."""
    move = score.domain.move(evidence)
    require(min(score.change(move), default=0) >= 0, "a score falls in the counterexample")
    require(exceeds(move.change, tolerance), "no metric falls too far in the counterexample")
    return move


def exceeds(change: Rationals, tolerance: Rationals | None) -> bool:
    return any(x < -most for x, most in zip(change, tolerance or [0] * len(change), strict=True))

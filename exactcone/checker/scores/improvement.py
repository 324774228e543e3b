"""Improvement: while no score falls, no metric falls, or none by more than its tolerance."""

from typing import Any

from exactcone.checker.cones.membership import check_combinations
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Move
from exactcone.checker.scores.falls import check_fall_bound, check_table_falls
from exactcone.checker.scores.score import Score


def check_improvement(evidence: Any, score: Score, tolerance: Rationals | None) -> Rationals:
    """For each metric a bound on its fall, within the tolerance."""
    domain = score.domain
    allowed = tolerance or [0] * domain.width
    with read.within("improvement"):
        if domain.kind.compares_rows:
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


def check_violation(evidence: Any, score: Score, tolerance: Rationals | None) -> Move:
    """A move on which no score falls, but a metric falls by more than its tolerance."""
    move = score.domain.move(evidence)
    require(min(score.change(move), default=0) >= 0, "a score falls in the counterexample")
    require(exceeds(move.change, tolerance), "no metric falls too far in the counterexample")
    return move


def exceeds(change: Rationals, tolerance: Rationals | None) -> bool:
    return any(x < -most for x, most in zip(change, tolerance or [0] * len(change), strict=True))

"""The largest fall of each metric that is possible while no score falls."""

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from operator import sub
from typing import Any

from exactcone.checker.cones.membership import check_combination
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, dot, mixture
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.regions import check_range
from exactcone.checker.scores.score import Score


@dataclass(frozen=True)
class Fall:
    """A fall of ``value``, or of its irrational square root if ``root``; None is unbounded."""

    value: Fraction | int | None
    root: bool = False

    def within(self, tolerance: Fraction | int) -> bool:
        return self.value is not None and self.value <= (tolerance**2 if self.root else tolerance)

    def __str__(self) -> str:
        if self.value is None:
            return "unbounded"
        return f"sqrt({show(self.value)})" if self.root else show(self.value)


def _square_root(square: Fraction | int) -> Fall:
    """A rational root is held as that rational, so that falls compare by value."""
    require(square >= 0, "a square root of a negative number")
    root = Fraction(isqrt(square.numerator), isqrt(square.denominator))
    return Fall(root) if root**2 == square else Fall(square, root=True)


def _read_fall(claim: Any) -> Fall:
    if claim == "unbounded":
        return Fall(None)
    if read.has(claim, "sqrt"):
        return _square_root(read.rationals(read.fields(claim, "sqrt"))[0])
    return Fall(read.rationals([claim])[0])


def check_falls(claims: Any, evidence: Any, score: Score) -> list[Fall]:
    """The claimed falls are the largest: each is attained, and none is exceeded."""
    domain = score.domain
    with read.within("worst falls"):
        falls = [_read_fall(claim) for claim in read.items(claims, domain.width)]
        evidence = read.items(evidence, domain.width)
        if domain.kind.compares_rows:
            proven = _on_table(evidence, score)
        else:
            proven = [_fall(each, score, j) for j, each in enumerate(evidence)]
        require(falls == proven, "a claimed fall is not the proven one")
        if domain.kind.compares_rows:
            check_table_falls(score, [fall.value or 0 for fall in falls])
        return falls


def _on_table(evidence: list[Any], score: Score) -> list[Fall]:
    """The metrics of a wide table share few pairs, and each pair is examined once."""
    metrics_of: dict[tuple[int, ...], list[int]] = {}
    for j, each in enumerate(evidence):
        ends = read.fields(read.fields(each, "pair")[0], "from", "to")
        metrics_of.setdefault(tuple(map(read.count, ends)), []).append(j)
    falls: dict[int, Fall] = {}
    for (start, end), metrics in metrics_of.items():
        change = _allowed_change({"from": start, "to": end}, score)
        falls.update((j, Fall(-change[j])) for j in metrics)
    return [falls[j] for j in range(len(evidence))]


def _fall(evidence: Any, score: Score, j: int) -> Fall:
    domain = score.domain
    if read.has(evidence, "combination"):
        (combination,) = read.fields(evidence, "combination")
        check_combination(combination, domain.hull.rows[j], score.rows)
        return Fall(0)
    if domain.kind.scale_free:
        (pair,) = read.fields(evidence, "pair")
        require(_allowed_change(pair, score)[j] < 0, "the metric does not fall")
        return Fall(None)
    if domain.kind.is_round:
        return _on_ball(evidence, score, j)
    if read.has(evidence, "directions"):
        start, end = read.items(read.fields(evidence, "directions")[0], 2)
        change = list(map(sub, domain.region.direction(end), domain.region.direction(start)))
        _check_no_score_falls(score.along(change))
        require(change[j] < 0, "the metric does not fall along the directions")
        return Fall(None)
    pair, multipliers, proof = read.fields(evidence, "pair", "multipliers", "range")
    fall = -_allowed_change(pair, score)[j]
    require(fall == check_fall_bound(multipliers, proof, score, j), "the bound is not attained")
    return Fall(fall)


def _allowed_change(pair: Any, score: Score) -> Rationals:
    move = score.domain.move(pair)
    _check_no_score_falls(score.change(move))
    return move.change


def _check_no_score_falls(change: Rationals) -> None:
    require(min(change, default=0) >= 0, "a score falls")


def _on_ball(evidence: Any, score: Score, j: int) -> Fall:
    """The residual ρ bounds the fall by 2|ρ|, and the diameter from ρ/|ρ| attains that.

    On the ball, the rows of V are positive multiples of the score's own.
    """
    rho, scale = cleared(residual(read.fields(evidence, "multipliers")[0], score, j))
    _check_no_score_falls([-dot(row, rho) for row in score.rows])
    require(scale * rho[j] == dot(rho, rho), "the bound is not attained on the ball")
    return _square_root(Fraction(4 * rho[j], scale))


def check_table_falls(score: Score, falls: Rationals) -> None:
    # A metric that is itself one of the scores cannot fall while no score does.
    own = set(score.order.conditions)
    if others := [each for each in score.domain.within(falls) if each not in own]:
        within = score.order.total_with(others)
        require(within == score.order.total, "a metric falls further between two rows")


def residual(multipliers: Any, score: Score, metric: int) -> Rationals:
    """The metric less a nonnegative combination b of the scores: the row e_j − bA."""
    b = read.sparse(multipliers, len(score.weights))
    require(all(x > 0 for x in b.values()), "a multiplier is negative")
    unit = [int(j == metric) for j in range(score.domain.width)]
    return mixture([(1, unit), *((-x, score.weights[i]) for i, x in b.items())], len(unit))


def check_fall_bound(multipliers: Any, proof: Any, score: Score, metric: int) -> Fraction | int:
    """While no score falls, a metric falls by no more than its residual varies."""
    return check_range(score.domain.region, proof, residual(multipliers, score, metric))

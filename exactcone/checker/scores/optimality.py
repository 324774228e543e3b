"""Optimality: every point that is Pareto-optimal for the score is so for the metrics."""

from typing import Any

from exactcone.checker.cones.membership import check_combination, row_sum
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import dot, mixture, negated, primitive
from exactcone.checker.core.branching import leaves
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.domain import Move, rises
from exactcone.checker.scores.monotone import check_monotone
from exactcone.checker.scores.score import Score


def check_optimality(evidence: Any, score: Score) -> None:
    domain = score.domain
    with read.within("optimality"):
        require(not domain.kind.one_way, "no row is best on moves")
        if domain.kind.compares_rows:
            read.absent(evidence)
            require(not misleading_rows(score), "a best row is dominated")
        elif domain.kind.is_round:
            read.absent(evidence)
            require(rises([x for row in score.weights for x in row]), "A is zero or not ≥ 0")
        elif read.has(evidence, "tree"):
            _check_slackness(read.fields(evidence, "tree")[0], score)
        else:
            # Monotone, and some sum of scores is a strictly positive sum of the metrics: so
            # whatever dominates in the metrics dominates in the score.
            monotone, strict = read.fields(evidence, "monotone", "strict")
            check_monotone(monotone, score)
            hull = domain.hull
            rows = [*score.rows, *map(negated, hull.rows)]
            check_combination(strict, row_sum(hull.rows, hull.span.rank), rows)


def misleading_rows(score: Score) -> list[int]:
    """The rows that are best by the score and are dominated in the metrics, or with gaps may be."""
    domain = score.domain
    above = domain.order.pairs.above(domain.order.conditions)
    copies = domain.complete_pairs.copies(domain.order.conditions)
    return [i for i, best in enumerate(score.order.best) if best and above[i] != copies[i]]


def _positive(value: Any, length: int) -> Rationals:
    weights = read.rationals(value, length)
    require(min(weights, default=1) > 0, "a weight is not positive")
    return weights


def _check_slackness(tree: Any, score: Score) -> None:
    """A best point maximises a positive sum of the scores, so it has multipliers.

    For each inequality its multiplier is zero (first case) or it is tight (second case).
    """
    region = score.domain.region
    for leaf, waived, tight in leaves(tree, region.size):
        if read.has(leaf, "ascent"):
            direction = region.direction(read.fields(leaf, "ascent")[0], waived)
            require(rises(score.along(direction)), "the score does not rise along an ascent")
        elif read.has(leaf, "empty"):
            region.check_empty(read.fields(leaf, "empty")[0], tight)
        else:
            weights, top, bottom = read.fields(leaf, "weights", "top", "bottom")
            mu = _positive(weights, region.width)
            gain = region.bound(top, mu) + region.bound(bottom, [-x for x in mu], tight)
            require(gain <= 0, "a face is not shown to be Pareto-optimal")


def check_not_optimal(evidence: Any, score: Score) -> Move:
    """A move from a point that is best by the score to one that dominates it."""
    domain = score.domain
    require(not domain.kind.one_way, "no row is best on moves")
    pair, best = read.fields(evidence, "pair", "best")
    move = _ball_directions(pair, domain.width) if domain.kind.is_round else domain.move(pair)
    require(rises(move.change), "the second point does not dominate the first")
    require(domain.incomplete.isdisjoint(move.rows), "a row of the counterexample has a gap")
    if domain.kind.scale_free or domain.kind.compares_rows:
        read.absent(best)
        is_best = score.order.is_best(move.rows[0]) if move.rows else not rises(score.change(move))
        require(is_best, "the first point is not best by the score")
        return move
    weights, proof = read.fields(best, "weights", "bound")
    total = mixture(
        zip(_positive(weights, len(score.weights)), score.weights, strict=True), domain.width
    )
    if domain.kind.is_round:
        read.absent(proof)
        is_best = not any(total) or primitive(total) == primitive(move.start)
    else:
        is_best = domain.region.bound(proof, total) == dot(total, move.start)
    require(is_best, "the first point does not maximise the weighted scores")
    return move


def _ball_directions(pair: Any, width: int) -> Move:
    """Two vectors that are points of the ball once divided by the length of the first."""
    start, end = (read.rationals(each, width) for each in read.fields(pair, "from", "to"))
    require(dot(end, end) <= dot(start, start), "the second point is outside the ball")
    return Move(start, end)

"""Improvement: while no score falls, no metric falls, or none by more than its tolerance."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.audited import Audited, counterexample
from exactcone.checker.domain import Move, Score
from exactcone.checker.falls import Fall, check_fall_bound, check_falls, check_table_falls
from exactcone.checker.membership import check_combinations
from exactcone.checker.notation import counted
from exactcone.checker.reading import Rationals, require
from exactcone.checker.words import IMPROVEMENT, by_metric, within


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


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    with read.within("improvement"):
        return _verdict(claim, evidence, audited.score, audited.tolerance)


def _verdict(claim: Any, evidence: Any, score: Score, tolerance: Rationals | None) -> list[str]:
    domain = score.domain
    verdict, example, claimed, counts = read.fields(
        claim, "verdict", "counterexample", "worst_falls", "counts"
    )
    pair, proofs = read.fields(evidence, "pair", "worst_falls")
    falls = check_falls(claimed, proofs, score)
    allowed = tolerance or [0] * domain.width
    slack, further = within(domain, tolerance), " by more" if tolerance else ""
    if read.choice(verdict, "holds", "fails") == "holds":
        read.absent(example)
        read.absent(pair)
        require(all(map(Fall.within, falls, allowed)), "a metric falls too far")
        statements = [f"Improvement{slack} holds: {IMPROVEMENT}{further}."]
    else:
        where = counterexample(example, check_violation(pair, score, tolerance), domain)
        statements = [
            f"Improvement{slack} fails: {where} no score falls, but a metric falls{further}."
        ]
    statements.append(f"While no score falls, the largest fall is {by_metric(domain, falls)}.")
    if not domain.kind.compares_rows:
        read.absent(counts)
        return statements
    above = sum(score.order.above)
    proven = [
        above - domain.table.points,
        above - sum(score.order.above_within(domain.table, allowed)),
    ]
    stated = [read.count(each) for each in read.fields(counts, "pairs", "violations")]
    require(stated == proven, "the counts of pairs are wrong")
    pairs = counted(proven[0], "ordered pair")
    return [
        *statements,
        f"No score falls in {pairs} of rows; improvement{slack} fails in {proven[1]:,}.",
    ]

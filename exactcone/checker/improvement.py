"""Improvement: while no score falls, no metric falls, or none by more than its tolerance."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.audited import Audited, counterexample
from exactcone.checker.domain import Move
from exactcone.checker.falls import Fall, check_fall_bound, check_falls, check_table_falls
from exactcone.checker.membership import check_combinations
from exactcone.checker.notation import counted
from exactcone.checker.pairs import Order
from exactcone.checker.reading import Rationals, require
from exactcone.checker.score import Score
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
    verdict = read.choice(verdict, "holds", "fails", *["undecided"] * bool(domain.incomplete))
    if verdict != "fails":
        read.absent(example)
        read.absent(pair)
        require(all(map(Fall.within, falls, allowed)), "a metric falls too far")
        statements = [f"Nothing is claimed about improvement{slack}."]
        if verdict == "holds":
            if domain.incomplete:
                complete = Order(domain.complete_pairs, score.order.conditions)
                require(complete.total == score.order.total, "a gap may hide a fall")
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
    return [*statements, *_counts(counts, score, allowed, slack)]


def _counts(claim: Any, score: Score, allowed: Rationals, slack: str) -> list[str]:
    domain, total = score.domain, score.order.total
    keys = ["pairs", "violations", *["falls"] * (domain.version > 1)]
    pairs, violations, *by_metrics = read.fields(claim, *keys)
    within = domain.within(allowed)
    kept = Order(score.order.pairs, within).total_with(score.order.conditions)
    stated = [read.count(pairs), read.count(violations)]
    require(stated == [total, total - kept], "the counts of pairs are wrong")
    statements = [
        f"No score falls in {counted(total, 'ordered pair')} of rows; improvement{slack} fails in "
        f"{violations:,}."
    ]
    for falls in by_metrics:
        totals = score.order.pairs.totals(score.order.conditions, [[each] for each in within])
        falls = [read.count(each) for each in read.items(falls)]
        require(falls == [total - each for each in totals], "the counts of falls are wrong")
        statements.append(f"Of these, it fails in {by_metric(domain, falls)}.")
    return statements

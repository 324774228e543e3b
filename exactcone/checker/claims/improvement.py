"""An audit's verdict on improvement, with the worst falls and the counts of pairs."""

from typing import Any

from exactcone.checker.claims.audited import Audited, counterexample
from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.falls import Fall, check_falls
from exactcone.checker.scores.improvement import check_violation
from exactcone.checker.scores.pairs import Order
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import IMPROVEMENT, by_metric, within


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
            if domain.incomplete and not domain.fills:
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

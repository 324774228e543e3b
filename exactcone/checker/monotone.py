"""Monotonicity: while no metric falls, no score falls."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.audited import Audited, counterexample
from exactcone.checker.domain import Move
from exactcone.checker.inversions import check_inversions
from exactcone.checker.membership import check_combinations
from exactcone.checker.reading import require
from exactcone.checker.score import Score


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


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score, domain = audited.score, audited.score.domain
    keys = ["verdict", "counterexample", *["inversions"] * (domain.version > 1)]
    verdict, example, *inversions = read.fields(claim, *keys)
    verdict = read.choice(verdict, "holds", "fails", *["undecided"] * bool(domain.incomplete))
    if verdict == "fails":
        with read.within("monotonicity"):
            where = counterexample(example, check_not_monotone(evidence, score), domain)
        words = f"Monotonicity fails: {where} no metric falls, but a score falls."
    elif verdict == "holds":
        read.absent(example)
        check_monotone(evidence, score)
        words = "Monotonicity holds: if no metric falls, no score falls."
    else:
        read.absent(example)
        read.absent(evidence)
        words = "Nothing is claimed about monotonicity."
    return [words, *(line for each in inversions for line in check_inversions(each, score))]

"""Designs: a score meets its objective under its restriction, and how small one can be."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.best import check_best
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.domain import Domain, SharedFrame
from exactcone.checker.scores.explaining import Aim, check_share_bound, check_shares
from exactcone.checker.scores.falls import Fall, check_falls
from exactcone.checker.scores.impossible import check_impossible
from exactcone.checker.scores.improvement import check_improvement
from exactcone.checker.scores.minimality import Goal, check_lower_bound
from exactcone.checker.scores.optimality import check_optimality
from exactcone.checker.scores.scatter import Scatter
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.vacuity import check_vacuity
from exactcone.checker.scores.words import IMPROVEMENT, OPTIMALITY, by_metric, formulas, within

# The lists that a certificate's claims and evidence may have from version 4.
_EXTRAS = ("neighbours", "impossible")


def check_designs(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``design``."""
    problem, (fills, stated) = read.optional(problem, version > 3, "fills", "constraints")
    claims, extra_claims = read.optional(claims, version > 3, *_EXTRAS)
    evidence, extra_proofs = read.optional(evidence, version > 3, *_EXTRAS)
    hull, structure, proofs = read.fields(evidence, "hull", "frame", "designs")
    dimension, designs = read.fields(claims, "dimension", "designs")
    domain = Domain(problem, hull, version, fills=fills)
    _check_medians(domain)
    constraints = ScoreConstraints(domain) if stated is None else ScoreConstraints(domain, stated)
    require(read.count(dimension) == domain.hull.span.rank, "the claimed dimension is wrong")
    frame, scatter = SharedFrame(structure, domain), cache(lambda: Scatter.of(domain))
    neighbours, impossible = map(_paired, extra_claims, extra_proofs)
    designs = _paired(read.items(designs), proofs)
    require(designs or impossible, "there is no design")

    statements = [domain.describe(), *constraints.describe()]
    titles = [f"Design {i + 1}" for i in range(len(designs))]
    titles = ["The design"] if len(designs) == 1 else titles
    titles += ["For comparison, another design"] * len(neighbours)
    for i, (claim, proof) in enumerate([*designs, *neighbours]):
        with read.within(f"design {i + 1}"):
            score, found = _check_one(claim, proof, domain, frame, constraints, scatter)
        aim = claim.get("objective", "explained shares")
        statements += [f"{titles[i]} ({aim}, {claim['restriction']}) {formulas(score)}", *found]
    for claim, proof in impossible:
        with read.within("impossible design"):
            statements.append(check_impossible(claim, proof, domain, constraints, scatter))
    frame.check_used()
    return statements


def _paired(claims: Any, proofs: Any) -> list[tuple[Any, Any]]:
    """Each of a list of claims with its evidence. Both lists may be left out."""
    if claims is None:
        read.absent(proofs)
        return []
    return list(zip(claims, read.items(proofs, len(read.items(claims))), strict=True))


def _check_medians(domain: Domain) -> None:
    for j, fill in enumerate(domain.fills or ()):
        column, gaps = domain.table.columns[j], domain.gaps[j]
        values = sorted(x for i, x in enumerate(column) if i not in gaps)
        require(values, "no row has a metric")
        twice = values[len(values) // 2] + values[(len(values) - 1) // 2]
        require(fill == Fraction(twice, 2 * domain.table.denominators[j]), "a fill is no median")


def _check_one(
    claim: Any,
    proof: Any,
    domain: Domain,
    frame: SharedFrame,
    constraints: ScoreConstraints,
    scatter: Callable[[], Scatter],
) -> tuple[Score, list[str]]:
    """A design with either kind of promise, and any claim that it is the best of its size."""
    claim, (best,) = read.optional(claim, domain.version > 3, "best")
    proof, (why,) = read.optional(proof, best is not None, "best")
    goal: Aim | Goal
    if domain.version > 1 and read.has(claim, "explain"):
        score, goal, found = _check_explaining(claim, proof, domain, frame, constraints, scatter())
    else:
        keys = "negative_weights", "nonnegative_bound"
        claim, (signed, bound) = read.optional(claim, domain.version > 3, *keys)
        proof, (reason,) = read.optional(proof, bound is not None, "nonnegative_bound")
        signed = signed is not None and read.flag(signed)
        score, goal, found = check_design(claim, proof, domain, frame, constraints, signed=signed)
        goal = replace(goal, nonnegative=goal.restriction == "monotone" and not signed)
        if bound is not None:
            require(goal.nonnegative, "this bound is for monotone scores with no negative weight")
            found.append(_check_bound(reason, score, goal, bound))
    constraints.check_obeyed(score)
    return score, found if best is None else [*found, *check_best(best, why, score, goal)]


def check_design(
    claim: Any,
    evidence: Any,
    domain: Domain,
    frame: SharedFrame,
    constraints: ScoreConstraints,
    *,
    signed: bool = False,
) -> tuple[Score, Goal, list[str]]:
    """If it is ``signed``, a monotone score may have negative weights."""
    objective, restriction, tolerance, weights, most, bound, vacuous = read.fields(
        claim,
        "objective",
        "restriction",
        "tolerance",
        "weights",
        "max_drop",
        "lower_bound",
        "vacuous",
    )
    improvement, optimality, lower_bound, vacuity = read.fields(
        evidence, "improvement", "optimality", "lower_bound", "vacuous"
    )
    goal = Goal(
        domain,
        read.choice(objective, "improvement", "optimality", "both"),
        restriction,
        domain.tolerance(tolerance),
        frame,
        constraints,
    )
    require(objective == "improvement" or not domain.incomplete, "gaps leave optimality open")
    score = _read_score(weights, "linear" if signed else restriction, domain)

    statements = [_check_monotone_on_rows(score, restriction)] if signed else []
    if goal.tolerance is not None:
        require(objective == "improvement", "a tolerance applies to improvement alone")
        falls = _check_fall_bounds(most, improvement, score, goal.tolerance)
        statements.append(
            f"Improvement holds within {by_metric(domain, falls)}: {IMPROVEMENT} by more."
        )
    else:
        read.absent(most)
        if objective == "optimality":
            read.absent(improvement)
        else:
            check_improvement(improvement, score, None)
            statements.append(f"Improvement holds: {IMPROVEMENT}.")
    if objective == "improvement":
        read.absent(optimality)
    else:
        check_optimality(optimality, score)
        statements.append(f"Optimality holds: {OPTIMALITY}.")
    statements += check_vacuity(vacuous, vacuity, score)
    if domain.version > 1 and domain.kind.compares_rows:
        if objective != "optimality" and "no_rise" not in vacuous:
            require(not all(score.order.best), "improvement holds vacuously, unsaid")
        if objective != "improvement" and "no_dominance" not in vacuous:
            require(not all(domain.order.best), "optimality holds vacuously, unsaid")

    return score, goal, [*statements, _check_bound(lower_bound, score, goal, bound)]


def _check_monotone_on_rows(score: Score, restriction: Any) -> str:
    domain = score.domain
    require(restriction == "monotone", "only a monotone design is allowed negative weights")
    require(domain.kind.compares_rows, "negative weights need a table's rows")
    metrics = Score(domain, []).with_metrics(range(domain.width)).order
    kept = metrics.total_with(score.order.conditions)
    require(kept == metrics.total, "a score falls between two rows although no metric does")
    words = "Weights may be negative, but between two rows no score falls unless a metric does"
    return words + (", with each gap counted as in the scores." if domain.incomplete else ".")


def _check_bound(evidence: Any, score: Score, goal: Goal, bound: Any) -> str:
    check_lower_bound(evidence, goal, read.count(bound))
    rivals = f"{goal.rivals} for {goal.objective}{within(goal.domain, goal.tolerance)}"
    opening = "Without negative weights: " if goal.nonnegative else ""
    return opening + _minimality(score, rivals, bound)


def _check_explaining(
    claim: Any,
    evidence: Any,
    domain: Domain,
    frame: SharedFrame,
    constraints: ScoreConstraints,
    scatter: Scatter,
) -> tuple[Score, Aim, list[str]]:
    restriction, share, weights, shares, bound = read.fields(
        claim, "restriction", "explain", "weights", "explained", "lower_bound"
    )
    multipliers, lower_bound = read.fields(evidence, "explained", "lower_bound")
    score = _read_score(weights, restriction, domain)
    aim = Aim(domain, scatter, restriction, read.rationals([share])[0], frame, constraints)
    statements = check_shares(shares, multipliers, score, aim)
    rivals = check_share_bound(lower_bound, aim, read.count(bound))
    return score, aim, [*statements, _minimality(score, rivals, bound)]


def _read_score(weights: Any, restriction: Any, domain: Domain) -> Score:
    restriction = read.choice(restriction, "selection", "monotone", "linear")
    score = Score(domain, [domain.oriented(row) for row in read.items(weights)])
    require(score.weights or not domain.varying, "the score has no row")
    require(restriction != "selection" or score.is_selection(), "the score is no selection")
    require(restriction != "monotone" or score.is_nonnegative(), "a weight is negative")
    return score


def _minimality(score: Score, rivals: str, bound: int) -> str:
    verdict = "It is minimal" if bound == len(score.weights) else "Minimality is not proven"
    return f"{verdict}: every {rivals} has at least {counted(bound, 'score')}."


def _check_fall_bounds(claim: Any, evidence: Any, score: Score, tolerance: Rationals) -> Rationals:
    most = read.rationals(claim, score.domain.width)
    if score.domain.kind.compares_rows:
        falls = check_falls(claim, evidence, score)
        require(all(map(Fall.within, falls, tolerance)), "a fall is too large")
    else:
        require(most == check_improvement(evidence, score, tolerance), "a claimed fall is wrong")
    return most

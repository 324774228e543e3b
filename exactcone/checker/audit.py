"""Audits: the verdicts on a given score, how badly it fails, and how to mend it."""

from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.design import SharedFrame, check_design
from exactcone.checker.domain import Domain, Move, Score, read_table, rises
from exactcone.checker.falls import Fall, check_falls
from exactcone.checker.improvement import check_violation
from exactcone.checker.monotone import check_monotone, check_not_monotone
from exactcone.checker.notation import counted
from exactcone.checker.optimality import check_not_optimal, check_optimality, misleading_rows
from exactcone.checker.reading import Rationals, require
from exactcone.checker.repair import check_repair
from exactcone.checker.restrictions import check_restrictions
from exactcone.checker.vacuity import check_vacuity
from exactcone.checker.words import IMPROVEMENT, OPTIMALITY, between, by_metric, formulas, within

_PARTS = ("improvement", "optimality", "monotone", "restrictions", "vacuous", "repair", "design")


def check_audit(problem: Any, claims: Any, evidence: Any) -> list[str]:
    """A certificate of kind ``audit``."""
    metrics, given, tolerance = read.fields(problem, "metrics", "score", "tolerance")
    hull, structure, *_ = read.fields(evidence, "hull", "frame", *_PARTS)
    read.fields(claims, *_PARTS)
    domain = Domain(metrics, hull, rows_suffice=True)
    tolerance = domain.tolerance(tolerance)
    score, description = _read_score(given, domain)

    def stated(part: str) -> bool:
        if claims[part] is None:
            read.absent(evidence[part])
        return claims[part] is not None

    statements = [domain.describe(), description]
    if stated("improvement"):
        with read.within("improvement"):
            statements += _improvement(
                claims["improvement"], evidence["improvement"], score, tolerance
            )
    if stated("optimality"):
        statements += _optimality(claims["optimality"], evidence["optimality"], score)
    monotone, words = _monotone(claims["monotone"], evidence["monotone"], score)
    statements.append(words)
    statements += check_restrictions(
        claims["restrictions"], evidence["restrictions"], score, monotone
    )
    statements += check_vacuity(claims["vacuous"], evidence["vacuous"], score)
    if stated("repair"):
        statements.append(check_repair(claims["repair"], evidence["repair"], score, tolerance))
    frame = SharedFrame(structure, domain)
    if stated("design"):
        with read.within("design"):
            rival, goal, found = check_design(claims["design"], evidence["design"], domain, frame)
            require(
                (goal.objective, goal.restriction, goal.tolerance)
                == ("improvement", "selection", tolerance),
                "the design is not the one to compare with",
            )
        statements.append(f"For comparison, another design {formulas(rival)}")
        statements += [f"For that design: {each}" for each in found]
    frame.check_used()
    return statements


def _read_score(value: Any, domain: Domain) -> tuple[Score, str]:
    if read.has(value, "weights"):
        (weights,) = read.fields(value, "weights")
        score = Score(domain, [domain.oriented(row) for row in read.items(weights)])
        return score, f"The audited design {formulas(score)}"
    names, values = read.fields(value, "columns", "values")
    require(domain.kind == "finite", "published scores need a finite domain")
    names = read.texts(names)
    table = read_table(read.items(values, domain.table.points), len(names), [1] * len(names), [])
    description = f"The audited score is {', '.join(map(repr, names))}, as published."
    return Score(domain, [], table), description


def _counterexample(claim: Any, move: Move, domain: Domain) -> str:
    points = [domain.oriented(point) for point in read.fields(claim, "from", "to")]
    require(points == [move.start, move.end], "the claimed counterexample is not the proven one")
    return between(move, domain)


def _improvement(claim: Any, evidence: Any, score: Score, tolerance: Rationals | None) -> list[str]:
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
        where = _counterexample(example, check_violation(pair, score, tolerance), domain)
        statements = [
            f"Improvement{slack} fails: {where} no score falls, but a metric falls{further}."
        ]
    statements.append(f"While no score falls, the largest fall is {by_metric(domain, falls)}.")
    if domain.kind != "finite":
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


def _optimality(claim: Any, evidence: Any, score: Score) -> list[str]:
    domain = score.domain
    verdict, example, counts = read.fields(claim, "verdict", "counterexample", "counts")
    if read.choice(verdict, "holds", "fails", "undecided") == "fails":
        with read.within("optimality"):
            where = _counterexample(example, check_not_optimal(evidence, score), domain)
        scaled = " (both divided by the length of the first)" if domain.kind == "ball" else ""
        among = " in the set of these two" if domain.kind == "hull" else ""
        statements = [
            f"Optimality fails: {where}{scaled} some metric rises and none falls, "
            f"although the first is Pareto-optimal for the score{among}."
        ]
    elif verdict == "holds":
        read.absent(example)
        check_optimality(evidence, score)
        statements = [f"Optimality holds: {OPTIMALITY}."]
    else:
        read.absent(example)
        read.absent(evidence)
        statements = ["Nothing is claimed about optimality."]
    if domain.kind != "finite":
        read.absent(counts)
        return statements
    return [*statements, _best_rows(counts, score)]


def _best_rows(claim: Any, score: Score) -> str:
    domain = score.domain
    pareto, best, dominated = read.fields(claim, "pareto", "best", "dominated")
    require(
        [read.count(pareto), read.count(best)] == [sum(domain.order.best), sum(score.order.best)],
        "the counts of Pareto-optimal rows are wrong",
    )
    rows = misleading_rows(score)
    for row, move in zip(rows, map(domain.move, read.items(dominated, len(rows))), strict=True):
        require(move.rows[0] == row, "the list of dominated best rows is wrong")
        require(rises(move.change), "a listed row is not dominated by its rival")
    return (
        f"Pareto-optimal rows: {pareto:,} in the metrics and {best:,} for the score, "
        f"{len(rows):,} of the latter dominated in the metrics."
    )


def _monotone(claim: Any, evidence: Any, score: Score) -> tuple[bool, str]:
    verdict, example = read.fields(claim, "verdict", "counterexample")
    if read.choice(verdict, "holds", "fails") == "holds":
        read.absent(example)
        check_monotone(evidence, score)
        return True, "Monotonicity holds: if no metric falls, no score falls."
    with read.within("monotonicity"):
        where = _counterexample(example, check_not_monotone(evidence, score), score.domain)
    return False, f"Monotonicity fails: {where} no metric falls, but a score falls."

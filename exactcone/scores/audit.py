"""Judging a given score: the verdicts, how badly it fails, and how to mend it."""

from collections.abc import Mapping
from fractions import Fraction

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.evidence import Draft, Json
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Column, Matrix, Vector, show_all
from exactcone.scores.claims.improvement import counterexample, exact_evidence, worst_falls
from exactcone.scores.claims.monotone import judge_monotone
from exactcone.scores.claims.optimality import judge_optimality, misleading_rows
from exactcone.scores.claims.vacuity import vacuities
from exactcone.scores.design import selections
from exactcone.scores.design.designer import ClaimDraft, Designer
from exactcone.scores.design.tolerance import certified, designs_within
from exactcone.scores.domains.domain import Domain, Ruling, Score
from exactcone.scores.domains.hull import differences
from exactcone.scores.domains.problem import rows_as_text

_PARTS = ("improvement", "optimality", "monotone", "restrictions", "vacuous", "repair", "design")


def draft_audit(
    domain: Domain,
    given: Matrix | Mapping[str, Column],
    objective: str,
    tolerance: Vector | None,
    *,
    repair: bool = True,
) -> Draft:
    """Audit weights in the user's signs, or published columns by name."""
    stated: Json
    if isinstance(given, Mapping):
        score = Score(domain, (), tuple(given.values()))
        stated = {"columns": list(given), "values": rows_as_text(score.published)}
    else:
        score = Score(domain, tuple(map(domain.oriented, given)))
        stated = {"weights": [show_all(row) for row in given]}

    parts: dict[str, ClaimDraft] = {}
    if objective != "optimality":
        parts["improvement"] = _improvement(score, tolerance)
    if objective != "improvement":
        parts["optimality"] = _optimality(score)
    monotone = judge_monotone(score)
    parts["monotone"] = ClaimDraft(_claim(domain, monotone), monotone.evidence)
    holds = {
        name: name in parts and parts[name].claim["verdict"] == "holds"
        for name in ("improvement", "optimality", "monotone")
    }
    parts["restrictions"] = _restrictions(score, holds["monotone"])

    designer = Designer(domain, selections.patience_for(domain))
    # Within a tolerance, the ball's falls are irrational and no certificate bounds them all.
    if repair and "improvement" in parts and not (tolerance and domain.kind == "ball"):
        if not holds["improvement"]:
            parts["repair"] = _repair(score, tolerance, designer.patience)
        if tolerance:
            (parts["design"],) = designs_within(designer, ["selection"], tolerance)
        else:
            parts["design"] = designer.design("improvement", "selection")

    vacuous = vacuities(score, **holds)
    claims: Json = dict.fromkeys(_PARTS) | {name: part.claim for name, part in parts.items()}
    evidence: Json = dict.fromkeys(_PARTS) | {name: part.evidence for name, part in parts.items()}
    claims["vacuous"], evidence["vacuous"] = list(vacuous), vacuous
    evidence["hull"] = None if domain.kind == "finite" else domain.hull.evidence
    evidence["frame"] = designer.frame_evidence([parts["design"]] if "design" in parts else [])
    problem = {
        "metrics": domain.problem,
        "score": stated,
        "tolerance": tolerance and show_all(tolerance),
    }
    return Draft("audit", problem, claims, evidence)


def _claim(domain: Domain, verdict: Ruling) -> Json:
    return {
        "verdict": verdict.status,
        "counterexample": domain.claimed_move(verdict.counterexample),
    }


def _improvement(score: Score, tolerance: Vector | None) -> ClaimDraft:
    domain = score.domain
    falls = worst_falls(score, tolerance)
    move = counterexample(falls)
    counts = None
    if domain.kind == "finite":
        counts = {
            "pairs": int(score.order.above.sum()) - domain.table.points,
            "violations": score.order.count_violations(domain.order, tolerance) if move else 0,
        }
    claim = _claim(domain, Ruling("fails" if move else "holds", None, move))
    claim |= {"worst_falls": [fall.claim for fall in falls], "counts": counts}
    return ClaimDraft(
        claim, {"pair": move and move.evidence, "worst_falls": [f.evidence for f in falls]}
    )


def _optimality(score: Score) -> ClaimDraft:
    domain, verdict = score.domain, judge_optimality(score)
    counts = None
    if domain.kind == "finite":
        rivals = ((row, domain.order.dominator(row)) for row in misleading_rows(score))
        counts = {
            "pareto": int(domain.order.best.sum()),
            "best": int(score.order.best.sum()),
            "dominated": [domain.pair_of_rows(*pair) for pair in rivals],
        }
    return ClaimDraft(_claim(domain, verdict) | {"counts": counts}, verdict.evidence)


def _restrictions(score: Score, monotone: bool) -> ClaimDraft:
    domain, d = score.domain, score.domain.width
    selection, linear, evidence = set(score.weights) <= set(domain.metrics.weights), True, None
    if score.published:
        columns = [*domain.table.columns, *score.published]
        rows = differences([column.numerators for column in columns], domain.table.points)
        space, q = row_space(rows, len(columns)), [column.denominator for column in columns]
        z = [[Fraction(x, each) for x in row] for row, each in zip(space.basis(), q, strict=True)]
        selection, linear = all(row in z[:d] for row in z[d:]), all(j < d for j in space.free)
        evidence = space.evidence(rows, q)
    return ClaimDraft(
        {"selection": selection, "monotone": linear and monotone, "linear": linear}, evidence
    )


def _repair(score: Score, tolerance: Vector | None, patience: int | None) -> ClaimDraft:
    """The fewest metrics whose addition to the score makes improvement hold."""
    domain = score.domain
    if domain.kind == "finite" or tolerance:
        added, bound, proof = selections.additions(
            score, tolerance, domain.varying, patience=patience
        )
    else:
        k, hull = len(score.weights), domain.hull
        frame = find_frame(score.rows + hull.rows, hull.rank, domain.run)
        rows, bound, summands = smallest_subset(frame, domain.run, given=k, patience=patience)
        added, proof = [i - k for i in rows], {"frame": frame.evidence, "summands": summands}
    mended = score.with_metrics(added)
    within = tolerance and domain.kind == "convex"
    improvement = certified(mended, tolerance).evidence if within else exact_evidence(mended)
    return ClaimDraft(
        {"added": added, "lower_bound": bound}, {"improvement": improvement, "lower_bound": proof}
    )

"""Judging a given score: the verdicts, how badly it fails, and how to mend it."""

from collections.abc import Mapping
from fractions import Fraction

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.evidence import Draft, Json
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Column, Matrix, Vector, show_all
from exactcone.scores import selections
from exactcone.scores.design import Designer, Stated
from exactcone.scores.domains import Score, Setting, Verdict
from exactcone.scores.hull import differences
from exactcone.scores.improvement import counterexample, exact_evidence, worst_falls
from exactcone.scores.monotone import judge_monotone
from exactcone.scores.optimality import judge_optimality, misleading_rows
from exactcone.scores.problem import rows_as_text
from exactcone.scores.tolerance import certified, designs_within
from exactcone.scores.vacuity import vacuities

_PARTS = ("improvement", "optimality", "monotone", "restrictions", "vacuous", "repair", "design")


def draft_audit(
    setting: Setting,
    given: Matrix | Mapping[str, Column],
    objective: str,
    tolerance: Vector | None,
    *,
    repair: bool = True,
) -> Draft:
    """Audit weights in the user's signs, or published columns by name."""
    stated: Json
    if isinstance(given, Mapping):
        score = Score(setting, (), tuple(given.values()))
        stated = {"columns": list(given), "values": rows_as_text(score.published)}
    else:
        score = Score(setting, tuple(map(setting.oriented, given)))
        stated = {"weights": [show_all(row) for row in given]}

    parts: dict[str, Stated] = {}
    if objective != "optimality":
        parts["improvement"] = _improvement(score, tolerance)
    if objective != "improvement":
        parts["optimality"] = _optimality(score)
    monotone = judge_monotone(score)
    parts["monotone"] = Stated(_claim(setting, monotone), monotone.evidence)
    holds = {
        name: name in parts and parts[name].claim["verdict"] == "holds"
        for name in ("improvement", "optimality", "monotone")
    }
    parts["restrictions"] = _restrictions(score, holds["monotone"])

    designer = Designer(setting, selections.patience_for(setting))
    # Within a tolerance, the ball's falls are irrational and no certificate bounds them all.
    if repair and "improvement" in parts and not (tolerance and setting.kind == "ball"):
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
    evidence["hull"] = None if setting.kind == "finite" else setting.hull.evidence
    evidence["frame"] = designer.frame_evidence([parts["design"]] if "design" in parts else [])
    problem = {
        "metrics": setting.problem,
        "score": stated,
        "tolerance": tolerance and show_all(tolerance),
    }
    return Draft("audit", problem, claims, evidence)


def _claim(setting: Setting, verdict: Verdict) -> Json:
    return {
        "verdict": verdict.status,
        "counterexample": setting.stated_move(verdict.counterexample),
    }


def _improvement(score: Score, tolerance: Vector | None) -> Stated:
    setting = score.setting
    falls = worst_falls(score, tolerance)
    move = counterexample(falls)
    counts = None
    if setting.kind == "finite":
        counts = {
            "pairs": int(score.order.above.sum()) - setting.table.points,
            "violations": score.order.count_violations(setting.order, tolerance) if move else 0,
        }
    claim = _claim(setting, Verdict("fails" if move else "holds", None, move))
    claim |= {"worst_falls": [fall.claim for fall in falls], "counts": counts}
    return Stated(
        claim, {"pair": move and move.evidence, "worst_falls": [f.evidence for f in falls]}
    )


def _optimality(score: Score) -> Stated:
    setting, verdict = score.setting, judge_optimality(score)
    counts = None
    if setting.kind == "finite":
        rivals = ((row, setting.order.dominator(row)) for row in misleading_rows(score))
        counts = {
            "pareto": int(setting.order.best.sum()),
            "best": int(score.order.best.sum()),
            "dominated": [setting.pair_of_rows(*pair) for pair in rivals],
        }
    return Stated(_claim(setting, verdict) | {"counts": counts}, verdict.evidence)


def _restrictions(score: Score, monotone: bool) -> Stated:
    setting, d = score.setting, score.setting.width
    selection, linear, evidence = set(score.weights) <= set(setting.metrics.weights), True, None
    if score.published:
        columns = [*setting.table.columns, *score.published]
        rows = differences([column.numerators for column in columns], setting.table.points)
        space, q = row_space(rows, len(columns)), [column.denominator for column in columns]
        z = [[Fraction(x, each) for x in row] for row, each in zip(space.basis(), q, strict=True)]
        selection, linear = all(row in z[:d] for row in z[d:]), all(j < d for j in space.free)
        evidence = space.evidence(rows, q)
    return Stated(
        {"selection": selection, "monotone": linear and monotone, "linear": linear}, evidence
    )


def _repair(score: Score, tolerance: Vector | None, patience: int | None) -> Stated:
    """The fewest metrics whose addition to the score makes improvement hold."""
    setting = score.setting
    if setting.kind == "finite" or tolerance:
        added, bound, proof = selections.additions(
            score, tolerance, setting.varying, patience=patience
        )
    else:
        k, hull = len(score.weights), setting.hull
        frame = find_frame(score.rows + hull.rows, hull.rank, setting.run)
        rows, bound, summands = smallest_subset(frame, setting.run, given=k, patience=patience)
        added, proof = [i - k for i in rows], {"frame": frame.evidence, "summands": summands}
    mended = score.with_metrics(added)
    within = tolerance and setting.kind == "convex"
    improvement = certified(mended, tolerance).evidence if within else exact_evidence(mended)
    return Stated(
        {"added": added, "lower_bound": bound}, {"improvement": improvement, "lower_bound": proof}
    )

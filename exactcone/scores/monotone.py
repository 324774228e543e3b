"""Monotonicity: while no metric falls, no score falls."""

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Outside
from exactcone.exact.vectors import Row, dot
from exactcone.scores.directions import readable
from exactcone.scores.domains import Score, Verdict
from exactcone.scores.regions import realised


def judge_monotone(score: Score) -> Verdict:
    setting = score.setting
    if score.is_nonnegative and not score.published:
        return Verdict("holds")
    if setting.kind == "finite":
        if not (pairs := setting.order.violations(score.order)):
            return Verdict("holds")
        move = setting.move_between_rows(*pairs[0])
        return Verdict("fails", move.evidence, move)
    found = inside_metrics(score)
    if not isinstance(found, tuple):
        return Verdict("holds", found)
    t, y = found
    if setting.kind == "convex":
        c = tuple(-x for x in score.weights[t])
        widest = setting.region.widest(c, setting.metrics.weights)
        move = setting.move_in_region(*realised(setting.region, widest, c))
    else:

        def works(y: Row) -> bool:
            return dot(y, score.rows[t]) < 0 and all(dot(y, z) >= 0 for z in setting.hull.rows)

        move = setting.move_along(readable(setting, y, works))
    return Verdict("fails", move.evidence, move)


def inside_metrics(score: Score) -> list[Json] | tuple[int, Row] | None:
    """Evidence that K_V ⊆ K_Z, or a score and a y with Zy ≥ 0 along which that score falls."""
    if score.is_nonnegative:
        return None
    evidence = []
    for t, answer in enumerate(score.setting.metrics.cone.decide(score.rows)):
        if isinstance(answer, Outside):
            return t, answer.separator
        evidence.append(sparse(answer.weights))
    return evidence

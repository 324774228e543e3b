"""Optimality: is every point that is best by the score Pareto-optimal in the metrics?"""

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.programs import Outside, Program
from exactcone.exact.vectors import Row, coprime, dot, negated, row_sum
from exactcone.scores import ball
from exactcone.scores.directions import readable
from exactcone.scores.domains import Move, Score, Verdict
from exactcone.scores.monotone import inside_metrics
from exactcone.scores.slackness import search_faces


def judge_optimality(score: Score) -> Verdict:
    setting = score.setting
    if setting.kind == "ball":
        return ball.judge_optimality(score)
    if setting.kind == "finite":
        if not (rows := misleading_rows(score)):
            return Verdict("holds")
        return _fails(setting.move_between_rows(rows[0], setting.order.dominator(rows[0])))
    found = unrewarded(score)
    if not isinstance(found, tuple):
        return Verdict("holds", found)
    if setting.kind == "convex":
        return search_faces(score)

    def works(y: Row) -> bool:
        metrics, scores = (
            [dot(y, row) for row in rows] for rows in (setting.hull.rows, score.rows)
        )
        return (
            min(metrics) >= 0 and any(metrics) and (min(scores, default=0) < 0 or not any(scores))
        )

    return _fails(setting.move_along(readable(setting, found, works)))


def _fails(move: Move) -> Verdict:
    return Verdict("fails", {"pair": move.evidence, "best": None}, move)


def misleading_rows(score: Score) -> list[int]:
    """The rows that are best by the score and dominated in the metrics."""
    return list((score.order.best & ~score.setting.order.best).nonzero()[0].tolist())


def unrewarded(score: Score) -> Row | Json:
    """A y for which Zy dominates in the metrics but not in the score, or evidence against one."""
    hull = score.setting.hull
    monotone = inside_metrics(score)
    if isinstance(monotone, tuple):
        return monotone[1]
    program = Program([*score.rows, *map(negated, hull.rows)], hull.rank, score.setting.run)
    (answer,) = program.decide([coprime(row_sum(hull.rows, hull.rank))])
    if isinstance(answer, Outside):
        return negated(answer.separator)
    return {"monotone": monotone, "strict": sparse(answer.weights)}

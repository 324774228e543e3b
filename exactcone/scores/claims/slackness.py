"""Optimality on a given polyhedron, by branching on complementary slackness.

A point is best by the score just if it maximises some positive sum of the scores. Then for each
inequality, either its multiplier is zero (it is waived) or it is tight at the point.
"""

from collections.abc import Set

from exactcone.checker.core.reading import MAX_TREE_NODES
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show_all
from exactcone.scores.domains.domain import Ruling, Score
from exactcone.scores.domains.regions import SparseVector, Support, realised


def search_faces(score: Score, patience: int | None = None) -> Ruling:
    """A tree whose leaves rule out every case, or a best point that is dominated.

    It is undecided once it has taken more cases than the ``patience``.
    """
    region, run = score.domain.region, score.domain.run
    first = region.support(score.weights, frozenset())
    if not isinstance(first, Support):
        return Ruling("holds", {"tree": [{"ascent": region.evidence(first)}]})
    if not isinstance(found := _dominated(score, first.active), dict):
        return _fails(score, first, *found)

    tree: list[Json] = []
    outdone = region.outdone(score.weights)
    for i, direction in outdone.items():
        tree += [{"branch": i}, {"ascent": region.evidence(direction)}]
    cases = [(frozenset[int](), frozenset(outdone))]
    most = MAX_TREE_NODES if patience is None else min(len(tree) + patience, MAX_TREE_NODES)
    while cases:
        if run.expired() or len(tree) + len(cases) >= most:
            return Ruling("undecided")
        run.report("faces", len(tree))
        waived, tight = cases.pop()
        support = region.support(score.weights, waived)
        if not isinstance(support, Support):
            tree.append({"ascent": region.evidence(support)})
        elif isinstance(found := _dominated(score, tight), dict):
            tree.append(found)
        elif loose := [i for i in support.active if region.is_loose(i, found[0])]:
            i = min(loose)
            tree.append({"branch": i})
            cases += [(waived, tight | {i}), (waived | {i}, tight)]
        else:
            return _fails(score, support, *found)
    return Ruling("holds", {"tree": tree})


def _dominated(score: Score, tight: Set[int]) -> tuple[SparseVector, SparseVector] | Json:
    """A point of the face with one that dominates it, or the leaf that says there is none."""
    domain, region = score.domain, score.domain.region
    face = region.face(tight)
    if face.point is None:
        return {"empty": face.emptiness}
    ones = (1,) * domain.width
    widest = region.widest(ones, domain.metrics.weights, tight)
    if widest.gain is None or widest.gain > 0:
        return realised(region, widest, ones, tight=tight)
    weights = [1 + widest.multipliers.get(j, 0) for j in range(domain.width)]
    return {"weights": show_all(weights), "top": widest.top, "bottom": widest.bottom}


def _fails(score: Score, support: Support, start: SparseVector, end: SparseVector) -> Ruling:
    move = score.domain.move_in_region(start, end)
    best = {"weights": show_all(support.weights), "bound": support.bound}
    return Ruling("fails", {"pair": move.evidence, "best": best}, move)

"""Certified bounds δ on the fall of each metric, for any score on a table or a polyhedron."""

from collections.abc import Iterator
from fractions import Fraction

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.programs import Inside
from exactcone.exact.vectors import inner, mixture, unit
from exactcone.scores.claims.improvement import on_polyhedron, worst_falls
from exactcone.scores.design.designer import FallBounds
from exactcone.scores.domains.domain import Score
from exactcone.scores.domains.regions import SparseVector


def bound_falls(score: Score, tolerance: Vector | None) -> FallBounds | None:
    """The bounds, or None if one exceeds its tolerance. With none given, they are their own."""
    falls, evidence = [], []
    for j, (fall, proof) in enumerate(_bounds(score, tolerance)):
        if fall is None or (tolerance and fall > tolerance[j]):
            return None
        falls.append(fall)
        evidence.append(proof)
    return FallBounds(tolerance or tuple(falls), tuple(falls), evidence)


def _bounds(score: Score, tolerance: Vector | None) -> Iterator[tuple[Number | None, Json]]:
    domain = score.domain
    if domain.kind.compares_rows:
        yield from ((fall.value, fall.evidence) for fall in worst_falls(score))
        return
    guesses = _guesses(score, tolerance) if domain.has_table else {}
    for j in range(domain.width):
        domain.run.report("certifying falls", j, domain.width)
        if (b := guesses.get(j)) is not None:
            terms = [(1, unit(j, domain.width)), *((-x, score.weights[t]) for t, x in b.items())]
            fall = domain.table.spread(mixture(terms, domain.width))
            if tolerance is None or fall <= tolerance[j]:
                yield fall, {"multipliers": sparse(b), "range": [None, None]}
                continue
        exact = on_polyhedron(score, j, 0)
        yield exact.value, {key: exact.evidence.get(key) for key in ("multipliers", "range")}


def _guesses(score: Score, tolerance: Vector | None) -> dict[int, SparseVector]:
    """For some metrics a b ≥ 0 that makes the residual small, and zero wherever that can be."""
    domain, hull = score.domain, score.domain.hull
    guesses: dict[int, SparseVector] = {}
    for j, answer in enumerate(score.cone.decide(hull.rows)):
        if isinstance(answer, Inside):
            guesses[j] = multipliers(score, j, answer)
    wanted = [j for j in range(domain.width) if j not in guesses]
    if wanted and domain.run.floats:
        from exactcone.exact.proposals import fits

        scores = [Column(*domain.table.values(row)) for row in score.weights]
        metrics = [domain.table.columns[j] for j in wanted]
        allowed = tolerance and [tolerance[j] for j in wanted]
        for j, b in zip(
            wanted, fits.multipliers(metrics, scores, allowed, domain.run), strict=False
        ):
            guesses[j] = {t: x for t, x in b.items() if x > 0 and 0 <= t < len(scores)}
    return guesses


def multipliers(score: Score, j: int, answer: Inside) -> SparseVector:
    """The b with Z_j = bV, from a combination of the primitive rows."""
    basis = score.domain.hull.basis

    def length(weights: Vector, row: tuple[int, ...]) -> Fraction:
        t = next(t for t, x in enumerate(row) if x)
        return Fraction(inner(weights, [z[t] for z in basis]), row[t])

    if not answer.weights:
        return {}
    own = length(unit(j, len(basis)), score.domain.hull.rows[j]) / answer.multiple
    return {t: own * w / length(score.weights[t], score.rows[t]) for t, w in answer.weights.items()}

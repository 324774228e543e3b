"""Certified bounds δ on the fall of each metric, for any score on a table or a polyhedron."""

from collections.abc import Iterator

from exactcone.exact.evidence import Json, sparse
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.vectors import mixture, unit
from exactcone.scores.claims.improvement import on_polyhedron, worst_falls
from exactcone.scores.design.changes import exact_multipliers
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
    domain, metrics = score.domain, range(score.domain.width)
    if not (domain.run.floats and score.weights):
        return exact_multipliers(score, metrics)
    from exactcone.exact.proposals import fits

    scores = [Column(*domain.table.values(row)) for row in score.weights]
    columns, run = domain.table.columns, domain.run
    guesses = exact_multipliers(score, fits.nearly_generated(columns, scores, run))
    if wanted := [j for j in metrics if j not in guesses]:
        allowed = tolerance and [tolerance[j] for j in wanted]
        proposed = fits.multipliers([columns[j] for j in wanted], scores, allowed, run)
        for j, b in zip(wanted, proposed, strict=False):
            guesses[j] = {t: x for t, x in b.items() if x > 0 and 0 <= t < len(scores)}
    return guesses

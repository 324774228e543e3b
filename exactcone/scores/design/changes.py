"""Scores on a table, by their changes along a basis of its rows.

With few rows and many metrics the entries of Z are long determinants. These changes describe the
same cone, in numbers as short as the table's own.
"""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.exact.numbers import Vector
from exactcone.exact.programs import Inside, Program
from exactcone.exact.vectors import Row, cleared, combine, dot, negated, row_sum
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.domains.regions import SparseVector


def _changes(domain: Domain, weights: Sequence[Vector]) -> tuple[list[Row], list[int]]:
    """For each row of weights the numerators of its changes, and their denominator."""
    assert domain.hull.evidence is not None
    basis, columns = domain.hull.evidence["span"]["rows"], domain.table.columns
    metrics = [tuple(c.numerators[i] - c.numerators[0] for i in basis) for c in columns]
    rows, scales = [], []
    for row in weights:
        used = [j for j, w in enumerate(row) if w]
        factors, scale = cleared([Fraction(row[j], columns[j].denominator) for j in used])
        rows.append(combine(dict(zip(used, factors, strict=True)), metrics, len(basis)))
        scales.append(scale)
    return rows, scales


def exact_multipliers(score: Score, metrics: Sequence[int]) -> dict[int, SparseVector]:
    """For those of the metrics that have one, a b ≥ 0 that leaves no residual."""
    if not metrics:
        return {}
    domain, found = score.domain, dict[int, SparseVector]()
    rows, scales = _changes(domain, score.weights)
    targets, own = _changes(domain, domain.selection(metrics).weights)
    answers = Program(rows, domain.hull.rank, domain.run).decide(targets)
    for j, scale, answer in zip(metrics, own, answers, strict=True):
        if isinstance(answer, Inside):
            whole = answer.multiple * scale
            found[j] = {t: Fraction(w * scales[t], whole) for t, w in answer.weights.items()}
    return found


def can_rise(score: Score) -> bool:
    """Whether between two averages of the rows some score rises and none falls."""
    domain, rank = score.domain, score.domain.hull.rank
    rows, _ = _changes(domain, score.weights)
    if rows and rank and domain.run.proposes(len(rows) * rank):
        from exactcone.exact.proposals.fits import ascent

        if (direction := ascent(rows)) and all(dot(row, direction) > 0 for row in rows):
            return True
    (answer,) = Program(rows, rank, domain.run).decide([negated(row_sum(rows, rank))])
    return not isinstance(answer, Inside)

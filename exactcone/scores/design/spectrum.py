"""What some number of scores of any kind cannot explain, by the eigenvalues of Σ (Ky Fan).

These bounds ignore that multipliers are nonnegative. With gaps, they use the largest set of
metrics that have the same ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.exact.evidence import Json, sparse, table
from exactcone.exact.matrices import product
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import dot, negated
from exactcone.scores.design.bounds import Bound, nonempty
from exactcone.scores.domains.scatter import STEP, Scatter, rounded_down

if TYPE_CHECKING:
    from exactcone.exact.proposals.shares import Correlations


def spectrum_bound(whole: Scatter, share: Number, enough: int) -> Bound:
    """How many scores it takes to explain the share. ``enough`` are known to do."""
    domain = whole.domain
    scatter, metrics = _largest_part(whole)
    if not domain.run.floats or min(enough, len(metrics)) < 2:
        return nonempty(domain)
    from exactcone.exact.proposals import spectrum

    size, scales = spectrum.hardest(_correlations(scatter, metrics), float(share), enough - 1)
    most, proof = _explained_at_most(scatter, metrics, scales, size)
    if size < nonempty(domain).value or most >= share:
        return nonempty(domain)
    return Bound(size + 1, "spectrum", proof)


def spectrum_ceiling(whole: Scatter, size: int) -> tuple[Fraction, Bound] | None:
    """A share below 1 that this many scores cannot explain, with the proof that it takes more."""
    scatter, metrics = _largest_part(whole)
    if not whole.domain.run.floats or size >= len(metrics):
        return None
    from exactcone.exact.proposals import spectrum

    scales = spectrum.hardest_for(_correlations(scatter, metrics), size)
    most, proof = _explained_at_most(scatter, metrics, scales, size)
    share = rounded_down(most) + STEP
    return (share, Bound(size + 1, "spectrum", proof)) if share < 1 else None


def _largest_part(whole: Scatter) -> tuple[Scatter, list[int]]:
    parts = ((part, [j for j in each if part.matrix[j][j]]) for part, each in whole.parts.items())
    return max(parts, key=lambda each: len(each[1]))


def _correlations(scatter: Scatter, metrics: Sequence[int]) -> Correlations:
    from exactcone.exact.proposals.shares import Correlations

    denominators = [scatter.columns[j].denominator for j in metrics]
    return Correlations(scatter.gram(metrics), denominators, scatter.domain.run)


def _explained_at_most(
    scatter: Scatter, metrics: Sequence[int], proposed: Sequence[Fraction], size: int
) -> tuple[Fraction, Json]:
    """The most that ``size`` scores explain of the scaled metrics together, and its proof."""
    from exactcone.exact.proposals import spectrum

    scales = {j: w for j, w in zip(metrics, proposed, strict=True) if w}
    own = {j: Fraction(w, scatter.columns[j].denominator) for j, w in scales.items()}
    matrix = [[a * b * scatter.matrix[i][j] for j, b in own.items()] for i, a in own.items()]
    plus, minus = spectrum.split(matrix, size)

    left, right = (
        [tuple(v[i] for v in vectors) for i in range(len(own))]
        for vectors in ([*plus, *minus], [*plus, *map(negated, minus)])
    )
    shift = Fraction(0)
    for i, (row, wanted) in enumerate(
        zip(product(left, right, len(plus) + len(minus)), matrix, strict=True)
    ):
        rest = [x - m for x, m in zip(row, wanted, strict=True)]
        shift = max(shift, sum(map(abs, rest)) - abs(rest[i]) - rest[i])
    trace = sum(row[i] for i, row in enumerate(matrix))
    most = (size * shift + sum(dot(v, v) for v in plus)) / trace
    return most, {"scales": sparse(scales), "plus": table(plus), "minus": table(minus)}

"""How many scores of any kind it takes to explain a share, by the eigenvalues of Σ (Ky Fan)."""

from fractions import Fraction

from exactcone.exact.evidence import sparse, table
from exactcone.exact.matrices import product
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import dot, negated
from exactcone.scores.design.bounds import Bound, nonempty
from exactcone.scores.domains.scatter import Scatter


def spectrum_bound(scatter: Scatter, share: Number, enough: int) -> Bound:
    """``enough`` scores are known to do. The bound ignores that multipliers are nonnegative."""
    domain = scatter.domain
    if not domain.run.floats or enough < 2:
        return nonempty(domain)
    from exactcone.exact.proposals import spectrum

    size, proposed = spectrum.hardest(scatter.correlations, float(share), enough - 1)
    scales = {j: w for j, w in zip(scatter.live, proposed, strict=True) if w}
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
    if not size or size * shift + sum(dot(v, v) for v in plus) >= share * trace:
        return nonempty(domain)
    proof = {"scales": sparse(scales), "plus": table(plus), "minus": table(minus)}
    return Bound(size + 1, "spectrum", proof)

"""Whether one score will do on moves. They run one way, so no single pair of rows can tell."""

from fractions import Fraction

from exactcone.exact.numbers import Vector, show_all
from exactcone.exact.programs import Inside, Program
from exactcone.exact.vectors import Row, coprime, dot, negated, primitive, rounded, unit
from exactcone.scores.design.bounds import Bound, nonempty, strongest
from exactcone.scores.domains.domain import Domain, Score


def listed(domain: Domain) -> list[tuple[int, int]]:
    """Each move, as the rows that it leads from and to."""
    sources, targets = domain.pairing
    rows = {target: i for i, target in enumerate(targets)}
    return [(i, rows[source]) for i, source in enumerate(sources) if source in rows]


def single_score(domain: Domain, restriction: str, tolerance: Vector) -> Score | Bound:
    """A score that falls on each move where a metric falls too far, or else a lower bound.

    That is 2 if a positive sum of such moves is zero. A sum in which no metric falls would rule
    out nonnegative weights, but not every score that is monotone on the moves.
    """
    columns, d = domain.table.columns, domain.width
    limits = [-most * column.denominator for most, column in zip(tolerance, columns, strict=True)]
    harmful: dict[Row, tuple[int, int]] = {}
    for start, end in listed(domain):
        change = tuple(c.numerators[end] - c.numerators[start] for c in columns)
        fallen = (j for j, x in enumerate(change) if x < limits[j])
        if any(domain.gaps[j].isdisjoint((start, end)) for j in fallen):
            harmful[change] = start, end
    changes, pairs = list(harmful), list(harmful.values())
    rows = [(1, *change) for change in changes]

    slacks = [negated(unit(j + 1, d + 1)) for j in range(d)]
    (answer,) = Program(rows + slacks, d + 1, domain.run).decide([unit(0, d + 1)])
    if isinstance(answer, Inside):
        (answer,) = Program(rows, d + 1, domain.run).decide([unit(0, d + 1)])
        if restriction != "linear" and not isinstance(answer, Inside):
            return nonempty(domain)
    if isinstance(answer, Inside):
        used = sorted(answer.weights)
        weights = show_all(coprime([answer.weights[t] for t in used]))
        proof = {"pairs": [domain.pair_of_rows(*pairs[t]) for t in used], "weights": weights}
        return strongest(Bound(2, "balance", proof), nonempty(domain))

    def falls_on_all(row: Row) -> bool:
        scaled = primitive([Fraction(w, c.denominator) for w, c in zip(row, columns, strict=True)])
        return all(dot(scaled, change) < 0 for change in changes)

    exact = coprime(
        [-y * c.denominator for y, c in zip(answer.separator[1:], columns, strict=True)]
    )
    plainer = (rounded(exact, 10**digits) for digits in range(7))
    plainest = next((row for row in plainer if falls_on_all(row)), exact)
    return Score(domain, (plainest,))

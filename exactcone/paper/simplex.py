"""The one linear program that the paper needs: λW = x with λ ≥ 0."""

from dataclasses import dataclass
from fractions import Fraction

from exactcone.paper.vectors import Row, Rows, Tick, Vector, no_tick, times, total


@dataclass(frozen=True)
class Feasible:
    """λ ≥ 0 with λW = x."""

    weights: Vector


@dataclass(frozen=True)
class Infeasible:
    """y with Wy ≥ 0 and y·x < 0, which rules out every λ."""

    separator: Vector


def solve(x: Row, W: Rows, tick: Tick = no_tick) -> Feasible | Infeasible:
    """Phase one of the simplex method, with Bland's rule so that it cannot cycle.

    >>> solve([1], [[-1], [2]])
    Feasible(weights=(Fraction(0, 1), Fraction(1, 2)))
    """
    m, n = len(W), len(x)
    signs = [-1 if entry < 0 else 1 for entry in x]
    # One equation a coordinate; the columns are λ, n artificial variables and the right-hand side.
    tableau = [
        times(sign, [*(w[i] for w in W), *(sign * (k == i) for k in range(n)), x[i]])
        for i, sign in enumerate(signs)
    ]
    basis = list(range(m, m + n))
    # Up to sign, the reduced costs for minimising the sum of the artificial variables.
    gain = total([0] * m + [-1] * n + [0], *tableau)
    tick()
    while gain[-1]:
        entering = next((j for j in range(m) if gain[j] > 0), None)
        if entering is None:
            return Infeasible(tuple(-sign * (gain[m + i] + 1) for i, sign in enumerate(signs)))
        tick()
        _, _, leaving = min(
            (row[-1] / row[entering], basis[i], i)
            for i, row in enumerate(tableau)
            if row[entering] > 0
        )
        pivot = times(1 / tableau[leaving][entering], tableau[leaving])
        *tableau, gain = (_eliminate(row, pivot, entering) for row in (*tableau, gain))
        tableau[leaving], basis[leaving] = pivot, entering
    values = {j: row[-1] for j, row in zip(basis, tableau, strict=True)}
    return Feasible(tuple(values.get(j, Fraction(0)) for j in range(m)))


def _eliminate(row: Vector, pivot: Vector, column: int) -> Vector:
    factor = row[column]
    return tuple(a - factor * b if factor and b else a for a, b in zip(row, pivot, strict=True))

"""The design strategies: from a basis Z of the metrics' directions to the score S(f) = Af."""

from typing import Literal

from exactcone.paper.ranks import get_cgr, get_cr, get_csr
from exactcone.paper.simplex import Feasible, solve
from exactcone.paper.vectors import Rows, Tick, Vector, exact, no_tick, orthogonal_basis, times

Objective = Literal["improvement", "optimality", "both"]
Restriction = Literal["selection", "monotone", "linear"]


def design(
    Z: Rows, objective: Objective, restriction: Restriction, *, tick: Tick = no_tick
) -> list[Vector]:
    """The k × d weights A that the paper designs for the d × r basis Z.

    Z need not be orthonormal, as a change of basis keeps all three ranks. A has no rows if r = 0,
    and a negative entry only for improvement under ``linear``.

    >>> design([[2], [1]], "improvement", "selection") == [(1, 0)]
    True
    """
    if objective not in ("improvement", "optimality", "both"):
        raise ValueError(f"unknown objective {objective!r}")
    if restriction not in ("selection", "monotone", "linear"):
        raise ValueError(f"unknown restriction {restriction!r}")
    if not any(map(any, Z)):
        return []
    if objective == "optimality":
        if restriction == "selection":
            return _one_hot(list(orthogonal_basis(Z, tick)), len(Z))
        return [exact([1] * len(Z))]
    if restriction == "selection":
        return _one_hot(get_csr(Z, tick=tick), len(Z))
    # A monotone score that meets improvement meets optimality too.
    if restriction == "monotone" or objective == "both":
        return [_weights(v, Z, tick) for v in get_cgr(Z, tick=tick)]
    # A weight of either sign is the difference of two that are nonnegative.
    d, both_signs = len(Z), [*Z, *(times(-1, z) for z in Z)]
    halves = (_weights(v, both_signs, tick) for v in get_cr(Z, tick=tick))
    return [tuple(a[j] - a[d + j] for j in range(d)) for a in halves]


def _one_hot(chosen: list[int], d: int) -> list[Vector]:
    # Departure: the paper takes any solution of V = AZ, but not every solution is one-hot.
    return [exact([int(i == j) for j in range(d)]) for i in chosen]


def _weights(v: Vector, Z: Rows, tick: Tick) -> Vector:
    """a ≥ 0 with v = aZ, for v in K_Z."""
    outcome = solve(v, Z, tick)
    assert isinstance(outcome, Feasible)
    return outcome.weights

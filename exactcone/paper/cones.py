"""IsInCone, IsConePointed and DecomposeCone. K_W is the cone that the rows of W generate."""

from exactcone.paper.simplex import Feasible, Infeasible, solve
from exactcone.paper.vectors import (
    Row,
    Rows,
    Tick,
    Vector,
    exact,
    no_tick,
    orthogonal_basis,
    project_off,
)


def is_in_cone(x: Row, W: Rows, *, tick: Tick = no_tick) -> bool:
    """Whether x is in K_W.

    >>> is_in_cone([2, 1], [[1, 0], [1, 1]]), is_in_cone([0, 1], [[1, 0], [1, 1]])
    (True, False)
    """
    return isinstance(solve(x, W, tick), Feasible)


def lp_1(W: Rows, tick: Tick = no_tick) -> Feasible | Infeasible:
    """The paper's LP-1: λW = 0, λ ≥ 0, λ·1 = 1."""
    n = len(W[0]) if W else 0
    return solve([0] * n + [1], [[*w, 1] for w in W], tick)


def is_cone_pointed(W: Rows, *, tick: Tick = no_tick) -> bool:
    """Whether K_W holds no line.

    >>> is_cone_pointed([[1, 0], [0, 0]]), is_cone_pointed([[1, 0], [-2, 0]])
    (True, False)
    """
    # Departure: the paper requires nonzero rows, but a constant metric gives a zero row of Z,
    # and that alone would satisfy LP-1.
    return isinstance(lp_1([w for w in W if any(w)], tick), Infeasible)


def decompose_cone(W: Rows, *, tick: Tick = no_tick) -> tuple[list[Vector], list[Vector]]:
    """(L, P), where K_L is the lineality space of K_W and K_P its pointed part orthogonal to that.

    >>> L, P = decompose_cone([[1, 0], [-1, 0], [5, 2]])
    >>> L == [(1, 0), (-1, 0)], P == [(0, 2)]
    (True, True)
    """
    L: list[Vector] = []
    P = [exact(w) for w in W]
    while True:
        # Departure: projection turns the rows that moved to L into zero rows, and with those
        # LP-1 would stay feasible for ever.
        P = [p for p in P if any(p)]
        alpha = lp_1(P, tick)
        if isinstance(alpha, Infeasible):
            return L, P
        L += [p for p, weight in zip(P, alpha.weights, strict=True) if weight > 0]
        Z = list(orthogonal_basis(L, tick).values())
        P = [project_off(p, Z) for p in P]

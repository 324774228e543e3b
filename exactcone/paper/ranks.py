"""Matrices V that attain the subset, generating and cone ranks (CSR, CGR and CR) of W.

Zero rows, which the paper excludes, are never chosen, and the cone {0} needs no rows at all.
"""

from fractions import Fraction
from itertools import combinations
from math import isqrt

from exactcone.paper.cones import decompose_cone, is_in_cone, lp_1
from exactcone.paper.simplex import Feasible
from exactcone.paper.vectors import (
    Rows,
    Tick,
    Vector,
    dot,
    no_tick,
    orthogonal_basis,
    project_off,
    times,
    total,
)


def get_csr(W: Rows, *, tick: Tick = no_tick) -> list[int]:
    """The indices, in order, of the fewest rows that generate K_W.

    >>> get_csr([[1, 0], [-1, 0], [0, 0], [1, 1], [0, 3]])
    [0, 1, 3]
    """
    _, projected = _split(W, tick)
    inside = [i for i, w in enumerate(projected) if not any(w)]
    lineal = get_csr_subspace([W[i] for i in inside], tick=tick)
    return sorted([inside[i] for i in lineal] + get_csr_pointed(projected, tick=tick))


def get_csr_subspace(W: Rows, *, tick: Tick = no_tick) -> list[int]:
    """``get_csr`` where K_W is a subspace. The time is exponential in its dimension t."""
    t = len(orthogonal_basis(W, tick))
    if t == 0:
        return []
    nonzero = [i for i, w in enumerate(W) if any(w)]
    for k in range(t + 1, 2 * t + 1):
        for subset in combinations(nonzero, k):
            U = [W[i] for i in subset]
            spans = len(orthogonal_basis(U, tick)) == t
            if spans and is_in_cone(times(-1, total(*U)), U, tick=tick):
                return list(subset)
    raise ValueError("the cone is not a linear subspace")


def get_csr_pointed(W: Rows, *, tick: Tick = no_tick) -> list[int]:
    """``get_csr`` where K_W is pointed: the earliest row on each extreme ray."""
    U = list(range(len(W)))
    # The paper removes redundant rows in any order. A row that is needed stays needed as others
    # go, so one pass finds them all.
    for i in reversed(range(len(W))):
        if is_in_cone(W[i], [W[j] for j in U if j != i], tick=tick):
            U.remove(i)
    return U


def get_cgr(W: Rows, *, tick: Tick = no_tick) -> list[Vector]:
    """The fewest vectors that generate K_W.

    >>> len(get_cgr([[1, 0], [-1, 0], [0, 1], [0, -1]]))
    3
    """
    Z, projected = _split(W, tick)
    return _frame(Z) + [projected[i] for i in get_csr_pointed(projected, tick=tick)]


def get_cr(W: Rows, *, tick: Tick = no_tick) -> list[Vector]:
    """The fewest vectors whose cone encloses K_W.

    >>> len(get_cr([[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]]))
    3
    """
    Z, projected = _split(W, tick)
    return _frame(Z) + get_cr_pointed(projected, tick=tick)


def get_cr_pointed(W: Rows, *, tick: Tick = no_tick) -> list[Vector]:
    """``get_cr`` where K_W is pointed: the vertices of a simplex around a cross-section."""
    W = [w for w in W if any(w)]
    # Departure: for a subspace, GetCR passes no rows, and then there is no hyperplane.
    if not W:
        return []
    # Any separating hyperplane will do. The paper suggests an SVM; here the proof that LP-1 is
    # infeasible already gives w*·w ≥ b > 0 for each row w.
    outcome = lp_1(W, tick)
    if isinstance(outcome, Feasible):
        raise ValueError("the cone is not pointed")
    normal, b = outcome.separator[:-1], -outcome.separator[-1] / 2
    return _enclosing_simplex([times(b / dot(normal, w), w) for w in W], tick)


def _enclosing_simplex(U: list[Vector], tick: Tick) -> list[Vector]:
    """The r vertices of a simplex around a sphere around the points U, whose hull spans r − 1."""
    centre = times(Fraction(1, len(U)), total(*U))
    offsets = [total(u, times(-1, centre)) for u in U]
    squared_radius = max(dot(offset, offset) for offset in offsets)
    # Departure: square roots are rounded up, which keeps the simplex rational and only enlarges it.
    # So each axis has length at least R, where the paper has R times a unit vector.
    axes = [
        times(_root_above(squared_radius / dot(z, z)), z)
        for z in orthogonal_basis(offsets, tick).values()
    ]
    r = len(axes) + 1
    side = _root_above(Fraction(2 * (r - 1) * r))
    # Departure: the paper's vertices 0 and side·e_j make a corner simplex, not a regular one, and
    # centred by its centroid it cuts the sphere once r > 2. With the corner at −1 on each axis it
    # holds the sphere, as that takes a side of only r − 1 + √(r − 1).
    corner = total(centre, *(times(-1, axis) for axis in axes))
    return [corner, *(total(corner, times(side, axis)) for axis in axes)]


def _root_above(square: Fraction) -> Fraction:
    """The root of a positive rational, rounded up by less than 1% if it is irrational."""
    p, q = square.numerator, square.denominator
    if isqrt(p) ** 2 == p and isqrt(q) ** 2 == q:
        return Fraction(isqrt(p), isqrt(q))
    unit = Fraction(2) ** ((p.bit_length() - q.bit_length()) // 2 - 8)
    return (isqrt(square // unit**2) + 1) * unit


def _split(W: Rows, tick: Tick) -> tuple[list[Vector], list[Vector]]:
    """The opening lines of all three algorithms: a basis Z of the lineality space, and W(I − ZZᵀ).

    The rows inside the lineality space stay in place as zero rows, so that indices keep their
    meaning. Departure: Z is orthogonal but not normalised, which would need square roots.
    """
    L, _ = decompose_cone(W, tick=tick)
    Z = list(orthogonal_basis(L, tick).values())
    return Z, [project_off(w, Z) for w in W]


def _frame(Z: list[Vector]) -> list[Vector]:
    """z₀ = −(z₁ + … + z_ℓ) and the basis Z, which together generate the span of Z."""
    return [times(-1, total(*Z)), *Z] if Z else []

"""Rational vectors: combinations, rank and orthogonal projection."""

from collections.abc import Callable, Sequence
from fractions import Fraction

Row = Sequence[int | Fraction]
Rows = Sequence[Row]
Vector = tuple[Fraction, ...]
# Called at each LP, pivot and elimination step, so that a caller can end a long run by raising.
Tick = Callable[[], None]


def no_tick() -> None:
    """The tick of a run without a time limit."""


def exact(x: Row) -> Vector:
    """The vector with every entry a Fraction, so that no division gives a float."""
    return tuple(map(Fraction, x))


def dot(x: Row, y: Row) -> Fraction:
    """The inner product."""
    return Fraction(sum(a * b for a, b in zip(x, y, strict=True)))


def times(c: int | Fraction, x: Row) -> Vector:
    """The vector cx."""
    return exact([c * a for a in x])


def total(*W: Row) -> Vector:
    """The sum of one or more vectors."""
    return exact([sum(column) for column in zip(*W, strict=True)])


def project_off(x: Row, Z: Rows) -> Vector:
    """The part of x that is orthogonal to the pairwise orthogonal rows of Z.

    This is the paper's x(I − ZZᵀ), dividing by z·z because a unit vector needs a square root.

    >>> project_off([3, 1], [[1, 1]])
    (Fraction(1, 1), Fraction(-1, 1))
    """
    return total(x, *(times(-dot(x, z) / dot(z, z), z) for z in Z))


def orthogonal_basis(W: Rows, tick: Tick = no_tick) -> dict[int, Vector]:
    """An orthogonal basis of the row span, keyed by the earliest linearly independent rows.

    Its size is the rank.

    >>> list(orthogonal_basis([[0, 0], [1, 1], [2, 2], [1, 0]]))
    [1, 3]
    """
    basis: dict[int, Vector] = {}
    for i, w in enumerate(W):
        if len(basis) == len(w):
            break
        tick()
        if any(z := project_off(w, list(basis.values()))):
            basis[i] = z
    return basis

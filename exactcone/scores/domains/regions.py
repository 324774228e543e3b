"""What the solver asks of a polyhedron, whichever representation it has."""

from collections.abc import Sequence, Set
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import inner

# A point or a direction in a region's own terms: weights of generators, or coordinates.
SparseVector = dict[int, Number]


class Widest(NamedTuple):
    """The largest gain c·(end − start) over moves with C(end − start) ≥ 0.

    With the multipliers b ≥ 0, ``top`` bounds (c + bC)·end from above and ``bottom`` bounds
    (c + bC)·start from below. Where the gain is unbounded it is None, and ``start`` and ``end``
    are directions.
    """

    start: SparseVector
    end: SparseVector
    gain: Fraction | None
    multipliers: SparseVector
    top: Any
    bottom: Any


class Support(NamedTuple):
    """Positive weights for the scores, and the inequalities that carry multipliers for their sum.

    A point at which all of these are tight maximises the sum, and ``bound`` shows it.
    """

    weights: Vector
    active: Set[int]
    bound: Any


class Face(NamedTuple):
    """A point of a face, or else evidence that the face is empty."""

    point: SparseVector | None
    emptiness: Any


class Region(Protocol):
    """A nonempty polyhedron with numbered inequalities, of which it has ``size``."""

    size: int

    def place(self, vector: SparseVector) -> Vector:
        """The metrics' values."""

    def evidence(self, vector: SparseVector) -> Any:
        """The point or direction as a certificate writes it."""

    def is_loose(self, inequality: int, point: SparseVector) -> bool:
        """Whether the inequality is strict at the point."""

    def face(self, tight: Set[int]) -> Face:
        """The face on which these inequalities are tight."""

    def widest(self, c: Vector, rising: Sequence[Vector], tight: Set[int] | None = None) -> Widest:
        """The best move that lowers no ``rising`` function and starts on a nonempty face."""

    def support(self, scores: Sequence[Vector], waived: Set[int]) -> Support | SparseVector:
        """Multipliers that spare the waived inequalities, or else a direction that raises the
        scores and tightens no other inequality.
        """

    def outdone(self, scores: Sequence[Vector]) -> dict[int, SparseVector]:
        """Some inequalities that must carry a multiplier, each with such a direction."""


def moved(point: SparseVector, direction: SparseVector, steps: Number) -> SparseVector:
    total = {i: point.get(i, 0) + steps * direction.get(i, 0) for i in sorted(point | direction)}
    return {i: x for i, x in total.items() if x}


def realised(
    region: Region, widest: Widest, c: Vector, more_than: Number = 0, tight: Set[int] = frozenset()
) -> tuple[SparseVector, SparseVector]:
    """The ends of the widest move or, if the gain is unbounded, of one that beats a bound."""
    if widest.gain is not None:
        return widest.start, widest.end
    base = region.face(tight).point
    assert base is not None
    rate = inner(c, region.place(widest.end)) - inner(c, region.place(widest.start))
    steps = more_than // rate + 1
    return moved(base, widest.start, steps), moved(base, widest.end, steps)

"""A polyhedron as rows, in the convention of cddlib and lrs."""

from dataclasses import dataclass
from typing import Literal

from exactcone.cones.shapes import PolyhedronProblem
from exactcone.exact.evidence import table
from exactcone.exact.numbers import Matrix


@dataclass(frozen=True)
class Representation:
    """A polyhedron in ``dimension`` variables. Each row has one more entry than that.

    An H row (b, a) says b + a·x ≥ 0, or = 0 if its index is in ``linearity``.

    A V row (1, p) is a point and (0, v) a ray, or a line if its index is in ``linearity``.
    Rays and lines without a point start at the origin; no rows at all are the empty set.
    """

    kind: Literal["H", "V"]
    dimension: int
    rows: Matrix
    linearity: frozenset[int] = frozenset()


def problem_of(given: Representation) -> PolyhedronProblem:
    """The representation as a certificate states it."""
    return {
        "representation": given.kind,
        "dimension": given.dimension,
        "rows": table(given.rows),
        "linearity": sorted(given.linearity),
    }

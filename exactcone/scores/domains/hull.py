"""The affine hull of a feasible set, with the evidence for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

from exactcone.cones.lineality import find_lineality
from exactcone.exact.columns import Rows
from exactcone.exact.evidence import table
from exactcone.exact.matrices import Space, row_space
from exactcone.exact.numbers import Vector, show_all
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, cleared, combine, coprime, dot, inner, primitive, unit
from exactcone.scores.domains.constrained import Constrained
from exactcone.scores.domains.generated import Generated
from exactcone.scores.shapes import HullEvidence


@dataclass(frozen=True)
class AffineHull:
    """The points origin + Zy, where ``basis`` is a positive multiple of Z.

    The rows of Z at the ``free`` metrics are the identity, so y is just their change.
    """

    origin: Vector
    free: list[int]
    basis: list[Row]
    evidence: HullEvidence | None

    @property
    def rank(self) -> int:
        return len(self.free)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of Z, primitive."""
        return [coprime(row) for row in self.basis]

    def image(self, weights: Vector) -> Row:
        """The row of V = AZ for one row of A, primitive."""
        nonzero = {j: w for j, w in enumerate(cleared(weights)[0]) if w}
        return coprime(combine(nonzero, self.basis, self.rank))

    def weights(self, recipe: Mapping[int, int]) -> Row:
        """The row of A whose image is this combination of ``rows``."""
        exact = {j: Fraction(w, gcd(*self.basis[j])) for j, w in recipe.items()}
        return primitive([exact.get(j, 0) for j in range(len(self.basis))])

    def direction(self, y: Sequence[int]) -> Row:
        """The direction Zy, in coprime integers."""
        return coprime([dot(row, y) for row in self.basis])


def of_ball(width: int) -> AffineHull:
    return AffineHull(
        (0,) * width, list(range(width)), [unit(j, width) for j in range(width)], None
    )


def of_generators(region: Generated) -> AffineHull:
    rows = Rows(region.columns)
    q = [column.denominator for column in region.columns]
    space, common = row_space(rows, region.width, region.points), lcm(*q)
    basis = [
        tuple(x * q[i] * (common // q[j]) for i, x in zip(space.free, row, strict=True))
        for j, row in enumerate(space.basis())
    ]
    evidence: HullEvidence = {"span": space.evidence(rows, q, region.points)}
    return AffineHull(region.generator(0), space.free, basis, evidence)


def of_constraints(region: Constrained, run: Run) -> AffineHull:
    """The equations, implicit ones included, are the lineality of the homogenised inequalities."""
    width = region.width
    rows = [unit(0, width + 1), *map(coprime, region.rows)]
    lineality = find_lineality(rows, width + 1, run)
    lead, *inside = lineality.space.pull_back(lineality.interior)
    origin = tuple(Fraction(x, lead) for x in inside)

    directions = row_space([rows[i][1:] for i in lineality.basis], width).normals()
    points = [_step(region, origin, g) for g in directions]
    space = row_space(directions, width)
    evidence: HullEvidence = {
        "origin": show_all(origin),
        "points": table(points),
        "span": space.evidence(directions),
        "ranges": [
            [region.bound(c), region.bound(tuple(-x for x in c))] for c in _relations(space)
        ],
    }
    return AffineHull(origin, space.free, space.basis(), evidence)


def _relations(space: Space) -> list[Vector]:
    normals = zip(space.relations, space.normals(), strict=True)
    return [tuple(Fraction(x, normal[j]) for x in normal) for j, normal in normals]


def _step(region: Constrained, origin: Vector, g: Row) -> Vector:
    """A point of the region along g from a point of its relative interior."""
    slopes = ((row, dot(row[1:], g)) for row in region.rows)
    limits = (Fraction(inner(row, (1, *origin)), -slope) for row, slope in slopes if slope < 0)
    length = min(limits, default=Fraction(1))
    return tuple(x + length * y for x, y in zip(origin, g, strict=True))

"""A polyhedron in either representation: its points, its directions, and bounds over it."""

from collections.abc import Set
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, Row, cleared, common, dot, mixture
from exactcone.checker.core.reading import Rationals, require

NOTHING: Set[int] = frozenset()


class Generated:
    """The convex hull of points plus the cone of rays.

    Its inequalities are numbered like its generators, the points first: number i says that
    generator i has a weight of at least zero.
    """

    def __init__(self, columns: list[list[int]], denominators: list[int], rays: list[Rationals]):
        self.columns, self.denominators, self.rays = columns, denominators, rays
        self.points, self.width = len(columns[0]), len(columns)
        self.size = self.points + len(rays)

    @cached_property
    def _product(self) -> Columns:
        return Columns(self.columns, self.points)

    def numerators(self, i: int) -> Rationals:
        """A generator, times ``denominators``."""
        if i >= self.points:
            return list(map(mul, self.rays[i - self.points], self.denominators))
        return [column[i] for column in self.columns]

    def generator(self, i: int) -> Rationals:
        return list(map(Fraction, self.numerators(i), self.denominators))

    def rows(self) -> list[Row]:
        """The points, as numerators over ``denominators``."""
        return list(zip(*self.columns, strict=True))

    def values(self, c: Rationals) -> tuple[list[int], int]:
        """c·p for every point p, as numerators over one denominator."""
        bottoms = [x.denominator * q if x else 1 for x, q in zip(c, self.denominators, strict=True)]
        vector, scale = common([x.numerator for x in c], bottoms)
        return self._product.times(vector), scale

    def _mix(self, evidence: Any, total: int, waived: Set[int]) -> Rationals:
        weights = read.sparse(evidence, self.size)
        require(all(w > 0 or i in waived for i, w in weights.items()), "a weight is negative")
        mass = sum(w for i, w in weights.items() if i < self.points)
        require(mass == total, f"the weights of the points do not sum to {total}")
        factors, scale = cleared(list(weights.values()))
        whole = mixture(zip(factors, map(self.numerators, weights), strict=True), self.width)
        return [Fraction(x, scale * q) for x, q in zip(whole, self.denominators, strict=True)]

    def point(self, evidence: Any) -> Rationals:
        """A point of the polyhedron."""
        return self._mix(evidence, 1, NOTHING)

    def direction(self, evidence: Any, waived: Set[int] = NOTHING) -> Rationals:
        """A direction along which no inequality tightens, except perhaps the waived ones."""
        return self._mix(evidence, 0, waived)

    def bound(self, evidence: Any, c: Rationals, tight: Set[int] = NOTHING) -> Fraction | int:
        """An upper bound on c·f where the ``tight`` inequalities hold with equality."""
        read.absent(evidence)
        rays = (ray for i, ray in enumerate(self.rays, self.points) if i not in tight)
        whole, _ = cleared(c)
        require(all(dot(whole, ray) <= 0 for ray in rays), "a ray exceeds the bound")
        values, scale = self.values(c)
        if tight:
            values = [value for i, value in enumerate(values) if i not in tight]
        require(values, "a bound is claimed on an empty face")
        return Fraction(max(values), scale)

    def check_empty(self, evidence: Any, tight: Set[int]) -> None:
        """No point has the ``tight`` inequalities hold with equality."""
        read.absent(evidence)
        require(all(i in tight for i in range(self.points)), "the face is not empty")


class Constrained:
    """The solutions of inequalities b + a·f ≥ 0, with the methods of ``Generated``."""

    def __init__(self, rows: list[Rationals], width: int) -> None:
        self.rows, self.width, self.size = rows, width, len(rows)

    def _vector(self, evidence: Any, lead: int, waived: Set[int]) -> Rationals:
        x = read.rationals(evidence, self.width)
        rows = (row for i, row in enumerate(self.rows) if i not in waived)
        whole, _ = cleared([lead, *x])
        require(all(dot(row, whole) >= 0 for row in rows), "an inequality is violated")
        return x

    def point(self, evidence: Any) -> Rationals:
        return self._vector(evidence, 1, NOTHING)

    def direction(self, evidence: Any, waived: Set[int] = NOTHING) -> Rationals:
        return self._vector(evidence, 0, waived)

    def bound(self, evidence: Any, c: Rationals, tight: Set[int] = NOTHING) -> Fraction | int:
        multipliers = read.sparse(evidence, self.size)
        require(
            all(u > 0 or i in tight for i, u in multipliers.items()), "a multiplier is negative"
        )
        b, *a = mixture(((u, self.rows[i]) for i, u in multipliers.items()), self.width + 1)
        require(a == [-x for x in c], "the multipliers do not give the bounded function")
        return b

    def check_empty(self, evidence: Any, tight: Set[int]) -> None:
        require(self.bound(evidence, [0] * self.width, tight) < 0, "the face is not empty")


Region = Generated | Constrained


def check_range(region: Region, evidence: Any, c: Rationals) -> Fraction | int:
    """An upper bound on c·(f − f') for all f and f' in the region."""
    above, below = read.items(evidence, 2)
    return region.bound(above, c) + region.bound(below, [-x for x in c])

"""The affine hull of a feasible set."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import sub
from typing import Any

from exactcone.checker.cones.span import Span, check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, cleared, collect, combine, coprime, primitive
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.regions import Constrained, Generated, Region, check_range


@dataclass(frozen=True)
class AffineHull:
    """The affine subspace through ``origin`` whose directions are ``span``."""

    origin: Rationals
    span: Span

    @cached_property
    def _basis(self) -> list[Row]:
        return self.span.basis()

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of Z, primitive: each metric as a function of the free metrics' changes."""
        return [coprime(row) for row in self._basis]

    def image(self, weights: Rationals) -> Row:
        """The row of V = AZ for one row of A, primitive."""
        nonzero = {j: w for j, w in enumerate(cleared(weights)[0]) if w}
        return coprime(combine(nonzero, self._basis, self.span.rank))


def check_hull(evidence: Any, region: Region | None, width: int) -> AffineHull:
    """The affine hull of a region, or of the unit ball if there is none."""
    with read.within("hull"):
        if region is None:
            read.absent(evidence)
            return AffineHull([0] * width, Span([], list(range(width)), {}, 1))
        if isinstance(region, Generated):
            return _of_generators(evidence, region)
        return _of_constraints(evidence, region)


def _of_generators(evidence: Any, region: Generated) -> AffineHull:
    rays = (primitive(region.numerators(i)) for i in range(region.points, region.size))
    rows = region.rows() + collect(rays)
    (proof,) = read.fields(evidence, "span")
    span = check_span(proof, rows, region.width, region.denominators, region.points)
    return AffineHull(region.generator(0), span)


def _of_constraints(evidence: Any, region: Constrained) -> AffineHull:
    origin, points, span, ranges = read.fields(evidence, "origin", "points", "span", "ranges")
    origin = region.point(origin)
    rows = collect(primitive(list(map(sub, region.point(p), origin))) for p in read.items(points))
    span = check_span(span, rows, region.width)
    require(len(rows) == span.rank, "the hull lists a surplus point")
    ranges = read.items(ranges, len(span.relations))
    for (j, factors), proof in zip(span.relations.items(), ranges, strict=True):
        relation: list[Fraction | int] = [int(i == j) for i in range(region.width)]
        for i, factor in zip(span.free, factors, strict=True):
            relation[i] = Fraction(-factor, span.scale)
        require(check_range(region, proof, relation) == 0, "a relation does not hold everywhere")
    return AffineHull(origin, span)

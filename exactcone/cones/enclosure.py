"""A simplicial cone that encloses a pointed cone, made of that cone's own facets."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from exactcone.cones.frame import Frame
from exactcone.exact.matrices import coordinates, product, row_space
from exactcone.exact.numbers import Number
from exactcone.exact.programs import Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import (
    Coefficients,
    Row,
    combine,
    negated,
    primitive_coefficients,
    restricted,
    row_sum,
)

# An exact apex is about as long as all its slopes together. Past this, the slopes are rounded.
EXACT_APEX_BITS = 4096
_SLOPE_BITS = 32


def enclosure(frame: Frame, run: Run) -> list[Coefficients]:
    """As few combinations of the extreme rows as can enclose the pointed remainder.

    Take a facet, enclose it in the same way, and add one apex so that each other side of the new
    cone is a facet too. Every side then touches the cone along a facet, so no simplicial cone
    fits in between; and where the facet is simplicial, all vectors but the apex are rows.
    """
    width = frame.width - frame.lineality.space.rank
    rays = [frame.lineality.space.excess(frame.rows[i]) for i in frame.rays]
    faces = [list(range(len(rays)))]
    columns = [row_space(rays, width).free]
    while len(faces[-1]) > len(columns[-1]):
        rows = restricted([rays[t] for t in faces[-1]], columns[-1], width)
        on_facet = _facet(rows, run)
        faces.append([t for t, on in zip(faces[-1], on_facet, strict=True) if on])
        columns.append(row_space([rays[t] for t in faces[-1]], width).free)

    facet = faces.pop()
    recipes: list[Coefficients] = [{t: 1} for t in facet]
    for face, free in reversed(list(zip(faces, columns, strict=False))):
        above = sorted(set(face) - set(facet))
        recipes.append(_apex(recipes, above, restricted(rays, free, width)))
        facet = face
    return [{frame.rays[t]: weight for t, weight in recipe.items()} for recipe in recipes]


def _facet(rows: Sequence[Row], run: Run) -> list[bool]:
    width = len(rows[0])
    (answer,) = Program(rows, width, run).decide([negated(row_sum(rows, width))])
    assert isinstance(answer, Outside)
    return [not value for value in product([answer.separator], rows, width)[0]]


def _apex(base: list[Coefficients], above: list[int], rays: list[Row]) -> Coefficients:
    """One row above the facet, moved along the base until no row has a negative coordinate."""
    width = len(base) + 1
    basis = [*(combine(recipe, rays, width) for recipe in base), rays[above[0]]]
    points, _ = coordinates(basis, [rays[t] for t in above])
    slopes: list[Number] = []
    for p in range(len(base)):
        steepest = points[0]
        for point in points:
            if point[p] * steepest[-1] < steepest[p] * point[-1]:
                steepest = point
        slopes.append(Fraction(steepest[p], steepest[-1]))
    if sum(slope.denominator.bit_length() for slope in slopes) > EXACT_APEX_BITS:
        slopes = [_rounded_down(slope) for slope in slopes]
    apex: dict[int, Number] = {above[0]: 1}
    for slope, recipe in zip(slopes, base, strict=True):
        for t, weight in recipe.items():
            apex[t] = apex.get(t, 0) + slope * weight
    return primitive_coefficients(dict(sorted(apex.items())))


def _rounded_down(x: Number) -> Fraction:
    scale = Fraction(2) ** (_SLOPE_BITS + x.denominator.bit_length() - x.numerator.bit_length())
    return floor(x * scale) / scale

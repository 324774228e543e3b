"""Misses as shares of a set's own extent.

An angle between rows (1, x) cannot see position or size far from the origin, or along a short axis.
These measures can. Each first forgives the error that rounding to floats makes unavoidable.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.least_squares import nearest
from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.vectors import Row, inner, mixture, primitive, unit
from exactcone.oracle.linear_programs import maximise, value_at
from exactcone.oracle.tasks import Converted

# The relative error that is forgiven, by precision: four units in the last place. Rounding a right
# answer costs half a unit, and the few operations that scale or sum it cost as much each.
ROUNDING = {32: Fraction(4, 2**23), 64: Fraction(4, 2**52)}

# For each kind of miss, the share by which each vector misses.
Shares = dict[str, list[Number]]


def _size(x: Number) -> Number:
    """Like ``abs``, whose type is lost on a union."""
    return -x if x < 0 else x


class Allowance(NamedTuple):
    """The user's tolerance, and the relative error of rounding that is forgiven besides."""

    tolerance: Number
    rounding: Number

    def error(self, row: Sequence[Number], vector: Sequence[Number]) -> Number:
        """How far rounding may move the product of the two."""
        return self.rounding * sum(_size(a * x) for a, x in zip(row, vector, strict=True) if a)


def share(excess: Number, extent: Number) -> Number:
    """Where there is no extent, any excess is a whole miss."""
    return Fraction(max(excess, 0)) / extent if extent else int(excess > 0)


def _point(row: Row) -> Vector:
    return tuple(Fraction(x, row[0]) for x in row[1:])


def _projection(lines: Sequence[Sequence[int]], dimension: int) -> list[Vector]:
    """The symmetric matrix that projects a vector across the lines."""
    matrix: list[Vector] = [unit(j, dimension) for j in range(dimension)]
    for line in lines:
        new = tuple(inner(row, line) for row in matrix)
        weights = [-Fraction(x) / inner(new, new) for x in new]
        matrix = [
            mixture([(1, row), (weight, new)], dimension)
            for row, weight in zip(matrix, weights, strict=True)
        ]
    return matrix


def _axis_scales(points: list[Vector], inequalities: Sequence[Vector]) -> list[Number]:
    """The points' extent along each axis, or where that is 0, the input's scale.

    That is their common coordinate, or the nearest place where an inequality crosses the axis if
    that is farther. An axis with neither takes the scale of the longest.
    """
    scales = []
    for j, column in enumerate(zip(*points, strict=True), 1):
        crossings = [_size(Fraction(row[0], row[j])) for row in inequalities if row[0] and row[j]]
        scales.append(max(column) - min(column) or max(_size(column[0]), min(crossings, default=0)))
    return [scale or max(scales) or 1 for scale in scales]


def _one_to_one(table: list[list[Number]], tolerance: Number) -> Shares:
    """Give as many vectors as possible an exact one of their own that is within the tolerance."""
    from scipy.optimize import linear_sum_assignment

    _, partners = linear_sum_assignment([[miss > tolerance for miss in row] for row in table])
    matched = {i: k for i, k in enumerate(partners) if table[i][k] <= tolerance}
    spare = set(partners) - set(matched.values())
    choices = (row if i in matched else [row[k] for k in spare] for i, row in enumerate(table))
    return {"displaced": list(map(min, choices))}


class _Placed(NamedTuple):
    """A point across the lines, in units of the axes' scales, and how far rounding may move it."""

    place: Vector
    errors: Vector

    def miss(self, place: Vector) -> Number:
        triples = zip(place, self.place, self.errors, strict=True)
        return max([0, *(_size(x - y) - error for x, y, error in triples)])

    def miss_of_set(self, points: list[Vector], rays: list[Vector], tolerance: Number) -> Number:
        """The miss of the nearest point in their hull. Each axis counts by what it is allowed."""
        allowed = [tolerance + error for error in self.errors]
        offsets = [(1, *(x - y for x, y in zip(p, self.place, strict=True))) for p in points]
        rows = [
            primitive([lead, *(Fraction(x) / a for x, a in zip(rest, allowed, strict=True))])
            for lead, *rest in (*offsets, *((0, *ray) for ray in rays))
        ]
        _, (short, *residual), scale = nearest(unit(0, len(allowed) + 1), rows)
        if short == scale:
            return 1
        steps = (Fraction(x, short - scale) * a for x, a in zip(residual, allowed, strict=True))
        return self.miss(tuple(x + step for x, step in zip(self.place, steps, strict=True)))


def point_shares(
    vectors: list[Row], exact: Converted, inequalities: list[Row], allow: Allowance, same_set: bool
) -> Shares:
    """How far each point is from its vertex, along the worst axis. ``exact`` has V rows."""
    matrix = _projection([line[1:] for line in exact.linear], len(exact.given[0]) - 1)
    vertices = [_point(row) for row in exact.proper if row[0]]
    scales = _axis_scales([tuple(inner(row, v) for row in matrix) for v in vertices], inequalities)
    axes = [[Fraction(x) / scale for x in row] for row, scale in zip(matrix, scales, strict=True)]

    def placed(point: Vector) -> _Placed:
        place = tuple(inner(axis, point) for axis in axes)
        return _Placed(place, tuple(allow.error(axis, point) for axis in axes))

    offered, wanted = [placed(_point(row)) for row in vectors], list(map(placed, vertices))
    table = [[point.miss(vertex.place) for vertex in wanted] for point in offered]
    if not same_set:
        return _one_to_one(table, allow.tolerance)
    rays = [placed(row[1:]).place for row in exact.proper if not row[0]]

    def miss(point: _Placed, others: list[_Placed], misses: list[Number]) -> Number:
        if (least := min(misses, default=1)) <= allow.tolerance:
            return least
        return point.miss_of_set([other.place for other in others], rays, allow.tolerance)

    return {
        "displaced": [miss(point, wanted, table[i]) for i, point in enumerate(offered)],
        "unmatched": [miss(v, offered, [row[k] for row in table]) for k, v in enumerate(wanted)],
    }


def ray_shares(vectors: list[Row], exact: Converted, allow: Allowance) -> Shares:
    """About the angle between each ray and its exact one, across the lines."""
    matrix = _projection([line[1:] for line in exact.linear], len(exact.given[0]) - 1)
    rays = [[inner(axis, row[1:]) for axis in matrix] for row in exact.proper if not row[0]]

    def miss(vector: Row, ray: list[Number]) -> Number:
        across = [inner(axis, vector) for axis in matrix]
        if (factor := Fraction(inner(across, ray)) / inner(ray, ray)) <= 0:
            return 1
        gap = max(_size(x - factor * y) for x, y in zip(across, ray, strict=True))
        error = sum(allow.error(axis, vector) for axis in matrix)
        return share(gap - error, sum(map(_size, across)))

    return _one_to_one([[miss(row[1:], ray) for ray in rays] for row in vectors], allow.tolerance)


def _facet(row: Row, points: list[Vector], allow: Allowance) -> tuple[list[int], Vector | None]:
    """The vertices on an exact facet, and a step from one of them to the farthest vertex.

    In a very thin set there is no such step along which the rounded facet is sure to rise.
    """
    heights = [value_at(row, point) for point in points]
    low, high = points[heights.index(0)], points[heights.index(max(heights))]
    climb = (0, *(y - x for x, y in zip(low, high, strict=True)))
    is_sure = inner(row, climb) > 2 * allow.error(row, climb)
    return [k for k, height in enumerate(heights) if not height], climb if is_sure else None


def facet_shares(vectors: list[Row], exact: Converted, allow: Allowance, same_set: bool) -> Shares:
    """How far each inequality is from touching its facet's vertices, or cuts off any vertex.

    The extent is that along its normal, so the equations of a flat set may be added to it freely.
    """
    corners = [exact.given[t] for t in exact.vertices()]
    points = list(map(_point, corners))
    within = _projection([row[1:] for row in exact.linear], len(points[0]))
    scales = _axis_scales(points, [])
    facets = [_facet(row, points, allow) for row in exact.proper]
    table, cuts = [], []
    for row in vectors:
        values = [value_at(row, point) for point in points]
        errors = [allow.error(row, (1, *point)) for point in points]
        extent = max(values) - min(values)
        cut = max(-value - error for value, error in zip(values, errors, strict=True))
        misses, heights = [], [v - error for v, error in zip(values, errors, strict=True)]
        for touching, climb in facets:
            miss = share(max(cut, *(heights[k] for k in touching)), extent)
            if miss <= allow.tolerance and climb and inner(row, climb) <= allow.error(row, climb):
                # Far away, the error of the constant would excuse even a row that faces outwards.
                miss = 1
            misses.append(miss if extent else 1)
        table.append(misses)
        # The part of the normal that leaves a flat set has no extent, and takes the input's scale.
        leaving = [_size(a - inner(axis, row[1:])) for a, axis in zip(row[1:], within, strict=True)]
        cuts.append(share(cut, extent + inner(leaving, scales)))
    if not same_set:
        return _one_to_one(table, allow.tolerance)
    unmatched = [min((row[k] for row in table), default=1) for k in range(len(facets))]
    return {"displaced": cuts, "unmatched": unmatched}


def extent_along(row: Vector, inequalities: Matrix, point: Vector) -> Number:
    """How much the row varies over the solutions, but at most by the input's scale at this one."""
    scale = inner([_size(a) for a in row[1:]], _axis_scales([point], inequalities))
    ends = [maximise((each, *inequalities)) for each in (row, tuple(-x for x in row))]
    if any(end.status != "optimal" for end in ends):
        return scale
    return min(value_at(row, ends[0].point) - value_at(row, ends[1].point) or scale, scale)

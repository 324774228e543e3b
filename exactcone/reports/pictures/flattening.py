"""Cones of dimension 2 and 3 as plane figures. All is exact until the last step."""

from collections.abc import Sequence
from fractions import Fraction
from math import atan2, cos, pi, sin, sqrt
from operator import lshift
from typing import NamedTuple

from exactcone.cones.lineality import find_lineality
from exactcone.exact.matrices import coordinates, independent, row_space
from exactcone.exact.numbers import Vector
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, dot, primitive, restricted
from exactcone.reports.pictures.canvas import Spot

_Point = tuple[Fraction, Fraction]


class Flat(NamedTuple):
    """A cone: where each of its vectors lands (None for zero), and the regions that it fills."""

    spots: list[Spot | None]
    regions: list[list[Spot]]


def flatten(
    inner: Sequence[Vector], outer: Sequence[Vector], *, as_given: bool = False
) -> tuple[int, Flat, Flat] | None:
    """The dimension and both cones, or None if no plane figure would be true to them.

    In dimension 2 they are sectors of the unit disc. In dimension 3 they are their sections with
    a plane that cuts every ray, and there is no such plane if together they hold a line.
    ``as_given``, they keep their own coordinates.
    """
    rows = [primitive(v) for v in (*outer, *inner)]
    width = len(rows[0]) if rows else 0
    free = list(range(width)) if as_given or not width else row_space(rows, width).free
    if len(free) not in (2, 3):
        return None
    if not as_given:
        rows = _spread(restricted(rows, free, width), len(outer))
    parts = (slice(len(outer), None), slice(len(outer)))
    if len(free) == 2:
        first, second = (_sectors(rows[part]) for part in parts)
    elif (points := _section(rows)) is None:
        return None
    else:
        size = max(abs(x) for point in points if point for x in point)
        first, second = (_polygon(points[part], size) for part in parts)
    return len(free), first, second


def _spread(rows: list[Row], first_inner: int) -> list[Row]:
    """The rows in a basis of their own, scaled so that the inner ones do not crowd at its edge.

    A change of basis keeps what lies in which cone.
    """
    basis = [rows[i] for i in independent(rows, len(rows[0]))]
    rows = coordinates(basis, rows)[0]
    for _ in range(4):
        inner = [row for row in rows[first_inner:] if any(row)]
        top = max(map(bits, inner), default=0)
        sizes = [
            sum(abs(row[t]) << (top - bits(row)) for row in inner).bit_length()
            for t in range(len(basis))
        ]
        shifts = [max(max(sizes) - size - 1, 0) if size else 0 for size in sizes]
        rows = [primitive(list(map(lshift, row, shifts))) for row in rows]
    return rows


def _turn(row: Row) -> Fraction:
    """An exact key that sorts plane vectors by their angle. It runs from 0 to 4."""
    x, y = row
    share = Fraction(x, abs(x) + abs(y))
    return 1 - share if y >= 0 else 3 + share


def _angle(row: Row) -> float:
    size = max(map(abs, row))
    angle = atan2(row[1] / size, row[0] / size)
    return angle if row[1] >= 0 else 2 * pi - abs(angle)


def _sectors(rows: list[Row]) -> Flat:
    """A plane cone is its rays, and what lies between neighbours less than a half turn apart."""

    def spot(angle: float) -> Spot:
        return cos(angle), sin(angle)

    around = sorted({row for row in rows if any(row)}, key=_turn)
    arcs: list[list[float]] = []
    for u, v in zip(around, around[1:] + around[:1], strict=True):
        if u[0] * v[1] > u[1] * v[0]:
            start, end = _angle(u), _angle(v) + (2 * pi if v == around[0] else 0)
            if arcs and arcs[-1][1] == start:
                arcs[-1][1] = end
            else:
                arcs.append([start, end])
    regions = [[(0.0, 0.0), *(spot(a + (b - a) * t / 60) for t in range(61))] for a, b in arcs]
    return Flat([spot(_angle(row)) if any(row) else None for row in rows], regions)


def _section(rows: list[Row]) -> list[_Point | None] | None:
    normal: Row = (1, 1, 1)
    if any(sum(row) <= 0 for row in rows if any(row)):
        lineality = find_lineality(rows, 3, Run())
        if lineality.space.rank:
            return None
        normal = lineality.interior
    # The first three independent vectors are unit vectors, and land on a fixed triangle.
    return [
        (Fraction(row[1] * normal[1], height), Fraction(row[2] * normal[2], height))
        if (height := dot(row, normal))
        else None
        for row in rows
    ]


def _polygon(points: list[_Point | None], size: Fraction) -> Flat:
    def spot(point: _Point) -> Spot:
        x, y = (float(each / size) for each in point)
        return x + y / 2, y * sqrt(3) / 2

    def chain(ordered: list[_Point]) -> list[_Point]:
        kept: list[_Point] = []
        for x, y in ordered:
            while len(kept) > 1 and (kept[-1][0] - kept[-2][0]) * (y - kept[-2][1]) <= (
                kept[-1][1] - kept[-2][1]
            ) * (x - kept[-2][0]):
                kept.pop()
            kept.append((x, y))
        return kept[:-1]

    ordered = sorted({p for p in points if p})
    corners = chain(ordered) + chain(ordered[::-1])
    return Flat([p and spot(p) for p in points], [list(map(spot, corners))] if corners else [])

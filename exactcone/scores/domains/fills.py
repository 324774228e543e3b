"""Gaps that count as a stated value in the scores, so that every row has scores."""

from dataclasses import replace
from fractions import Fraction
from math import lcm

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.scores.domains.metrics import Metrics, Points


def medians(metrics: Metrics) -> Vector:
    """Each metric's median, over the rows that have it."""
    points = metrics.region
    assert isinstance(points, Points)
    found = []
    for name, column, gaps in zip(metrics.names, points.columns, points.all_gaps, strict=True):
        values = sorted(x for i, x in enumerate(column.numerators) if i not in gaps)
        if not values:
            raise InputError(f"no row has a value of {name!r}")
        middle = values[len(values) // 2] + values[(len(values) - 1) // 2]
        found.append(Fraction(middle, 2 * column.denominator))
    return tuple(found)


def filled(metrics: Metrics, fills: Vector) -> Metrics:
    """The metrics with these values in their gaps, which stay marked as gaps."""
    points = metrics.region
    assert isinstance(points, Points)
    columns = tuple(map(_filled_column, points.columns, points.all_gaps, fills))
    return replace(metrics, region=replace(points, columns=columns), fills=fills)


def _filled_column(column: Column, gaps: frozenset[int], fill: Number) -> Column:
    if not gaps:
        return column
    denominator = lcm(column.denominator, fill.denominator)
    factor, value = denominator // column.denominator, int(fill * denominator)
    numerators = (value if i in gaps else x * factor for i, x in enumerate(column.numerators))
    return Column(tuple(numerators), denominator)

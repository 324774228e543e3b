"""Integer vectors. A cone does not change when a row is scaled, so rows are kept primitive."""

from collections.abc import Iterable, Mapping, Sequence
from math import gcd, lcm
from operator import mul

from exactcone.exact.numbers import Number, Vector

Row = tuple[int, ...]
Coefficients = dict[int, int]


def dot(u: Sequence[int], v: Sequence[int]) -> int:
    return sum(map(mul, u, v))


def negated(row: Sequence[int]) -> Row:
    return tuple(-x for x in row)


def unit(j: int, width: int) -> Row:
    return (0,) * j + (1,) + (0,) * (width - j - 1)


def coprime(row: Sequence[int]) -> Row:
    divisor = gcd(*row)
    return tuple(row) if divisor <= 1 else tuple(x // divisor for x in row)


def cleared(vector: Sequence[Number]) -> tuple[Row, int]:
    """The vector times its least common denominator, and that denominator."""
    scale = lcm(*(x.denominator for x in vector))
    return tuple(x.numerator * (scale // x.denominator) for x in vector), scale


def primitive(vector: Sequence[Number]) -> Row:
    """The positive multiple whose entries are coprime integers; zero stays zero.

    >>> from fractions import Fraction
    >>> primitive([Fraction(1, 2), Fraction(-3, 4), 0])
    (2, -3, 0)
    """
    try:
        return coprime(vector)  # type: ignore[arg-type]
    except TypeError:
        return coprime(cleared(vector)[0])


def primitive_coefficients(weights: Mapping[int, Number]) -> Coefficients:
    """The nonzero weights, scaled to coprime integers."""
    return {i: w for i, w in zip(weights, primitive(list(weights.values())), strict=True) if w}


def mixture(terms: Iterable[tuple[Number, Sequence[Number]]], width: int) -> Vector:
    """The sum of rational multiples of rational vectors."""
    total: Vector = (0,) * width
    for weight, vector in terms:
        total = tuple(t + weight * x if x else t for t, x in zip(total, vector, strict=True))
    return total


def inner(u: Sequence[Number], v: Sequence[Number]) -> Number:
    """The dot product of rational vectors, quick where they are sparse."""
    return sum(a * b for a, b in zip(u, v, strict=True) if a and b)


def combine(weights: Mapping[int, int], rows: Sequence[Row], width: int) -> Row:
    """The sum of the weighted rows."""
    factors = list(weights.values())
    columns = zip(*(rows[i] for i in weights), strict=True)
    return tuple(dot(factors, column) for column in columns) or (0,) * width


def row_sum(rows: Sequence[Row], width: int) -> Row:
    return tuple(map(sum, zip(*rows, strict=True))) or (0,) * width


def restricted(rows: Iterable[Row], columns: Sequence[int], width: int) -> list[Row]:
    """The rows, cut down to some of their ``width`` columns."""
    if len(columns) == width:
        return list(rows)
    return [tuple(row[j] for j in columns) for row in rows]


def padded(row: Sequence[int], columns: Sequence[int], width: int) -> Row:
    """The vector with these entries in these columns and zero elsewhere."""
    entries = dict(zip(columns, row, strict=True))
    return tuple(entries.get(j, 0) for j in range(width))


def bits(numbers: Iterable[int]) -> int:
    return max(map(abs, numbers), default=0).bit_length()


def rounded(row: Sequence[int], size: int) -> Row:
    """Nearly the same direction, with entries of at most ``size`` in magnitude."""
    top = max(map(abs, row), default=0) or 1
    return coprime([(2 * size * x + top) // (2 * top) for x in row])

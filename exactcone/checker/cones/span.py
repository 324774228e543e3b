"""The rank of a matrix: a regular minor from below, relations among the columns from above."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from operator import mul, sub
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import (
    Columns,
    Row,
    bits,
    cleared,
    collect,
    coprime,
    integer_dot,
    pack,
    primitive,
)
from exactcone.checker.core.reading import require


@dataclass(frozen=True)
class Span:
    """A row space: the vectors x with ``scale``·x[j] = relations[j]·x[free] for each j."""

    rows: list[int]
    free: list[int]
    relations: dict[int, list[int]]
    scale: int

    @property
    def rank(self) -> int:
        return len(self.free)

    def excess(self, x: Row) -> list[int]:
        """By how much x misses each relation: a linear map whose kernel is the row space."""
        base = [x[j] for j in self.free]
        return [self.scale * x[j] - sum(map(mul, z, base)) for j, z in self.relations.items()]

    def project(self, row: Row) -> Row:
        """The primitive image of a row in the quotient by the row space."""
        return coprime(self.excess(row))

    def basis(self) -> list[Row]:
        """``scale`` times the matrix Z whose columns span the space and whose free rows are I."""
        read.limit_entries(self.rank**2)
        rows = {j: tuple(z) for j, z in self.relations.items()}
        for t, j in enumerate(self.free):
            rows[j] = (0,) * t + (self.scale,) + (0,) * (self.rank - t - 1)
        return [rows[j] for j in range(len(rows))]


def check_span(
    evidence: Any,
    rows: Sequence[Sequence[int]],
    width: int,
    denominators: Sequence[int] = (),
    points: int = 0,
) -> Span:
    """The row space of the matrix with entries rows[i][j] / denominators[j], once the first row
    is subtracted from so many ``points`` at its top.
    """
    denominators = denominators or [1] * width
    with read.within("span"):
        chosen, free, modulus, inverse, relations = read.fields(
            evidence, "rows", "columns", "modulus", "inverse", "relations"
        )
        chosen, free = read.indices(chosen, len(rows)), read.indices(free, width)
        require(len(chosen) == len(free), "the minor is not square")
        shifted = (list(map(sub, rows[i], rows[0])) if i < points else rows[i] for i in chosen)
        minor = collect(
            primitive([Fraction(row[j], denominators[j]) for j in free]) for row in shifted
        )
        _check_regular(minor, read.count(modulus), inverse)

        rank, others = len(free), sorted(set(range(width)) - set(free))
        flat, scale = cleared([x for z in read.matrix(relations, rank, len(others)) for x in z])
        table = {j: flat[t * rank : (t + 1) * rank] for t, j in enumerate(others)}
        span = Span(chosen, free, table, scale)
        if others:
            _check_relations(span, rows, denominators, points)
        return span


def _check_regular(minor: list[Row], modulus: int, inverse: Any) -> None:
    """A matrix with an inverse modulo any number above 1 has a nonzero determinant."""
    require(modulus > 1, "the modulus is below 2")
    size = len(minor)
    reduced = Columns([[x % modulus for x in row] for row in minor], size)
    for i, row in enumerate(read.items(inverse, size)):
        product = [x % modulus for x in reduced.times(read.integers(row, size))]
        require(product == [int(i == j) for j in range(size)], "the inverse is wrong")


def _check_relations(
    span: Span, rows: Sequence[Sequence[int]], denominators: Sequence[int], points: int
) -> None:
    """The same relations among the numerators, tested in the way that has the shorter numbers."""
    base = [denominators[j] for j in span.free]
    factors, scale = cleared(
        [
            Fraction(x * denominators[j], q * span.scale)
            for j, relation in span.relations.items()
            for x, q in zip(relation, base, strict=True)
        ]
    )
    by_row = Columns(rows, len(denominators))
    rank, length = span.rank, by_row.longest + 1
    table = {j: factors[t * rank : (t + 1) * rank] for t, j in enumerate(span.relations)}
    among_numerators = Span(span.rows, span.free, table, scale)
    size = (length + bits([*factors, scale]) + rank.bit_length()) // 8 + 1
    if len(rows) > 2 * len(denominators) and 2 * size * len(table) > length * len(denominators):
        holding = _hold_in_squares(among_numerators, by_row, points)
    else:
        holding = _hold_in_rows(among_numerators, rows, points, size)
    require(holding, "a relation is false")


def _hold_in_rows(span: Span, rows: Sequence[Sequence[int]], points: int, size: int) -> bool:
    """Test each row against all the relations at once, with a slot of ``size`` bytes for each."""
    read.limit_bits(8 * size * len(span.relations) * (span.rank + 1))
    packed = (pack(each, size) for each in zip(*span.relations.values(), strict=True))
    factors = [factor for _, factor in sorted(zip(span.free, packed, strict=True))]
    is_free = [j not in span.relations for j in range(span.rank + len(span.relations))]

    def misses(row: Sequence[int]) -> int:
        predicted: int = sum(map(mul, compress(row, is_free), factors))
        return predicted - span.scale * pack([row[j] for j in span.relations], size)

    first = misses(rows[0]) if points else 0
    return all(misses(row) == (first if i < points else 0) for i, row in enumerate(rows))


def _hold_in_squares(span: Span, by_row: Columns, points: int) -> bool:
    """The relations hold in every row just if all their squared misses add up to zero.

    That sum is a quadratic form in the dot products of the columns, which are short however long
    the factors are. ``by_row`` multiplies a column with all the columns.
    """
    rows = by_row.columns
    start = rows[0] if points else [0] * by_row.height
    shifted = {
        j: [row[j] - start[j] for row in rows[:points]] + [row[j] for row in rows[points:]]
        for j in span.free
    }
    # The widest factors come first, so that the rows are packed only once.
    products = {}
    for j in sorted(span.free, key=lambda j: -bits(shifted[j])):
        whole, total = by_row.times(shifted[j]), sum(shifted[j][:points])
        products[j] = [x - total * first for x, first in zip(whole, start, strict=True)]
    # The squares of the cells that the relations give: those of all cells, less the free ones.
    sums = by_row.times([1] * points + [0] * (len(rows) - points))
    squares = sum(integer_dot(row, row) for row in rows)
    squares += points * integer_dot(start, start) - 2 * integer_dot(start, sums)
    squares -= sum(products[j][j] for j in span.free)

    among_free = Columns([[products[i][j] for j in span.free] for i in span.free], span.rank)
    relations = span.relations.items()
    mixed = sum(integer_dot(z, [products[i][j] for i in span.free]) for j, z in relations)
    predicted = sum(integer_dot(z, among_free.times(z)) for _, z in relations)
    return span.scale**2 * squares - 2 * span.scale * mixed + predicted == 0

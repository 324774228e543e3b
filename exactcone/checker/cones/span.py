"""The rank of a matrix: a regular minor from below, relations among the columns from above."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import (
    Columns,
    Row,
    bits,
    cleared,
    collect,
    coprime,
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
    evidence: Any, rows: Sequence[Sequence[int]], width: int, denominators: Sequence[int] = ()
) -> Span:
    """The row space of the matrix with entries rows[i][j] / denominators[j]."""
    denominators = denominators or [1] * width
    with read.within("span"):
        chosen, free, modulus, inverse, relations = read.fields(
            evidence, "rows", "columns", "modulus", "inverse", "relations"
        )
        chosen, free = read.indices(chosen, len(rows)), read.indices(free, width)
        require(len(chosen) == len(free), "the minor is not square")
        minor = collect(
            primitive([Fraction(rows[i][j], denominators[j]) for j in free]) for i in chosen
        )
        _check_regular(minor, read.count(modulus), inverse)

        rank, others = len(free), sorted(set(range(width)) - set(free))
        flat, scale = cleared([x for z in read.matrix(relations, rank, len(others)) for x in z])
        table = {j: flat[t * rank : (t + 1) * rank] for t, j in enumerate(others)}
        span = Span(chosen, free, table, scale)
        if others:
            _check_relations(span, rows, denominators)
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
    span: Span, rows: Sequence[Sequence[int]], denominators: Sequence[int]
) -> None:
    """Test each row against all the relations at once, with one packed slot for each."""
    others, base = list(span.relations), [denominators[j] for j in span.free]
    factors, scale = cleared(
        [
            Fraction(x * denominators[j], q * span.scale)
            for j in others
            for x, q in zip(span.relations[j], base, strict=True)
        ]
    )
    longest = max(map(bits, rows), default=0) + bits([*factors, scale]) + span.rank.bit_length()
    size = longest // 8 + 1
    read.limit_bits(8 * size * len(others) * (span.rank + 1))
    packed = [pack(factors[t :: span.rank], size) for t in range(span.rank)]
    for row in rows:
        predicted = sum(map(mul, [row[j] for j in span.free], packed))
        require(predicted == scale * pack([row[j] for j in others], size), "a relation is false")

"""Exact linear algebra on integer rows, through FLINT."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, compress, count
from math import gcd
from operator import not_, sub
from random import SystemRandom
from typing import Any

from flint import fmpz, fmpz_mat, nmod_mat

from exactcone.exact.columns import Rows
from exactcone.exact.evidence import table
from exactcone.exact.shapes import SpanEvidence
from exactcone.exact.vectors import Row, combine, coprime, dot, negated, padded, primitive, unit

# FLINT's matrices, whose published type stubs leave out most of their methods.
Flint = Any

_PRIME = 2**31 - 1


def flint(rows: Sequence[Sequence[int]], width: int) -> Flint:
    return fmpz_mat(list(rows)) if rows and width else fmpz_mat(len(rows), width)


def submatrices(
    rows: Mapping[int, Row], choices: Iterable[Iterable[int]], height: int, width: int
) -> Iterator[tuple[list[int], Flint]]:
    """For each choice of ``height`` rows, its indices in some order and the matrix of those rows.

    Numbers are slow to hand to FLINT, so one list and one matrix are updated for all choices.
    That is quickest if neighbouring choices share most rows.

    >>> found = submatrices({0: (1,), 1: (2,), 2: (3,)}, [[0, 1], [1, 2]], 2, 1)
    >>> [(tuple(order), rows_of(matrix)) for order, matrix in found]
    [((0, 1), [(1,), (2,)]), ((2, 1), [(3,), (2,)])]
    """
    converted = {i: list(enumerate(map(fmpz, row))) for i, row in rows.items()}
    matrix: Flint = fmpz_mat(height, width)
    held = [-1] * height
    for choice in choices:
        entering, vacant = list(choice), []
        for place, i in enumerate(held):
            if i in entering:
                entering.remove(i)
            else:
                vacant.append(place)
        for place, i in zip(vacant, entering, strict=True):
            held[place] = i
            for j, x in converted[i]:
                matrix[place, j] = x
        yield held, matrix


def rows_of(matrix: Flint) -> list[Row]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


def product(rows: Sequence[Row], others: Sequence[Row], width: int) -> list[Row]:
    """The dot product of each row with each of the others."""
    return rows_of(flint(rows, width) * flint(others, width).transpose())


def zeros(rows: Sequence[Row], others: Sequence[Row]) -> Iterator[list[int]]:
    """For each row, the others with which its dot product is zero."""
    width, places = len(others[0]), range(len(others))
    right = flint(others, width).transpose()
    for row in rows:
        yield list(compress(places, map(not_, (flint([row], width) * right).entries())))


def coordinates(basis: Sequence[Row], vectors: Sequence[Row]) -> tuple[list[Row], int]:
    """Each vector in a basis of the whole space, as numerators over a positive denominator.

    Raises ZeroDivisionError if the rows are no basis.
    """
    return coordinates_in(flint(basis, len(basis)), vectors)


def coordinates_in(basis: Flint, vectors: Sequence[Row]) -> tuple[list[Row], int]:
    """The same for a basis that is a matrix already."""
    solution = basis.transpose().solve(flint(vectors, basis.ncols()).transpose())
    numerators, denominator = solution.numer_denom()
    return rows_of(numerators.transpose()), int(denominator)


def _pivots(echelon: Flint, rank: int) -> list[int]:
    columns = iter(range(echelon.ncols()))
    return [next(j for j in columns if echelon[i, j] != 0) for i in range(rank)]


def _independent_modulo(rows: Sequence[Row], width: int) -> list[int]:
    reduced: Flint = nmod_mat(flint(rows, width).transpose(), _PRIME)
    return _pivots(*reduced.rref())


def independent(rows: Sequence[Row], width: int) -> list[int]:
    """The indices of a basis of the rows, early rows first."""
    chosen = _independent_modulo(rows, width)
    if len(chosen) == min(len(rows), width):
        return chosen
    echelon, _, rank = flint(rows, width).transpose().rref()
    return _pivots(echelon, rank)


@dataclass(frozen=True)
class Space:
    """The span of some rows: the x with ``scale``·x[j] = relations[j]·x[free] for each other j.

    ``rows`` are the indices of a basis, and ``free`` are the earliest independent columns.
    """

    width: int
    rows: list[int]
    free: list[int]
    relations: dict[int, Row]
    scale: int

    @property
    def rank(self) -> int:
        return len(self.free)

    def basis(self) -> list[Row]:
        """``scale`` times the matrix whose columns span the space and whose free rows are I."""
        rows = dict(self.relations)
        for t, j in enumerate(self.free):
            rows[j] = tuple(self.scale * x for x in unit(t, self.rank))
        return [rows[j] for j in range(self.width)]

    def excess(self, row: Row) -> Row:
        """By how much a row misses each relation: its image in the quotient by this space."""
        base = [row[j] for j in self.free]
        return tuple(self.scale * row[j] - dot(z, base) for j, z in self.relations.items())

    def project(self, rows: Sequence[Row]) -> list[Row]:
        """The primitive images of primitive rows."""
        return [coprime(self.excess(row)) for row in rows] if self.free else list(rows)

    def pull_back(self, functional: Sequence[int]) -> Row:
        """A functional on the quotient, as a primitive one on the whole space."""
        weights = {t: x for t, x in enumerate(functional) if x}
        base = negated(combine(weights, list(self.relations.values()), self.rank))
        entries = [*base, *(self.scale * x for x in functional)]
        return coprime(padded(entries, [*self.free, *self.relations], self.width))

    def normals(self) -> list[Row]:
        """One vector for each relation; together they span the orthogonal complement."""
        count = len(self.relations)
        return [self.pull_back(unit(t, count)) for t in range(count)]

    def evidence(
        self, rows: Sequence[Row] | Rows, denominators: Sequence[int] = (), points: int = 0
    ) -> SpanEvidence:
        """The proof of this space, for the rows with each column divided by its denominator."""
        q = denominators or [1] * self.width
        minor = [
            primitive([Fraction(row[j], q[j]) if q[j] > 1 else row[j] for j in self.free])
            for row in _shifted(rows, points, self.rows)
        ]
        modulus, inverse = _modular_inverse(minor)
        return {
            "rows": self.rows,
            "columns": self.free,
            "modulus": modulus,
            "inverse": table(inverse),
            "relations": table(
                [Fraction(x * q[i], self.scale * q[j]) for i, x in zip(self.free, z, strict=True)]
                for j, z in self.relations.items()
            ),
        }


def _modular_inverse(minor: Sequence[Row]) -> tuple[int, list[Row]]:
    """The first prime from 97 on modulo which the minor is regular, and its inverse there."""
    matrix = flint(minor, len(minor))
    reduced: Iterator[Flint] = (nmod_mat(matrix, p) for p in count(97) if fmpz(p).is_prime())
    regular = next(each for each in reduced if each.rank() == len(minor))
    return int(regular.modulus()), rows_of(regular.inv()) if minor else []


def _shifted(rows: Sequence[Row] | Rows, points: int, chosen: Sequence[int]) -> list[Row]:
    first = rows[0] if points else ()
    return [tuple(map(sub, rows[i], first)) if i < points else rows[i] for i in chosen]


def row_space(rows: Sequence[Row] | Rows, width: int, points: int = 0) -> Space:
    """The span of the rows, once the first is subtracted from so many ``points`` at the top.

    A sample suggests a basis, and one product confirms it.

    >>> row_space([(1, 2, 3), (2, 4, 6), (0, 0, 1)], 3).relations
    {1: (2, 0)}
    """
    head = min(len(rows), 2 * width)
    sample = [*range(head), *range(head, len(rows), 1 + len(rows) // (width + 8))]
    chosen = [sample[t] for t in _independent_modulo(_shifted(rows, points, sample), width)]
    while len(chosen) < width:
        space = _spanned(_shifted(rows, points, chosen), chosen, width)
        outside = _outside(space, rows, points)
        if not outside:
            return space
        sample = sorted(chosen + outside[:: 1 + len(outside) // (2 * width)])
        chosen = [sample[t] for t in independent(_shifted(rows, points, sample), width)]
    return Space(width, chosen, list(range(width)), {}, 1)


def _spanned(basis: Sequence[Row], chosen: list[int], width: int) -> Space:
    echelon, scale, rank = flint(basis, width).rref()
    free, columns = _pivots(echelon, rank), rows_of(echelon.transpose())
    divisor = gcd(int(scale), *chain.from_iterable(columns)) * (1 if scale > 0 else -1)
    others = sorted(set(range(width)) - set(free))
    relations = {j: tuple(x // divisor for x in columns[j]) for j in others}
    return Space(width, chosen, free, relations, int(scale) // divisor)


def _outside(space: Space, rows: Sequence[Row] | Rows, points: int) -> list[int]:
    """The rows that miss one random combination of the relations.

    A row outside the space passes with a chance of 2^-128, and the checker tests every relation.
    """
    draw = SystemRandom().getrandbits
    normal = space.pull_back([draw(128) for _ in space.relations])
    values = rows.times(normal) if isinstance(rows, Rows) else [dot(normal, row) for row in rows]
    return [i for i, value in enumerate(values) if value != (values[0] if i < points else 0)]

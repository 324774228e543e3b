"""Writing one column of a table as a weighted sum of others, as nearly as can be."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from typing import Protocol

from exactcone.exact.matrices import Flint, flint, rows_of
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.programs import Optimum, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import bits, cleared, dot, negated, unit

Indices = Sequence[int]


class Regression(Protocol):
    """Weights have an entry for every column, which is zero outside those that are ``used``."""

    def squares(self, rows: Indices, used: Indices) -> Vector:
        """The weights with the least sum of squared misses."""

    def minimax(self, rows: Indices, used: Indices) -> tuple[Vector, list[int]]:
        """The weights with the least worst miss, and the rows that hold it up."""

    def misses(self, weights: Vector, rows: Indices) -> list[int]:
        """Each row's target less its weighted sum, in multiples of ``grain(target)``, outwards."""

    def independent(self, rows: Indices, noise: Sequence[Number]) -> list[int]:
        """The columns that the earlier of them miss by a root mean square above their noise."""


def grain(target: Column) -> Fraction:
    """About what doubles resolve of a column."""
    return Fraction(1 << bits(target.numerators), target.denominator << 52)


def regression(columns: Sequence[Column], target: Column, run: Run, floats: bool) -> Regression:
    if floats:
        from exactcone.exact.proposals.regression import FloatRegression

        return FloatRegression(columns, target, run)
    return ExactRegression(columns, target, run)


class ExactRegression:
    """See ``Regression``."""

    def __init__(self, columns: Sequence[Column], target: Column, run: Run) -> None:
        self._rows = list(zip(*(each.numerators for each in (*columns, target)), strict=True))
        self._units = [Fraction(each.denominator, target.denominator) for each in columns]
        self._denominators = [each.denominator for each in columns]
        self._size, self._run = bits(target.numerators), run

    def _gram(self, rows: Indices, columns: Indices) -> Flint:
        self._run.tick()
        matrix = flint([[self._rows[i][j] for j in columns] for i in rows], len(columns))
        return matrix.transpose() * matrix

    def _weights(self, solution: dict[int, Fraction]) -> Vector:
        return tuple(solution.get(j, 0) * each for j, each in enumerate(self._units))

    def squares(self, rows: Indices, used: Indices) -> Vector:
        gram = rows_of(self._gram(rows, [*used, -1]))
        echelon, scale, rank = flint(gram[:-1], len(gram)).rref()
        return self._weights(
            {
                next(j for j, x in zip(used, row, strict=False) if x): Fraction(row[-1], int(scale))
                for row in rows_of(echelon)[:rank]
            }
        )

    def minimax(self, rows: Indices, used: Indices) -> tuple[Vector, list[int]]:
        batch, size = 3 * len(used) + 8, len(used) + 1
        weights, working = self.squares(rows[:: len(rows) // batch + 1], used), set[int]()
        support: list[int] = []
        while True:
            sizes = dict(zip(rows, map(abs, self._excess(weights, rows)[0]), strict=True))
            level = max((sizes[i] for i in support), default=-1)
            if max(sizes.values()) <= level:
                return weights, support
            working.update(nlargest(batch, rows, key=sizes.__getitem__))
            listed = sorted(working)
            signed = [row for i in listed for row in (self._rows[i], negated(self._rows[i]))]
            program = Program([(*(row[j] for j in used), 1) for row in signed], size, self._run)
            answer = program.minimize([row[-1] for row in signed], unit(size - 1, size))
            assert isinstance(answer, Optimum)
            weights = self._weights(dict(zip(used, answer.dual, strict=False)))
            support = sorted({listed[t // 2] for t in answer.weights})

    def _excess(self, weights: Vector, rows: Indices) -> tuple[list[int], int]:
        factors, scale = cleared([*(-w / u for w, u in zip(weights, self._units, strict=True)), 1])
        return [dot(factors, self._rows[i]) for i in rows], scale

    def misses(self, weights: Vector, rows: Indices) -> list[int]:
        excess, scale = self._excess(weights, rows)
        step = scale << self._size
        return [(x << 52) // step if x < 0 else -((-x << 52) // step) for x in excess]

    def independent(self, rows: Indices, noise: Sequence[Number]) -> list[int]:
        """Bareiss's elimination leaves each column's squared miss times the previous pivot."""
        width = len(noise)
        gram, previous, chosen = self._gram(rows, range(width)), 1, []
        for j in range(width):
            pivot = int(gram[j, j])
            if pivot > previous * len(rows) * (noise[j] * self._denominators[j]) ** 2:
                column = gram * flint([unit(j, width)], width).transpose()
                gram, previous = (gram * pivot - column * column.transpose()) / previous, pivot
                chosen.append(j)
        return chosen

"""Fitting one column of a table by a weighted sum of others, in integers or in floats."""

from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from heapq import nlargest
from math import isqrt
from typing import Literal, Protocol

from exactcone.exact.least_squares import least_squares
from exactcone.exact.matrices import Flint, flint, rows_of
from exactcone.exact.numbers import Column, Number
from exactcone.exact.programs import Optimum, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, cleared, dot, negated, unit

Indices = Sequence[int]
# By column. The constant is the weight of a column of ones.
Weights = Mapping[int, Number]
CONSTANT = -1
# What stands in for a gap: the row's target, as in a mean that passes over gaps; 0; or the mean
# of the column.
Fill = Literal["target", "zero", "mean"]
# Sizes are counted in ticks, of which a column's largest value has about 2^52, as in a double.
TICK_BITS = 52
# So small a share of its diagonal is added to a Gram matrix, to make it regular.
RIDGE_BITS = 43


class Regression(Protocol):
    """One target against the other columns. Where ``used`` columns are fitted, they must be
    independent on the ``rows``. Misses, sizes and their squares are in ticks of the target.
    """

    def select(
        self, rows: Indices, among: Indices, penalty: int, *, signed: bool, most: int
    ) -> list[int] | None:
        """The columns that the lasso gives a weight, those that add most first; None if there
        are more than ``most``.

        It minimises half the mean squared miss, plus the penalty times Σ |w|·σ, with σ the
        column's standard deviation. Unless ``signed``, no weight is negative.
        """

    def independent(self, rows: Indices, noise: Weights) -> list[int]:
        """Those keys of ``noise`` that the earlier miss by a root mean square above their noise."""

    def squares(self, rows: Indices, used: Indices) -> Weights:
        """The weights with the least sum of squared misses."""

    def losses(self, rows: Indices, used: Indices) -> tuple[int, list[int]]:
        """That least sum, and by how much it grows without each column."""

    def surprises(self, rows: Indices, used: Indices, tested: Indices) -> list[int]:
        """For each tested row, the root of what it adds to that least sum, or would add.

        Unlike its miss, this is large even if a wrong row has pulled the weights towards itself.
        """

    def minimax(self, rows: Indices, used: Indices) -> tuple[Weights, list[int]]:
        """The weights with the least worst miss, and the rows that hold it up."""

    def misses(self, weights: Weights, rows: Indices) -> list[int]:
        """Each row's target less its weighted sum."""


class Regressions(Protocol):
    def of(self, target: int, fill: Fill) -> Regression: ...


def tick_of(column: Column) -> Fraction:
    return Fraction(1 << column.bits, column.denominator << TICK_BITS)


def regressions(columns: Sequence[Column], gaps: Sequence[Set[int]], run: Run) -> Regressions:
    if run.proposes(len(columns) * len(columns[0])):
        from exactcone.exact.proposals.fitting import FloatRegressions

        return FloatRegressions(columns, gaps, run)
    return ExactRegressions(columns, gaps, run)


class ExactRegressions:
    def __init__(self, columns: Sequence[Column], gaps: Sequence[Set[int]], run: Run) -> None:
        self.columns = [*columns, Column([1] * len(columns[0]))]
        self.gaps, self.run = [*gaps, frozenset()], run

    def of(self, target: int, fill: Fill) -> Regression:
        return _ExactRegression(self, target, fill)


class _ExactRegression:
    """See ``Regression``."""

    def __init__(self, table: ExactRegressions, target: int, fill: Fill) -> None:
        self._target, self._run = table.columns[target], table.run
        self._size = self._target.bits
        self._columns = [
            self._filled(column, gaps, fill) if gaps else column
            for column, gaps in zip(table.columns, table.gaps, strict=True)
        ]

    def _filled(self, column: Column, gaps: Set[int], fill: Fill) -> Column:
        present = [x for row, x in enumerate(column.numerators) if row not in gaps] or [0]
        mean = Fraction(sum(present), len(present) * column.denominator)
        fills = self._target
        if fill != "target":
            fills = Column.of([mean if fill == "mean" else 0] * len(column))
        values = [x * fills.denominator for x in column.numerators]
        for row in gaps:
            values[row] = fills.numerators[row] * column.denominator
        return Column(values, column.denominator * fills.denominator)

    def _rows(self, rows: Indices, used: Indices) -> list[Row]:
        """The numerators of the used columns, and last the target's."""
        self._run.tick()
        columns = [*(self._columns[j].numerators for j in used), self._target.numerators]
        return list(zip(*([each[i] for i in rows] for each in columns), strict=True))

    def _gram(self, rows: Indices, used: Indices) -> Flint:
        matrix = flint(self._rows(rows, used), len(used) + 1)
        return matrix.transpose() * matrix

    def _unit(self, j: int) -> Fraction:
        return Fraction(self._columns[j].denominator, self._target.denominator)

    def _in_ticks(self, top: int, bottom: int) -> int:
        """A square, given in those of the target's numerators."""
        return (top << 2 * TICK_BITS) // (bottom << 2 * self._size)

    def select(
        self, rows: Indices, among: Indices, penalty: int, *, signed: bool, most: int
    ) -> list[int] | None:
        sums, *products = rows_of(self._gram(rows, [CONSTANT, *among]))
        # The covariances times the square of the number of rows, with the target's last.
        gram = [
            [len(rows) * x - row[0] * total for x, total in zip(row[1:], sums[1:], strict=True)]
            for row in products
        ]
        deviations = [isqrt(row[t]) for t, row in enumerate(gram)]
        signs = (1, -1) if signed else (1,)
        signed_columns = [(s, t) for s in signs for t in range(len(among)) if deviations[t]]
        price = penalty * len(rows) << self._size
        moments = tuple(
            (s * gram[t][-1] << TICK_BITS) - price * deviations[t] for s, t in signed_columns
        )

        def ridged(index: int) -> Row:
            sign, j = signed_columns[index]
            row = [sign * s * gram[j][t] << RIDGE_BITS for s, t in signed_columns]
            row[index] += gram[j][j]
            return tuple(row)

        weights, _ = least_squares(ridged, moments, self._run.tick)
        adds = {signed_columns[i][1]: w for i, w in weights.items()}
        order = sorted(adds, key=lambda t: -adds[t] * deviations[t])
        return [among[t] for t in order] if len(order) <= most else None

    def independent(self, rows: Indices, noise: Weights) -> list[int]:
        """Bareiss's elimination leaves each column's squared miss times the previous pivot."""
        gram, previous, chosen = self._gram(rows, list(noise)), 1, []
        for t, j in enumerate(noise):
            pivot = int(gram[t, t])
            if pivot > previous * len(rows) * (noise[j] * self._columns[j].denominator) ** 2:
                column = gram * flint([unit(t, len(noise) + 1)], len(noise) + 1).transpose()
                gram = (gram * pivot - column * column.transpose()) / previous
                previous = pivot
                chosen.append(j)
        return chosen

    def _solved(self, rows: Indices, used: Indices) -> tuple[Row, list[Row], int]:
        """The least-squares solution and the inverse Gram matrix, over one denominator."""
        *gram, moments = (row[:-1] for row in rows_of(self._gram(rows, used)))
        numerators, scale = flint(gram, len(used)).inv().numer_denom()
        inverse = rows_of(numerators)
        return tuple(dot(row, moments) for row in inverse), inverse, int(scale)

    def squares(self, rows: Indices, used: Indices) -> Weights:
        solution, _, scale = self._solved(rows, used)
        return {j: Fraction(x, scale) * self._unit(j) for j, x in zip(used, solution, strict=True)}

    def losses(self, rows: Indices, used: Indices) -> tuple[int, list[int]]:
        solution, inverse, scale = self._solved(rows, used)
        misses = [scale * row[-1] - dot(solution, row) for row in self._rows(rows, used)]
        losses = [self._in_ticks(x * x, scale * inverse[t][t]) for t, x in enumerate(solution)]
        return self._in_ticks(dot(misses, misses), scale * scale), losses

    def surprises(self, rows: Indices, used: Indices, tested: Indices) -> list[int]:
        solution, inverse, scale = self._solved(rows, used)
        values, fitted = self._rows(tested, used), set(rows)
        images = rows_of(flint([row[:-1] for row in values], len(used)) * flint(inverse, len(used)))
        sizes = []
        for i, row, image in zip(tested, values, images, strict=True):
            miss, leverage = scale * row[-1] - dot(solution, row), dot(image, row)
            share = scale - leverage if i in fitted else scale + leverage
            sizes.append(isqrt(self._in_ticks(miss * miss, scale * share)) if share else 0)
        return sizes

    def minimax(self, rows: Indices, used: Indices) -> tuple[Weights, list[int]]:
        """A linear program on ever more of the worst rows."""
        batch, size = 3 * len(used) + 8, len(used) + 1
        weights = self.squares(rows, used)
        working: set[int] = set()
        support: list[int] = []
        while True:
            sizes = dict(zip(rows, map(abs, self._excess(weights, rows)[0]), strict=True))
            if max(sizes.values()) <= max((sizes[i] for i in support), default=-1):
                return weights, support
            working.update(nlargest(batch, rows, key=sizes.__getitem__))
            listed = sorted(working)
            signed = [each for row in self._rows(listed, used) for each in (row, negated(row))]
            program = Program([(*row[:-1], 1) for row in signed], size, self._run)
            answer = program.minimize([row[-1] for row in signed], unit(size - 1, size))
            assert isinstance(answer, Optimum)
            weights = {j: x * self._unit(j) for j, x in zip(used, answer.dual, strict=False)}
            support = sorted({listed[t // 2] for t in answer.weights})

    def _excess(self, weights: Weights, rows: Indices) -> tuple[list[int], int]:
        factors, scale = cleared([*(-w / self._unit(j) for j, w in weights.items()), 1])
        return [dot(factors, row) for row in self._rows(rows, list(weights))], scale

    def misses(self, weights: Weights, rows: Indices) -> list[int]:
        excess, scale = self._excess(weights, rows)
        return [(x << TICK_BITS) // (scale << self._size) for x in excess]

"""The regressions of ``exactcone.exact.fitting``, in floats."""

from collections.abc import Sequence, Set
from fractions import Fraction
from functools import cache

import numpy as np

from exactcone.exact.fitting import RIDGE_BITS, TICK_BITS, Fill, Indices, Regression, Weights
from exactcone.exact.numbers import WORD_BITS, Column, Number
from exactcone.exact.proposals.lasso import lasso
from exactcone.exact.proposals.minimax import least_worst_miss
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import Run

# Below this share of a column's size, a difference is the floats' own.
_ROUNDOFF = 1e-13
# Ratios are cut off here, so that their products stay finite.
_HUGE = 2**100


def _scaled(column: Column) -> tuple[Floats, Fraction]:
    """The values as shares of a size that none of them reaches, and that size."""
    cut = max(column.bits - WORD_BITS, 0)
    values = (column.array >> cut).astype(np.int64) / 2.0 ** (column.bits - cut)
    return values, Fraction(1 << column.bits, column.denominator)


def _ratio(x: Number, y: Number) -> float:
    top, bottom = x.numerator * y.denominator, x.denominator * y.numerator
    return top / bottom if abs(top) < bottom * _HUGE else float(_HUGE)


def _in_ticks(values: Floats) -> list[int]:
    return list((np.clip(values, -1024, 1024) * 2.0**TICK_BITS).astype(np.int64).tolist())


class FloatRegressions:
    def __init__(self, columns: Sequence[Column], gaps: Sequence[Set[int]], run: Run) -> None:
        self.values = np.ones((len(columns) + 1, len(columns[0])))
        self.sizes = [Fraction(1)] * (len(columns) + 1)
        self.means = np.zeros(len(columns) + 1)
        for j, (column, rows) in enumerate(zip(columns, gaps, strict=True)):
            self.values[j], self.sizes[j] = _scaled(column)
            self.values[j, list(rows)] = np.nan
            self.means[j] = np.nansum(self.values[j]) / max(len(column) - len(rows), 1)
        self.has_gaps, self.run = any(gaps), run

    def of(self, target: int, fill: Fill) -> Regression:
        return _FloatRegression(self, target, fill)


class _FloatRegression:
    def __init__(self, table: FloatRegressions, target: int, fill: Fill) -> None:
        self._table, self._fill = table, fill
        self._target, self._size = table.values[target], table.sizes[target]
        self._unit = cache(lambda j: self._size / table.sizes[j])
        self._last_solved: dict[object, tuple[Floats, Floats]] = {}

    def _rows(self, rows: Indices, used: Indices) -> tuple[Floats, Floats]:
        table, chosen = self._table, np.array(rows, int)
        table.run.tick()
        # One flat index is several times as fast as an index for each axis. The constant's is
        # negative in both, and counts from the end.
        cells = np.add.outer(np.array(used, int) * len(self._target), chosen)
        values, target = table.values.take(cells).T, self._target[chosen]
        if not table.has_gaps:
            return values, target
        fills = table.means[list(used)] * (self._fill == "mean")
        if self._fill == "target":
            fills = np.outer(target, [_ratio(self._unit(j), 1) for j in used])
        return np.where(np.isnan(values), fills, values), target

    def _weights(self, solution: Floats, used: Indices) -> Weights:
        pairs = zip(used, np.nan_to_num(solution).tolist(), strict=True)
        return {j: Fraction(x) * self._unit(j) for j, x in pairs}

    def select(
        self, rows: Indices, among: Indices, penalty: int, *, signed: bool, most: int
    ) -> list[int] | None:
        values, target = self._rows(rows, among)
        values -= values.mean(axis=0)
        lengths = np.sqrt(np.einsum("ij,ij->j", values, values))
        values /= np.where(lengths > _ROUNDOFF, lengths, np.inf)
        target = (target - target.mean()) / np.sqrt(len(rows))
        price, ridge = penalty / 2.0**TICK_BITS, 2.0**-RIDGE_BITS
        chosen = lasso(values, target, price, ridge, signed=signed, most=most)
        return None if chosen is None else [among[t] for t in chosen]

    def independent(self, rows: Indices, noise: Weights) -> list[int]:
        """Gram and Schmidt's method, with each projection made twice for accuracy."""
        columns = self._rows(rows, list(noise))[0].T / np.sqrt(len(rows))
        axes = np.zeros((min(columns.shape), len(rows)))
        chosen: list[int] = []
        for j, column in zip(noise, columns, strict=True):
            earlier = axes[: len(chosen)]
            for _ in range(2):
                column -= (earlier @ column) @ earlier
            length = np.sqrt(column @ column)
            least = max(_ratio(noise[j], self._table.sizes[j]), _ROUNDOFF)
            if len(chosen) < len(axes) and length > least:
                axes[len(chosen)] = column / length
                chosen.append(j)
        return chosen

    def _solved(self, rows: Indices, used: Indices) -> tuple[Floats, Floats]:
        """The least-squares solution, and a factor F for which F·Fᵀ is the inverse Gram matrix."""
        if (question := (tuple(rows), tuple(used))) not in self._last_solved:
            self._last_solved = {question: self._solve(rows, used)}
        return self._last_solved[question]

    def _solve(self, rows: Indices, used: Indices) -> tuple[Floats, Floats]:
        triangle = np.asarray(np.linalg.qr(np.column_stack(self._rows(rows, used)), mode="r"))
        upper = triangle[: len(used), :-1]
        np.fill_diagonal(upper, np.where(upper.diagonal(), upper.diagonal(), _ROUNDOFF))
        solution = np.linalg.solve(upper, triangle[: len(used), -1])
        return solution.astype(float), np.linalg.inv(upper).astype(float)

    def squares(self, rows: Indices, used: Indices) -> Weights:
        return self._weights(self._solved(rows, used)[0], used)

    def losses(self, rows: Indices, used: Indices) -> tuple[int, list[int]]:
        solution, factor = self._solved(rows, used)
        values, target = self._rows(rows, used)
        miss = np.linalg.norm(target - values @ solution)
        roots = _in_ticks(np.append(miss, solution / np.linalg.norm(factor, axis=1)))
        return roots[0] ** 2, [root**2 for root in roots[1:]]

    def surprises(self, rows: Indices, used: Indices, tested: Indices) -> list[int]:
        solution, factor = self._solved(rows, used)
        values, target = self._rows(tested, used)
        leverages = ((values @ factor) ** 2).sum(axis=1)
        shares = np.where(np.isin(tested, rows), 1 - leverages, 1 + leverages)
        shares[shares < np.sqrt(_ROUNDOFF)] = np.inf
        return _in_ticks(np.abs(target - values @ solution) / np.sqrt(shares))

    def minimax(self, rows: Indices, used: Indices) -> tuple[Weights, list[int]]:
        solution, support = least_worst_miss(*self._rows(rows, used), self._table.run.tick)
        return self._weights(solution, used), sorted({rows[t] for t in support})

    def misses(self, weights: Weights, rows: Indices) -> list[int]:
        values, target = self._rows(rows, list(weights))
        shares = [_ratio(w, self._unit(j)) for j, w in weights.items()]
        return _in_ticks(target - values @ shares)

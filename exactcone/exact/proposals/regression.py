"""Least squares and the least worst miss, in floats. See ``exactcone.exact.regression``."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import Run
from exactcone.exact.vectors import bits

Indices = Sequence[int]


def _scaled(column: Column) -> tuple[Floats, Fraction]:
    """The values as shares of a size that none of them reaches, and that size."""
    try:
        whole = np.array(column.numerators, np.int64)
        size = bits((int(whole.min()), int(whole.max())))
        values = whole / 2.0**size
    except OverflowError:
        size = bits(column.numerators)
        values = np.array([x >> size - 62 for x in column.numerators]) / 2.0**62
    return values, Fraction(1 << size, column.denominator)


class FloatRegression:
    def __init__(self, columns: Sequence[Column], target: Column, run: Run) -> None:
        values, self._sizes = zip(*map(_scaled, columns), strict=True)
        self._values: Floats = np.column_stack(values)
        self._target, size = _scaled(target)
        self._units = [size / each for each in self._sizes]
        self._run = run

    def _weights(self, solution: Floats, used: Indices) -> Vector:
        found = dict(zip(used, np.nan_to_num(solution).tolist(), strict=True))
        return tuple(Fraction(found.get(j, 0)) * each for j, each in enumerate(self._units))

    def _squares(self, values: Floats, target: Floats) -> Floats:
        self._run.tick()
        solution: Floats = np.linalg.lstsq(values, target, rcond=1e-14)[0].astype(float)
        return solution

    def squares(self, rows: Indices, used: Indices) -> Vector:
        values = self._values[list(rows)][:, used]
        return self._weights(self._squares(values, self._target[list(rows)]), used)

    def misses(self, weights: Vector, rows: Indices) -> list[int]:
        shares = [
            w.numerator * u.denominator / (w.denominator * u.numerator)
            if abs(w.numerator) * u.denominator < (w.denominator * u.numerator) << 200
            else 2.0**200
            for w, u in zip(weights, self._units, strict=True)
        ]
        chosen = np.array(rows, int)
        many = 4 * len(chosen) > len(self._target)
        sums = (self._values @ shares)[chosen] if many else self._values[chosen] @ shares
        misses = np.clip(self._target[chosen] - sums, -1024, 1024) * 2.0**52
        return list(misses.astype(np.int64).tolist())

    def independent(self, rows: Indices, noise: Sequence[Number]) -> list[int]:
        """Gram and Schmidt's method, with each projection made twice for accuracy."""
        columns = self._values[list(rows)].T.copy() / np.sqrt(len(rows))
        axes, chosen = np.zeros((min(columns.shape), len(rows))), list[int]()
        for j, column in enumerate(columns):
            earlier = axes[: len(chosen)]
            for _ in range(2):
                column -= (earlier @ column) @ earlier
            length = np.linalg.norm(column)
            if len(chosen) < len(axes) and length > max(min(noise[j] / self._sizes[j], 2), 1e-14):
                axes[len(chosen)] = column / length
                chosen.append(j)
        return chosen

    def minimax(self, rows: Indices, used: Indices) -> tuple[Vector, list[int]]:
        """From least squares, in orthonormal coordinates, on ever more of the worst rows."""
        values, target = self._values[list(rows)], self._target[list(rows)]
        values = values if len(used) == values.shape[1] else values[:, used]
        batch = 10 * len(used) + 100
        sample = np.arange(0, len(rows), len(rows) // batch + 1)
        sample = np.union1d(sample, [*values.argmin(axis=0), *values.argmax(axis=0)])
        start = self._squares(values[sample], target[sample])
        _, lengths, axes = np.linalg.svd(values[sample], full_matrices=False)
        kept = lengths > 1e-14 * lengths[0]
        frame = axes[kept].T / lengths[kept]
        residual = target - values @ start
        scale = np.abs(residual).max()
        if len(sample) <= kept.sum() or not scale:
            return self._weights(start, used), [rows[t] for t in sample[: len(used) + 1]]
        basis = sample[_spanning(values[sample] @ frame)]
        step, residual = np.zeros(len(used)), residual / scale
        for _ in range(20):
            sizes = np.abs(residual - values @ step)
            if step.any() and sizes.max() <= sizes[basis].max() * (1 + 1e-7):
                break
            self._run.tick()
            working = np.concatenate([basis, np.argsort(-sizes)[:batch]])
            try:
                solution, places = _exchange(values[working] @ frame, residual[working])
            except np.linalg.LinAlgError:
                break
            step, basis = frame @ solution, working[places]
        return self._weights(start + scale * step, used), sorted({rows[t] for t in basis})


def _spanning(values: Floats) -> list[int]:
    """Independent rows, one for each column, and then one more."""
    rest, chosen = values.copy(), []
    for _ in range(values.shape[1]):
        chosen.append(int(np.einsum("ij,ij->i", rest, rest).argmax()))
        axis = rest[chosen[-1]] / np.linalg.norm(rest[chosen[-1]])
        rest -= np.outer(rest @ axis, axis)
    return [*chosen, next(t for t in range(len(values)) if t not in chosen)]


def _exchange(values: Floats, target: Floats) -> tuple[Floats, list[int]]:
    """Stiefel's exchange method from the first rows: the worst row enters, and the level rises.

    It is the simplex method on the dual program, whose right side is perturbed against cycling.
    """
    size = values.shape[1] + 1
    basis = list(range(size))
    y = np.linalg.svd(values[:size])[0][:, -1]
    y *= 1 if y @ target[:size] >= 0 else -1
    signs = np.where(y < 0, -1.0, 1.0)
    matrix = np.column_stack([signs[:, None] * values[:size], np.ones(size)])
    inverse = np.linalg.inv(matrix)
    masses = np.abs(y) / np.abs(y).sum() + 1e-11 * (2 + np.sin(np.arange(size)))
    for _ in range(40 * size):
        solution = inverse @ (signs * target[basis])
        residual = target - values @ solution[:-1]
        worst = int(np.abs(residual).argmax())
        if abs(residual[worst]) <= solution[-1] + 1e-10:
            break
        sign = np.sign(residual[worst])
        entering = np.append(sign * values[worst], 1) @ inverse
        ratios = np.where(entering > 1e-9, masses / np.maximum(entering, 1e-9), np.inf)
        t = int(ratios.argmin())
        masses -= ratios[t] * entering
        column = inverse[:, t] / entering[t]
        inverse -= np.outer(column, entering)
        masses[t], inverse[:, t], basis[t], signs[t] = ratios[t], column, worst, sign
    return solution[:-1], basis

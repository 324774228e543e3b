"""Writing one column as a nonnegative combination of others, with the narrowest residual."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog, nnls

from exactcone.exact.numbers import Column, Number
from exactcone.exact.proposals.columns import RESOLUTION, Scaled
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import Run


class Fit(NamedTuple):
    """Coefficients, and the largest less the least residual as a share of the column's range."""

    width: float
    coefficients: Floats


class Fitter(Scaled):
    def __init__(self, columns: Sequence[Column], run: Run) -> None:
        super().__init__(columns)
        self._run = run

    def deviation(self, j: int, chosen: Sequence[int]) -> tuple[float, Floats]:
        """The least standard deviation of a residual. No residual is narrower than twice that."""
        self._run.tick()
        target, none = self.factor[:, j], np.zeros(len(chosen))
        try:
            b = (
                nnls(self.factor[:, chosen], target, maxiter=30 * len(chosen))[0]
                if chosen
                else none
            )
        except RuntimeError:
            b = none
        return float(np.linalg.norm(target - self.factor[:, chosen] @ b)), b

    def residual(self, j: int, chosen: Sequence[int], b: Floats) -> Floats:
        used = np.flatnonzero(b)
        residual: Floats = self.values[j] - b[used] @ self.values[np.array(chosen, int)[used]]
        return residual

    def squares(self, j: int, chosen: Sequence[int]) -> Fit:
        _, b = self.deviation(j, chosen)
        return Fit(float(np.ptp(self.residual(j, chosen, b))), b)

    def within(self, j: int, chosen: Sequence[int], allowed: float) -> Fit | None:
        """A fit that is narrow enough, by the cheapest method that settles whether there is one."""
        deviation, b = self.deviation(j, chosen)
        if 2 * deviation > allowed:
            return None
        fit = Fit(float(np.ptp(self.residual(j, chosen, b))), b)
        if fit.width > allowed:
            fit = self.narrowest(j, chosen, fit, hopeless=allowed)
        return fit if fit.width <= allowed else None

    def narrowest(self, j: int, chosen: Sequence[int], start: Fit, hopeless: float = 2) -> Fit:
        """Minimise the width over ever more of the extreme rows, in units of the start's width."""
        if not chosen or start.width <= RESOLUTION:
            return start
        k, batch = len(chosen), 8 + 3 * len(chosen)
        base, columns = (
            self.residual(j, chosen, start.coefficients) / start.width,
            self.values[chosen],
        )
        bounds = [(-b / start.width, None) for b in start.coefficients] + [(None, None)] * 2
        best, residual = start, base
        high = low = np.zeros(0, int)
        for _ in range(20):
            order = np.argsort(residual, kind="stable")
            high, low = np.union1d(high, order[-batch:]), np.union1d(low, order[:batch])
            top = np.column_stack([-columns[:, high].T, np.tile([-1, 0], (len(high), 1))])
            bottom = np.column_stack([columns[:, low].T, np.tile([0, 1], (len(low), 1))])
            limits = np.concatenate([-base[high], base[low]])
            result = linprog([0] * k + [1, -1], np.vstack([top, bottom]), limits, bounds=bounds)
            if result.status != 0:
                break
            residual = base - result.x[:k] @ columns
            if (width := float(np.ptp(residual)) * start.width) < best.width:
                best = Fit(width, np.maximum(start.coefficients + start.width * result.x[:k], 0))
            if result.fun * start.width > min(hopeless, best.width * (1 - 1e-6)):
                break
        return best

    def simplest(
        self, j: int, chosen: Sequence[int], fit: Fit, most: float = np.inf
    ) -> list[Fraction]:
        """The coefficients in the columns' own units, made plain at little cost in width.

        A residual of mere rounding may double. A real one may grow by 1% for simple fractions,
        and hardly at all for shorter decimals. It never grows past ``most``.
        """
        units = [self.ranges[j] / self.ranges[i] for i in chosen]
        exact = [Fraction(float(x)) * unit for x, unit in zip(fit.coefficients, units, strict=True)]
        for step, option in enumerate(_roundings(exact)):
            growth = 2 if fit.width < 0.001 else 1.0002 if step else 1.01
            allowed = min(fit.width * growth + 10 * RESOLUTION, most + RESOLUTION)
            shares = np.array([float(x / unit) for x, unit in zip(option, units, strict=True)])
            if np.ptp(self.residual(j, chosen, shares)) <= allowed:
                return option
        return exact


def _roundings(values: list[Fraction]) -> Iterator[list[Fraction]]:
    yield [x.limit_denominator(12) for x in values]
    for digits in range(2, 17):
        yield [round(x, digits) for x in values]
        if digits == 2:
            yield [x.limit_denominator(100) for x in values]


def multipliers(
    metrics: Sequence[Column],
    scores: Sequence[Column],
    tolerance: Sequence[Number] | None,
    run: Run,
) -> Iterator[dict[int, Fraction]]:
    """For each metric, plain coefficients within its tolerance, or without one the narrowest."""
    fitter = Fitter([*metrics, *scores], run)
    chosen = list(range(len(metrics), len(metrics) + len(scores)))
    shares = fitter.shares(tolerance or [])
    for j in range(len(metrics)):
        fit = fitter.squares(j, chosen)
        if not tolerance or fit.width > min(shares[j], 0.01):
            fit = fitter.narrowest(j, chosen, fit)
        yield dict(enumerate(fitter.simplest(j, chosen, fit, shares[j] if tolerance else np.inf)))

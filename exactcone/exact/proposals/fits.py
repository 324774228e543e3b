"""Writing one column as a nonnegative combination of others, with the narrowest residual."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.optimize import milp, nnls

from exactcone.exact.numbers import Column, Number
from exactcone.exact.proposals.columns import RESOLUTION, Scaled
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits

# This many metrics, those with the widest residuals, always get the narrowest fit.
_SHARP = 12


class SpreadFit(NamedTuple):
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
        target, b = self.factor[:, j], np.zeros(len(chosen))
        if chosen:
            with suppress(RuntimeError):
                b, _ = nnls(self.factor[:, chosen], target, maxiter=30 * len(chosen))
        return float(np.linalg.norm(target - self.factor[:, chosen] @ b)), b

    def residual(self, j: int, chosen: Sequence[int], b: Floats) -> Floats:
        used = np.flatnonzero(b)
        residual: Floats = self.values[j] - b[used] @ self.values[np.array(chosen, int)[used]]
        return residual

    def squares(self, j: int, chosen: Sequence[int]) -> SpreadFit:
        _, b = self.deviation(j, chosen)
        return SpreadFit(float(np.ptp(self.residual(j, chosen, b))), b)

    def within(self, j: int, chosen: Sequence[int], allowed: float) -> SpreadFit | None:
        """A fit that is narrow enough, by the cheapest method that settles whether there is one."""
        deviation, b = self.deviation(j, chosen)
        if 2 * deviation > allowed:
            return None
        fit = SpreadFit(float(np.ptp(self.residual(j, chosen, b))), b)
        if fit.width > allowed:
            fit = self.narrowest(j, chosen, fit, hopeless=allowed)
        return fit if fit.width <= allowed else None

    def narrowest(
        self, j: int, chosen: Sequence[int], start: SpreadFit, hopeless: float = 2
    ) -> SpreadFit:
        """Minimise the width over ever more of the extreme rows, in units of the start's width."""
        if not chosen or start.width <= RESOLUTION:
            return start
        k, batch = len(chosen), 8 + 3 * len(chosen)
        base = self.residual(j, chosen, start.coefficients) / start.width
        columns = self.values[chosen]
        bounds = np.append(-start.coefficients / start.width, [-np.inf] * 2), np.inf
        best, residual = start, base
        high = low = np.zeros(0, int)
        for _ in range(20):
            order = np.argsort(residual, kind="stable")
            high, low = np.union1d(high, order[-batch:]), np.union1d(low, order[:batch])
            top = np.column_stack([-columns[:, high].T, np.tile([-1, 0], (len(high), 1))])
            bottom = np.column_stack([columns[:, low].T, np.tile([0, 1], (len(low), 1))])
            limits = np.concatenate([-base[high], base[low]])
            # With no integer variable this is the same solver as linprog's, at half the overhead.
            result = milp(
                [0] * k + [1, -1],
                bounds=bounds,
                constraints=(np.vstack([top, bottom]), -np.inf, limits),
                options={"presolve": False},
            )
            if result.status != 0:
                break
            residual = base - result.x[:k] @ columns
            if (width := float(np.ptp(residual)) * start.width) < best.width:
                best = SpreadFit(
                    width, np.maximum(start.coefficients + start.width * result.x[:k], 0)
                )
            if result.fun * start.width > min(hopeless, best.width * (1 - 1e-6)):
                break
        return best

    def simplest(
        self, j: int, chosen: Sequence[int], fit: SpreadFit, most: float = np.inf
    ) -> list[Fraction]:
        """The coefficients in the columns' own units, made plain at little cost in width.

        A residual of mere rounding may double. A real one may grow by 1% for simple fractions,
        and hardly at all for shorter decimals. It never grows past ``most``.
        """
        used = np.flatnonzero(fit.coefficients).tolist()
        units = [self.ranges[j] / self.ranges[chosen[t]] for t in used]
        best = [Fraction(fit.coefficients[t]) * unit for t, unit in zip(used, units, strict=True)]
        for step, option in enumerate(_roundings(best)):
            growth = 2 if fit.width < 0.001 else 1.0002 if step else 1.01
            allowed = min(fit.width * growth + 10 * RESOLUTION, most + RESOLUTION)
            shares = np.array([float(x / unit) for x, unit in zip(option, units, strict=True)])
            if np.ptp(self.residual(j, [chosen[t] for t in used], shares)) <= allowed:
                best = option
                break
        found = dict(zip(used, best, strict=True))
        return [found.get(t, Fraction(0)) for t in range(len(chosen))]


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
    """For each metric, plain coefficients within its tolerance, or without one the narrowest.

    Of many metrics, least squares serves for those that are far from being the worst.
    """
    fitter = Fitter([*metrics, *scores], run)
    chosen = list(range(len(metrics), len(metrics) + len(scores)))
    shares = fitter.shares(tolerance) if tolerance else np.full(len(metrics), np.inf)
    fits, worst = [fitter.squares(j, chosen) for j in range(len(metrics))], 0.0
    for place, j in enumerate(sorted(range(len(fits)), key=lambda j: -fits[j].width)):
        needed = fits[j].width > (shares[j] if tolerance else worst)
        if needed or (place < _SHARP and (fits[j].width > 0.01 or not tolerance)):
            fits[j] = fitter.narrowest(j, chosen, fits[j])
        worst = max(worst, fits[j].width)
    for j, fit in enumerate(fits):
        yield dict(enumerate(fitter.simplest(j, chosen, fit, shares[j])))


def nearly_generated(metrics: Sequence[Column], scores: Sequence[Column], run: Run) -> list[int]:
    """The metrics that may well be nonnegative combinations of the scores exactly."""
    fitter = Fitter([*metrics, *scores], run)
    chosen = list(range(len(metrics), len(metrics) + len(scores)))
    return [j for j in range(len(metrics)) if fitter.deviation(j, chosen)[0] < 1e-7]


def ascent(rows: Sequence[Row]) -> list[int]:
    """A direction that seems to have a positive product with every row, or else nothing."""
    matrix = np.array([[x / size for x in row] for row in rows for size in [1 << bits(row)]])
    result = milp(np.zeros(matrix.shape[1]), bounds=(-1e6, 1e6), constraints=(matrix, 1, np.inf))
    return [round(x * 2**20) for x in result.x] if result.status == 0 else []

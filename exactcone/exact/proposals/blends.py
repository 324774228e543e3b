"""Scores with weights of either sign that explain a share of every column, by descent."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from scipy.optimize import minimize

from exactcone.exact.numbers import Matrix
from exactcone.exact.proposals.shares import Correlations
from exactcone.exact.proposals.view import Floats
from exactcone.exact.vectors import primitive

# The share that rounding the weights may cost.
_ROUNDING = 0.005
_STEPS = 60


def blended(columns: Correlations, start: Matrix, target: float, homes: Sequence[int]) -> Matrix:
    """Short whole weights that reach the target, or else come about as near as was found.

    Each score keeps to the columns that have the same one of the ``homes`` as those it starts with.
    """
    best, labels = columns.standardised(start), np.array(homes)
    is_free = labels == labels[np.abs(best).argmax(axis=1), None]
    least = 1 - columns.by_scores(best)[0].max()

    def cost(flat: Floats, power: int) -> tuple[float, Floats]:
        """The logarithm of a norm of the unexplained shares, and its gradient."""
        nonlocal best, least
        weights = flat.reshape(best.shape)
        left, multipliers = columns.by_scores(weights)
        if 1 - left.max() > least:
            best, least = weights.copy(), 1 - left.max()
        left += 1e-9
        parts = (left / left.max()) ** power
        gradient = is_free * columns.slope(weights, multipliers, parts / parts.sum() / left)
        return float(np.log(left.max()) + np.log(parts.sum()) / power), gradient.ravel()

    def is_done() -> bool:
        return bool(least >= target + _ROUNDING or columns.run.expired())

    def watch(_: Floats) -> None:
        if is_done():
            raise StopIteration

    for power in (8, 32, 128):
        if not is_done():
            options = {"maxiter": _STEPS, "maxfun": 2 * _STEPS}
            minimize(
                cost, best.ravel(), (power,), "L-BFGS-B", True, callback=watch, options=options
            )
    wanted = target if least >= target else least - _ROUNDING
    for grain in (2, 3, 5, 10, 20, 50, 100, 1000, 10**6):
        if columns.least(weights := _rounded(columns, best, grain)) >= wanted:
            break
    return weights


def _rounded(columns: Correlations, scores: Floats, grain: int) -> Matrix:
    """Whole numbers up to ``grain``, each times a power of ten that suits its column's units."""
    powers, rests = np.divmod(columns.sizes.max() - columns.sizes, 1)
    own = scores * 10**rests
    whole = np.rint(grain * own / (np.abs(own).max(axis=1, keepdims=True) + 1e-300))
    units = [Fraction(10) ** int(power) for power in powers]
    return tuple(primitive([int(x) * u for x, u in zip(row, units, strict=True)]) for row in whole)

"""The lasso, by Lawson and Hanson's active-set method."""

import numpy as np

from exactcone.exact.proposals.view import Floats

# Each round lowers the objective, so only rounding errors can make the method take more.
_MOST_ROUNDS = 200


def lasso(
    values: Floats, target: Floats, price: float, ridge: float, *, signed: bool, most: int
) -> list[int] | None:
    """The columns, of unit length, that have a weight where ½·|miss|² + price·Σ|w| is least.

    The heaviest comes first. The result is None if more than ``most`` are needed.
    """
    active, signs, weights = np.zeros(0, int), np.zeros(0), np.zeros(0)
    for _ in range(_MOST_ROUNDS):
        slopes = (target - values[:, active] @ (signs * weights)) @ values
        gains = (np.abs(slopes) if signed else slopes) - price
        gains[active] = 0
        # Several columns enter at once, which saves rounds where there are many.
        entering = np.argsort(-gains, kind="stable")[: 1 + len(active) // 2]
        entering = entering[gains[entering] > price / 100]
        if not len(entering):
            break
        active = np.concatenate([active, entering])
        signs = np.concatenate([signs, np.sign(slopes[entering])])
        weights = np.concatenate([weights, np.zeros(len(entering))])
        columns = values[:, active] * signs
        gram = columns.T @ columns + ridge * np.eye(len(active))
        weights = _settled(gram, target @ columns - price, weights)
        active, signs, weights = (each[weights > 0] for each in (active, signs, weights))
        if len(active) > 2 * most:
            break
    return list(active[np.argsort(-weights)].tolist()) if len(active) <= most else None


def _settled(gram: Floats, moments: Floats, weights: Floats) -> Floats:
    """Move towards the best weights, dropping each column whose weight reaches zero."""
    free = np.arange(len(weights))
    while len(free):
        best = np.linalg.solve(gram[free][:, free], moments[free])
        if best.min() > 0:
            weights[free] = best
            break
        now = weights[free]
        shares = np.where(best <= 0, now / np.maximum(now - best, 1e-300), np.inf)
        leaving = shares == shares.min()
        weights[free] = np.where(leaving, 0, np.maximum(now + shares.min() * (best - now), 0))
        free = free[~leaving]
    return weights

"""Scales for some columns under which a few principal components explain the least."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactcone.exact.proposals.shares import Correlations
from exactcone.exact.proposals.view import Floats
from exactcone.exact.vectors import Row

_STEPS = 120
# A scaled column has a length of up to ten to this power.
_DIGITS = 8


def hardest(columns: Correlations, share: float, most: int) -> tuple[int, list[Fraction]]:
    """The largest number of components, up to ``most``, that is seen to explain less than the
    share of the scaled columns, and the scales. Weight moves to the columns that fare worst.
    """
    size, kept = 0, np.ones(columns.width)
    weights, steps = kept / columns.width, 0
    while steps < _STEPS and size < most and not (steps and columns.run.expired()):
        values, axes = _components(columns, weights)
        short = min(int((np.cumsum(values[::-1]) < share - 1e-5).sum()), most)
        if short > size:
            size, kept, steps = short, weights, 0
        steps += 1
        weights = _reweighted(weights, values[-size - 1 :], axes[:, -size - 1 :], steps)
    return size, _scales(columns, kept)


def hardest_for(columns: Correlations, size: int) -> list[Fraction]:
    """The scales under which this number of components is seen to explain the least."""
    weights = kept = np.full(columns.width, 1 / columns.width)
    least = np.inf
    for step in range(1, _STEPS + 1):
        values, axes = _components(columns, weights)
        if values[-size:].sum() < least:
            least, kept = values[-size:].sum(), weights
        if columns.run.expired():
            break
        weights = _reweighted(weights, values[-size:], axes[:, -size:], step)
    return _scales(columns, kept)


def _components(columns: Correlations, weights: Floats) -> tuple[Floats, Floats]:
    roots = np.sqrt(weights)
    values, axes = np.linalg.eigh(columns.matrix * np.outer(roots, roots))
    return values, axes


def _reweighted(weights: Floats, values: Floats, axes: Floats, step: int) -> Floats:
    explained = axes**2 @ values / weights
    weights = np.maximum(weights * np.exp(-explained * 3 / np.sqrt(step + 4)), 1e-9)
    return np.asarray(weights / weights.sum())


def _scales(columns: Correlations, weights: Floats) -> list[Fraction]:
    powers, rests = np.divmod(np.log10(weights / weights.max()) / 2 + _DIGITS - columns.sizes, 1)
    return [
        round(10 ** (rest + 5)) * Fraction(10) ** (int(power) - 5) if weight > 1e-7 else Fraction(0)
        for power, rest, weight in zip(powers, rests, weights, strict=True)
    ]


def split(matrix: Sequence[Sequence[Fraction]], size: int) -> tuple[list[Row], list[Row]]:
    """Whole vectors with matrix ≈ tI + Σ plus² − Σ minus², where t is the eigenvalue after the
    ``size`` largest.
    """
    values, axes = np.linalg.eigh(np.array(matrix, float))
    excess = values - values[max(len(values) - size - 1, 0)]
    vectors = np.rint(axes * np.sqrt(np.abs(excess))).astype(np.int64).T
    plus, minus = (
        [tuple(v.tolist()) for v in vectors[side * excess > 0] if v.any()] for side in (1, -1)
    )
    return plus, minus

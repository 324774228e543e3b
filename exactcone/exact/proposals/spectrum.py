"""Scales for some columns under which a few principal components explain the least."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactcone.exact.proposals.shares import Correlations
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
        roots = np.sqrt(weights)
        values, axes = np.linalg.eigh(columns.matrix * np.outer(roots, roots))
        short = min(int((np.cumsum(values[::-1]) < share - 1e-5).sum()), most)
        if short > size:
            size, kept, steps = short, weights, 0
        explained = axes[:, -size - 1 :] ** 2 @ values[-size - 1 :] / weights
        steps += 1
        weights = np.maximum(weights * np.exp(-explained * 3 / np.sqrt(steps + 4)), 1e-9)
        weights /= weights.sum()
    powers, rests = np.divmod(np.log10(kept / kept.max()) / 2 + _DIGITS - columns.sizes, 1)
    return size, [
        round(10 ** (rest + 5)) * Fraction(10) ** (int(power) - 5) if weight > 1e-7 else Fraction(0)
        for power, rest, weight in zip(powers, rests, kept, strict=True)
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

"""A dual simplex method for programs so small that calling HiGHS takes longer than solving them."""

from collections.abc import Sequence
from math import inf

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.vectors import Row

Floats = NDArray[np.float64]

# Divisible by every denominator up to 16, so that simple fractions come out exact.
ONE = 720_720
_TINY = 1e-9
_MOST_ENTRIES = 30_000


def maximise(tableau: Floats, tight: list[int], floor: float = -inf) -> bool:
    """Pivot in place until the objective is at its maximum, or is seen to be below ``floor``.

    Each row is an affine function: a constant, then a coefficient for each of the ``tight`` rows.
    The last is the objective, with no positive coefficient; the others must be nonnegative. The
    result is false if the method gave up.
    """
    slacks, objective = tableau[:-1, 0], tableau[-1]
    for _ in range(10 * len(tableau)):
        r = int(slacks.argmin())
        costs = objective.tolist()
        if slacks[r] > -_TINY / 1000 or costs[0] < floor:
            return True
        row = tableau[r].tolist()
        ratios = [((_TINY - costs[c]) / x, c) for c, x in enumerate(row) if c and x > _TINY]
        if not ratios:
            break
        c = min(ratios)[1]
        column = tableau[:, c] / row[c]
        tableau -= column[:, None] * tableau[r]
        tableau[:, c] = column
        tight[c - 1] = r
    return False


def fractional_cover(clauses: Sequence[Row]) -> tuple[list[int], list[int]] | None:
    """What ``highs.fractional_cover`` gives, or None for a program that is better left to it."""
    height, width = len(clauses), len(clauses[0])
    if height * width > _MOST_ENTRIES:
        return None
    tableau = np.zeros((height + width + 1, width + 1))
    tableau[:height, 0] = tableau[-1, 1:] = -1
    tableau[:height, 1:] = clauses
    tableau[height:-1, 1:] = np.eye(width)
    tight = list(range(height, height + width))
    if not maximise(tableau, tight):
        return None
    packing = np.zeros(height + width)
    packing[tight] = -tableau[-1, 1:]
    return whole(packing[:height]), whole(tableau[height:-1, 0])


def whole(values: Floats) -> list[int]:
    """Times ``ONE``, and rounded."""
    return list(np.rint(ONE * values).astype(np.int64).tolist())

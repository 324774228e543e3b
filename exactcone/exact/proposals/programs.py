"""Proposals for linear programs.

They come from HiGHS, or from our own dual simplex method where calling HiGHS would take longer.
"""

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from exactcone.exact.proposals.view import Floats
from exactcone.exact.vectors import Row, bits

# Divisible by every denominator up to 16, so that simple fractions come out exact.
ONE = 720_720
_TINY = 1e-9
_MOST_ENTRIES = 30_000


def _highs(costs: Floats, **constraints: Floats) -> Any:
    from scipy.optimize import linprog

    return linprog(costs, **constraints, method="highs-ds", options={"presolve": False})


def basis(rows: Sequence[Row], costs: Sequence[int], target: Row) -> list[int] | None:
    """Rows in the order in which they should enter an optimal basis."""
    columns = [(*column, x) for column, x in zip(zip(*rows, strict=True), target, strict=True)]
    system = np.array([_scaled(column) for column in columns])
    lengths = np.maximum(np.abs(system[:, :-1]).max(axis=0), 1e-12)
    prices = np.array(_scaled(costs)) / lengths
    result = _highs(prices, A_eq=system[:, :-1] / lengths, b_eq=system[:, -1])
    if result.status != 0:
        return None
    order = np.lexsort((np.abs(result.lower.marginals), -result.x))
    return list(order[: 2 * len(target)].tolist())


def _scaled(numbers: Sequence[int]) -> list[float]:
    scale = 1 << bits(numbers)
    return [x / scale for x in numbers]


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


def fractional_cover(clauses: Sequence[Row], one_of_many: bool) -> tuple[list[int], list[int]]:
    """For 0/1 rows, a heaviest packing of the rows and a least cover by columns, times ``ONE``."""
    height, width = len(clauses), len(clauses[0])
    if one_of_many and height * width <= _MOST_ENTRIES:
        tableau = np.zeros((height + width + 1, width + 1))
        tableau[:height, 0] = tableau[-1, 1:] = -1
        tableau[:height, 1:] = clauses
        tableau[height:-1, 1:] = np.eye(width)
        tight = list(range(height, height + width))
        if maximise(tableau, tight):
            packing = np.zeros(height + width)
            packing[tight] = -tableau[-1, 1:]
            return _whole(packing[:height]), _whole(tableau[height:-1, 0])
    result = _highs(np.ones(width), A_ub=-np.array(clauses, dtype=float), b_ub=-np.ones(height))
    return (_whole(-result.ineqlin.marginals), _whole(result.x)) if result.status == 0 else ([], [])


def _whole(values: Floats) -> list[int]:
    """Times ``ONE``, and rounded."""
    return list(np.rint(ONE * values).astype(np.int64).tolist())

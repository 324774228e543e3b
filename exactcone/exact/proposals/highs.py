"""Proposals from the HiGHS solver."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linprog

from exactcone.exact.proposals.tableau import whole
from exactcone.exact.vectors import Row, bits


def basis(rows: Sequence[Row], costs: Sequence[int], target: Row) -> list[int] | None:
    """Rows in the order in which they should enter an optimal basis."""
    columns = [(*column, x) for column, x in zip(zip(*rows, strict=True), target, strict=True)]
    system = np.array([_scaled(column) for column in columns])
    lengths = np.maximum(np.abs(system[:, :-1]).max(axis=0), 1e-12)
    result = linprog(
        np.array(_scaled(costs)) / lengths,
        A_eq=system[:, :-1] / lengths,
        b_eq=system[:, -1],
        method="highs-ds",
        options={"presolve": False},
    )
    if result.status != 0:
        return None
    order = np.lexsort((np.abs(result.lower.marginals), -result.x))
    return list(order[: 2 * len(target)].tolist())


def _scaled(numbers: Sequence[int]) -> list[float]:
    scale = 1 << bits(numbers)
    return [x / scale for x in numbers]


def fractional_cover(clauses: Sequence[Row]) -> tuple[list[int], list[int]]:
    """For 0/1 rows, a heaviest packing of the rows and a least cover by columns, times ``ONE``."""
    matrix = np.array(clauses, dtype=float)
    result = linprog(
        np.ones(matrix.shape[1]),
        A_ub=-matrix,
        b_ub=-np.ones(len(matrix)),
        method="highs-ds",
        options={"presolve": False},
    )
    if result.status != 0:
        return [], []
    return whole(-result.ineqlin.marginals), whole(result.x)

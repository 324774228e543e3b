"""The cone ranks in float64, with numpy and scipy: something for the oracle to judge.

    exactcone oracle run --callable examples/float_ranks.py:ranks
    exactcone oracle run --command 'python examples/float_ranks.py'

It takes the usual care: it balances the matrix by powers of two, finds ranks by the SVD, and
tests membership by nonnegative least squares on unit vectors, with one tolerance throughout.
"""

import json
import sys
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import orth
from scipy.optimize import nnls

Array = NDArray[np.float64]

TOLERANCE = 1e-9


def normalized(rows: Array) -> Array:
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def balanced(rows: Array) -> Array:
    """Scale the nonzero rows and the columns, which changes no rank and rounds nothing."""
    for axis in (1, 0) * 10:
        _, exponents = np.frexp(np.abs(rows).max(axis=axis, keepdims=True))
        rows = np.ldexp(rows, -exponents)
    return normalized(rows)


def in_cone(vector: Array, rows: Array) -> bool:
    if not len(rows):
        return False
    # With huge weights, the residual that nnls reports can be zero for a vector far outside.
    weights, _ = nnls(rows.T, vector, maxiter=100 * len(rows))
    return bool(np.linalg.norm(weights @ rows - vector) <= TOLERANCE)


def span(rows: Array) -> Array:
    """An orthonormal basis of the row space, as columns."""
    return orth(rows.T, rcond=TOLERANCE) if len(rows) else rows.T


def extreme(rows: Array) -> list[int]:
    """One row for each extreme ray of a pointed cone."""
    kept = list(range(len(rows)))
    for i in reversed(range(len(rows))):
        if in_cone(rows[i], rows[[j for j in kept if j != i]]):
            kept.remove(i)
    return kept


def spanning(rows: Array, dimension: int) -> list[int]:
    """The fewest rows that generate the same subspace as all of them."""
    for size in range(dimension + 1, 2 * dimension + 1):
        for chosen in map(list, combinations(range(len(rows)), size)):
            some = rows[chosen]
            if span(some).shape[1] == dimension and all(in_cone(-row, some) for row in some):
                return chosen
    return list(range(len(rows)))


def ranks(matrix: ArrayLike) -> dict[str, object]:
    given = np.asarray(matrix, dtype=np.float64)
    nonzero = np.flatnonzero(given.any(axis=1))
    rows = balanced(given[nonzero]) if len(nonzero) else given[nonzero]

    lines = span(rows[[in_cone(-row, rows) for row in rows]])
    remainders = rows - rows @ lines @ lines.T
    inside = np.linalg.norm(remainders, axis=1) <= TOLERANCE
    rank, lineality = span(rows).shape[1], lines.shape[1]
    rays = nonzero[~inside][extreme(normalized(remainders[~inside]))]
    cycle = nonzero[inside][spanning(rows[inside], lineality)]
    extra = 1 if lineality else 0
    return {
        "rank": rank,
        "lineality": lineality,
        "pointed": not lineality,
        "subset": {"rows": sorted([*cycle.tolist(), *rays.tolist()])},
        "generating": lineality + extra + len(rays),
        "cone": rank + extra,
    }


if __name__ == "__main__":
    print(json.dumps(ranks(json.load(sys.stdin))))

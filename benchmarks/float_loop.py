"""The float baseline: one HiGHS program for each row, and no certificate.

``python float_loop.py FILE [table]`` prints how many rows it keeps. With ``table``, the file holds
metrics, and the rows are those of an orthonormal basis of its directions.
"""

import sys

import numpy as np
from scipy.optimize import linprog


def irredundant(rows: np.ndarray) -> int:
    rows = rows / np.linalg.norm(rows, axis=1, keepdims=True)
    kept = np.ones(len(rows), bool)
    for i, row in enumerate(rows):
        kept[i] = False
        others = rows[kept]
        kept[i] = linprog(np.zeros(len(others)), A_eq=others.T, b_eq=row).status != 0
    return int(kept.sum())


def directions(table: np.ndarray) -> np.ndarray:
    _, sizes, axes = np.linalg.svd(table - table[0], full_matrices=False)
    return axes[sizes > 1e-10 * sizes[0]].T


if __name__ == "__main__":
    values = np.loadtxt(sys.argv[1], delimiter=",")
    print(irredundant(directions(values) if sys.argv[2:] else values))

"""The fewest sums with no negative weight that keep improvement on a table, by HiGHS.

Each difference of two rows in which a metric falls is given to a score that falls in it. The
differences are added as they are missed, which is far quicker than stating them all. It prints the
number, or null if its time runs out. It proves nothing.
"""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

# Weights sum to 1, and a score must fall by this much.
MARGIN = 1e-3
ADDED = 10


def _weights(differences: NDArray[np.float64], size: int, seconds: float) -> tuple[int, object]:
    count, width = differences.shape
    slack = np.abs(differences).max() + 1
    scores, pairs = np.eye(size), np.eye(count)
    falls = np.hstack([np.kron(scores, differences), slack * np.eye(size * count)])
    shared = np.hstack([np.zeros((count, size * width)), np.tile(pairs, size)])
    sums = np.hstack([np.kron(scores, np.ones(width)), np.zeros((size, size * count))])
    # The t-th difference goes to one of the first t scores, which breaks their symmetry.
    upper = np.r_[np.ones(size * width), np.triu(np.ones((size, count))).ravel()]
    found = milp(
        np.zeros(len(upper)),
        constraints=[
            LinearConstraint(falls, ub=slack - MARGIN),
            LinearConstraint(shared, lb=1),
            LinearConstraint(sums, 1, 1),
        ],
        integrality=np.arange(len(upper)) >= size * width,
        bounds=Bounds(0, upper),
        options={"time_limit": max(seconds, 0)},
    )
    return found.status, None if found.x is None else found.x[: size * width].reshape(size, width)


def fewest(rows: NDArray[np.float64], seconds: float) -> int | None:
    deadline, width = time.monotonic() + seconds, rows.shape[1]
    every = np.unique((rows[:, None] - rows[None]).reshape(-1, width), axis=0)
    every = every[every.min(axis=1) < 0]
    every = every[np.argsort(-every.sum(axis=1), kind="stable")]
    known = every[:ADDED]
    for size in range(1, width):
        while True:
            status, weights = _weights(known, size, deadline - time.monotonic())
            if status == 2:
                break
            if weights is None:
                return None
            missed = every[(every @ np.transpose(weights)).min(axis=1) > -MARGIN / 2]
            if not len(missed):
                return size
            known = np.vstack([known, missed[:ADDED]])
    return width


if __name__ == "__main__":
    print(json.dumps(fewest(np.loadtxt(sys.argv[1], delimiter=","), float(sys.argv[2]))))

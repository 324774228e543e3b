"""The least worst fall for each number of selected metrics, by HiGHS, which proves nothing.

Run ``python -m benchmarks.highs_curve TABLE`` on a CSV file of numbers without a header.
"""

import json
import sys
from functools import cache

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def curve(values: np.ndarray) -> list[float]:
    """Bisect on the fall. A selection needs a falling metric of each pair that falls further."""
    width = values.shape[1]
    changes = (values[None] - values[:, None]).reshape(-1, width) / np.ptp(values, axis=0)
    falls = -changes.min(axis=1)
    order = np.argsort(-falls)[: np.count_nonzero(falls > 0)]
    # Of the pairs with the same falling metrics, only the one with the largest fall matters.
    masks, first = np.unique((changes[order] < 0) @ (1 << np.arange(width)), return_index=True)
    falls = falls[order][first]
    # Nor does a pair matter if another falls as far in only some of its metrics.
    kept: list[int] = []
    for t in np.argsort(-falls):
        if not np.any(masks[kept] & ~masks[t] == 0):
            kept.append(t)
    clauses, levels = masks[kept, None] >> np.arange(width) & 1, np.append(falls[kept], 0)

    @cache
    def fewest(count: int) -> int:
        """The fewest metrics that stop the first so many falls."""
        ones = np.ones(width)
        stopped = LinearConstraint(clauses[:count], lb=1)
        return round(milp(ones, integrality=ones, bounds=Bounds(0, 1), constraints=stopped).fun)

    found, low = [], 1
    while low < len(kept):
        high = len(kept)
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if fewest(middle) <= len(found) + 1 else (low, middle - 1)
        found.append(float(levels[low]))
    return found


if __name__ == "__main__":
    print(json.dumps(curve(np.loadtxt(sys.argv[1], delimiter=","))))

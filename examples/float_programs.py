"""Linear programs and membership in a cone in float64, with scipy: something for the oracle.

    exactcone oracle run --task lp --callable examples/float_programs.py:lp --tolerance 1e-9
    exactcone oracle run --task membership --callable examples/float_programs.py:by_nnls

Each calls scipy as most programs do, with its default settings and no scaling of its own.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog, nnls

Array = NDArray[np.float64]

TOLERANCE = 1e-9
STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def lp(rows: Array) -> dict[str, object]:
    """Maximise the first row (c₀, c). Each other row (b, a) says b + a·x ≥ 0."""
    objective, walls = rows[0], rows[1:]
    found = linprog(-objective[1:], -walls[:, 1:], walls[:, 0], bounds=(None, None))
    if found.status not in STATUSES:
        return {"declined": "HiGHS gave up"}
    if found.status:
        return {"status": STATUSES[found.status]}
    return {"status": "optimal", "value": objective[0] - found.fun, "point": found.x}


def by_linprog(rows: Array) -> dict[str, object]:
    """Whether the first row is in the cone of the others, by the paper's Algorithm 3."""
    vector, generators = rows[0], rows[1:]
    if not len(generators):
        return {"inside": not vector.any()}
    found = linprog(np.zeros(len(generators)), A_eq=generators.T, b_eq=vector)
    if found.status not in STATUSES:
        return {"declined": "HiGHS gave up"}
    return {"inside": found.status == 0}


def by_nnls(rows: Array) -> dict[str, object]:
    """The same, by the distance from the cone that nonnegative least squares reports."""
    vector, generators = rows[0], rows[1:]
    if not len(generators):
        return {"inside": not vector.any()}
    _, distance = nnls(generators.T, vector)
    return {"inside": distance <= TOLERANCE * np.hypot.reduce(np.abs(vector))}

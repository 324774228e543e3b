"""Facets, vertices and redundant inequalities in float64, with scipy: something for the oracle.

    exactcone oracle run --task facets --callable examples/float_hulls.py:facets
    exactcone oracle run --task vertices --callable examples/float_hulls.py:intersections \\
        --families all --same-set --tolerance 1e-9

Like most such code, it takes only bounded sets with an interior, and declines the others.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection, QhullError

Array = NDArray[np.float64]

TOLERANCE = 1e-9
DIGITS = 9


def distinct(rows: Array) -> Array:
    return rows[np.unique(rows.round(DIGITS), axis=0, return_index=True)[1]]


def facets(points: Array) -> dict[str, object]:
    if points.shape[1] < 2:
        return {"declined": "needs two dimensions"}
    try:
        hull = ConvexHull(points - points.mean(axis=0))
    except QhullError:
        return {"declined": "looks flat"}
    return {"facets": len(distinct(hull.equations)), "vertices": hull.vertices}


def equations(points: Array) -> dict[str, object]:
    """Qhull's triangulated facets as they come. Its (a, b) says a·x + b ≤ 0."""
    if points.shape[1] < 2:
        return {"declined": "needs two dimensions"}
    try:
        return {"facets": -np.roll(ConvexHull(points).equations, 1, axis=1)}
    except QhullError:
        return {"declined": "looks flat"}


def vertices(rows: Array) -> dict[str, object]:
    """The number of different intersections."""
    found = intersections(rows)
    if "vertices" in found:
        found["vertices"] = len(distinct(np.asarray(found["vertices"])))
    return found


def intersections(rows: Array) -> dict[str, object]:
    """The rows (b, a) say b + a·x ≥ 0. A degenerate vertex can come several times."""
    dimension, lengths = rows.shape[1] - 1, np.hypot.reduce(rows[:, 1:], axis=1)
    if dimension < 2 or not lengths.all():
        return {"declined": "needs two dimensions, and no constant row"}
    rows = rows / lengths[:, None]
    # The centre of the largest ball inside, with its radius as the last variable.
    sides = np.column_stack([-rows[:, 1:], np.ones(len(rows))])
    ball = linprog([0] * dimension + [-1], sides, rows[:, 0], bounds=(None, None))
    if ball.status == 0 and ball.x[-1] < -TOLERANCE:
        return {"empty": True}
    if ball.status or ball.x[-1] < TOLERANCE:
        return {"declined": "looks flat or unbounded"}
    try:
        with np.errstate(all="ignore"):
            found = HalfspaceIntersection(-np.roll(rows, -1, axis=1), ball.x[:-1])
    except QhullError:
        return {"declined": "looks flat or unbounded"}
    if found.dual_equations[:, -1].max() >= 0:
        return {"declined": "looks flat or unbounded"}
    return {"empty": False, "vertices": found.intersections}


def redundant(rows: Array) -> dict[str, object]:
    """Drop each row that the rows still kept imply."""
    rows = rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True), np.finfo(float).tiny)
    kept = list(range(len(rows)))
    for i, row in enumerate(rows):
        others = rows[[k for k in kept if k != i]]
        least = linprog(row[1:], -others[:, 1:], others[:, 0], bounds=(None, None))
        if least.status == 0 and row[0] + least.fun >= -TOLERANCE:
            kept.remove(i)
    return {"kept": kept}

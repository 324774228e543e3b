"""Qhull's proposal for the simplices that bound a pointed cone."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from random import Random

import numpy as np

from exactcone.checker.allowance import interpreter
from exactcone.exact.proposals.view import Floats, Indices
from exactcone.exact.vectors import Row, bits, dot

_PROBES = 12
_MOST_BYTES = 2**32


def section(rows: Sequence[Row], interior: Row) -> Floats | None:
    """Where the rows cut the hyperplane interior·x = 1, centred and equally spread in every
    direction. None if doubles cannot hold that.
    """
    heights = [dot(interior, row) for row in rows]
    dropped = max(range(len(interior)), key=lambda j: abs(interior[j]))
    columns = []
    for j, column in enumerate(zip(*rows, strict=True)):
        if j != dropped:
            # Differences are taken exactly, so that a distant origin costs no precision.
            tops = [x * heights[0] - column[0] * h for x, h in zip(column, heights, strict=True)]
            scale = 1 << max(bits(tops) - bits(heights) - 500, 0)
            try:
                columns.append([x / (h * scale) for x, h in zip(tops, heights, strict=True)])
            except OverflowError:
                return None
    points = np.array(columns).T
    if not (extents := np.abs(points).max(axis=0)).all():
        return None
    points /= extents
    points -= points.mean(axis=0)
    _, spread, axes = np.linalg.svd(points, full_matrices=False)
    return points @ (axes.T / spread) if spread[-1] > 1e-14 * spread[0] else None


def crowding(points: Floats) -> float:
    """How many more points than a simplex has lie on a facet, on average over some probes."""
    draw, (count, dimension), surplus = Random(0), points.shape, 0
    for _ in range(_PROBES):
        slack, free = np.ones(count), points.copy()
        for _ in range(dimension):
            rates = free @ np.array([draw.gauss(0, 1) for _ in range(dimension)])
            ahead = np.flatnonzero(rates > 1e-9 * np.abs(rates).max())
            if not len(ahead):
                return len(points)
            hit = ahead[np.argmin(slack[ahead] / rates[ahead])]
            slack -= rates * (slack[hit] / rates[hit])
            free -= np.outer(free @ free[hit], free[hit] / (free[hit] @ free[hit]))
        surplus += int((slack < 1e-11).sum()) - dimension
    return float(surplus / _PROBES)


def simplices(points: Floats, joggle: bool) -> Indices | None:
    """The boundary of the points' hull as simplices, in lexicographic order, if Qhull succeeds.

    Where many points share a facet, Qhull either merges simplices, which is slow in many
    dimensions, or moves the points a little at random, with a fixed seed.
    """
    from scipy.spatial import ConvexHull, QhullError

    try:
        found = np.sort(ConvexHull(points, qhull_options="QJ" if joggle else "Q12").simplices)
    except (QhullError, MemoryError):
        return None
    ordered: Indices = found[np.lexsort(found.T[::-1])]
    return ordered


def well_formed(found: Indices, points: Floats) -> bool:
    """Whether these could be simplices on the hull of the points."""
    count, dimension = points.shape
    return found.shape[1:] == (dimension,) and bool(((found >= 0) & (found < count)).all())


def simplices_within_memory(points: Floats, joggle: bool) -> Indices | None:
    """The same for a child process, which should give up long before the machine is full."""
    import scipy.spatial  # noqa: F401

    # With no interpreter to start this is the caller's own process, whose limits must stay.
    if sys.platform == "linux" and interpreter() is not None:
        import resource

        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    return simplices(points, joggle)

"""The dual simplex method for many targets at once, as a few array operations a pivot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.proposals.view import Floats, Indices, View, slices, spread_rows
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row

_NOISE = 1e-11


class Walks(NamedTuple):
    """For each target its last basis, and whether it is outside, cut off by the separator."""

    bases: Indices
    outside: NDArray[np.bool_]
    separators: Floats


def bases(
    rows: Sequence[Row], targets: Sequence[Row], without: Sequence[int] | None, run: Run
) -> list[list[int]]:
    """For each target a basis that generates it, or whose facet cuts it off."""
    view = View(rows)
    barred = None if without is None else np.array(without)
    return list(walk(view.points, view.see(targets), barred, run).bases.tolist())


def walk(points: Floats, targets: Floats, without: Indices | None, run: Run) -> Walks:
    """Walk from one wide basis towards each target.

    Generic costs triangulate the cone, and each pivot crosses to a neighbouring cell, until the
    cell holds the target or the walk meets the boundary.
    """
    count, width = targets.shape
    start = spread_rows(points)
    costs = 1 + 0.1 * np.modf(np.arange(len(points)) ** 2 * np.sqrt(2))[0]
    costs[start] = 0
    functionals = np.linalg.pinv(points[start]).T.astype(float)
    result = Walks(np.tile(start, (count, 1)), np.zeros(count, bool), np.zeros((count, width)))
    barred = np.full(count, -1) if without is None else without
    with np.errstate(all="ignore"):
        for part in slices(count, max(len(points), width * width)):
            run.tick()
            share = Walks(*(array[part] for array in result))  # type: ignore[arg-type]
            _walk(points, targets[part], barred[part], functionals, costs, share)
    return result


def _walk(
    points: Floats, targets: Floats, barred: Indices, start: Floats, costs: Floats, result: Walks
) -> None:
    """``duals[t, p]`` is 1 on the row at position p of target t's basis, and 0 on its others."""
    count, width = targets.shape
    columns = np.ascontiguousarray(points.T)
    active, basis = np.arange(count), result.bases.copy()
    duals, reduced = np.tile(start, (count, 1, 1)), np.tile(costs, (count, 1))
    for _ in range(100 + 20 * width):
        lengths = np.sqrt(np.einsum("tpj,tpj->tp", duals, duals))
        weights = (duals @ targets[:, :, None])[:, :, 0] / lengths
        excess = np.where(basis == barred[:, None], -np.abs(weights) - 1, weights)
        leaving, each = excess.argmin(axis=1), np.arange(len(active))
        sign = np.where(weights[each, leaving] > 0, -1, 1) / lengths[each, leaving]
        facet = duals[each, leaving] * sign[:, None]
        slopes = facet @ columns
        ratios = slopes + 10 * _NOISE
        ratios /= np.maximum(reduced, 1e-13)
        ratios[each[barred >= 0], barred[barred >= 0]] = np.inf
        entering = ratios.argmin(axis=1)

        inside = ~(excess[each, leaving] < -_NOISE)
        blocked = ~inside & ~(ratios[each, entering] < 0)
        result.bases[active] = basis
        result.outside[active[blocked]] = True
        result.separators[active[blocked]] = facet[blocked]
        if (stopped := inside | blocked).any():
            if not (left := len(active) - int(stopped.sum())):
                return
            # The last walks take the places of those that stop, so that little is copied.
            holes, last = np.flatnonzero(stopped[:left]), left + np.flatnonzero(~stopped[left:])
            for large in duals, reduced, slopes:
                large[holes] = large[last]
            duals, reduced, slopes = duals[:left], reduced[:left], slopes[:left]
            go = np.arange(left)
            go[holes] = last
            active, targets, barred, basis = active[go], targets[go], barred[go], basis[go]
            leaving, entering, each = leaving[go], entering[go], each[: len(go)]

        slopes *= (reduced[each, entering] / slopes[each, entering])[:, None]
        reduced -= slopes
        shares = (duals @ points[entering][:, :, None])[:, :, 0]
        pivot = duals[each, leaving] / shares[each, leaving][:, None]
        duals -= shares[:, :, None] * pivot[:, None, :]
        duals[each, leaving] = pivot
        basis[each, leaving] = entering

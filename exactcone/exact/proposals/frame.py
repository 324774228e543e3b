"""Proposals for the interior of the dual cone and for the extreme rays."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from exactcone.exact.proposals.membership import walk
from exactcone.exact.proposals.view import Floats, Indices, View, normalised, slices, spread_rows
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row

_LOW = 1e-9
_MOST_PROBES = 2048
# A core has so many rays for each dimension. It pays if the rays, and the rows to be placed, are
# so many times as numerous.
_CORE_RAYS, _CORE_RATIO = 12, 4


class FrameProposal(NamedTuple):
    """Rows that look extreme, a separator for each, and for other rows a basis among them."""

    kept: list[int]
    separators: list[Row | None]
    bases: dict[int, list[int]]


def interior(rows: Sequence[Row]) -> Row | None:
    """A functional that looks positive on every row, if least squares finds one."""
    view = View(rows)
    axis = _axis(view.points)
    return None if axis is None else view.integers(axis[None], range(len(rows)))[0]


def _axis(points: Floats) -> Floats | None:
    """Fit heights of 1, with ever more weight on the rows that come out low."""
    weights = np.ones(len(points))
    for _ in range(8):
        weighted = points.T * weights
        axis = np.linalg.lstsq(weighted @ points, weighted.sum(axis=1), rcond=None)[0]
        heights = points @ axis
        if heights.min() > 0.02:
            return normalised(axis[None]).ravel()
        weights[heights < 0.2] *= 4
    return None


def frame(rows: Sequence[Row], positive: Row, run: Run) -> FrameProposal:
    """Clarkson's method in batches: test rows against the rays known so far, and where one is
    outside, add the row that its separator cuts off most. The rows are of full rank and pointed.
    """
    view = View(rows)
    axis = _axis(view.points)
    search = _Search(view.points, view.see_functional(positive) if axis is None else axis, run)
    search.settle()
    kept, separators = search.isolate()
    return FrameProposal(kept, view.integers(separators, kept), search.bases)


class _Search:
    """The rows are cut by the hyperplane axis·x = 1; extreme rays are that section's vertices."""

    def __init__(self, points: Floats, axis: Floats, run: Run) -> None:
        self.points, self.axis, self.run = points, axis, run
        heights = points @ axis
        self.section = points / np.maximum(heights, _LOW)[:, None]
        self.visible = np.flatnonzero(heights > _LOW) if heights.max() > _LOW else np.arange(1)
        self.bases: dict[int, list[int]] = {}
        # For each kept row, a functional that should be least at it on the section.
        self.finders: dict[int, Floats] = dict.fromkeys(
            np.flatnonzero(heights <= _LOW).tolist(), axis
        )

        centred = self.section - self.section[self.visible].mean(axis=0)
        moments = centred[self.visible].T @ centred[self.visible]
        outward = centred @ np.linalg.pinv(moments, rcond=1e-13, hermitian=True)
        self.queue = np.argsort(-np.einsum("ij,ij->i", outward, centred), kind="stable")
        self._probe(-outward[self.queue[:_MOST_PROBES]])
        self._complete_basis()

    def _probe(self, functionals: Floats) -> None:
        """Keep the row at which each functional is least. A slight tilt breaks ties."""
        tilt = np.cos(np.arange(functionals.size) ** 2.0).reshape(functionals.shape)
        tilted = normalised(functionals) + 1e-6 * tilt
        columns = np.ascontiguousarray(self.section[self.visible].T)
        for part in slices(len(tilted), len(self.visible)):
            least = self.visible[(tilted[part] @ columns).argmin(axis=1)]
            for i, functional in zip(least.tolist(), tilted[part], strict=True):
                self.finders.setdefault(i, functional)

    def _complete_basis(self) -> None:
        for _ in range(len(self.axis)):
            kept = self.points[list(self.finders)]
            sizes, axes = np.linalg.eigh(kept.T @ kept)
            flat = axes[:, sizes < 1e-10 * sizes[-1]].T
            if not len(flat):
                return
            self._probe(np.vstack([flat, -flat]))
        for i in spread_rows(self.points):
            self.finders.setdefault(i, self.axis)

    def _waiting(self, rows: Indices) -> Indices:
        is_kept = np.zeros(len(self.points), bool)
        is_kept[list(self.finders)] = True
        return rows[~is_kept[rows]]

    def _place(self, rays: Indices, tested: Indices) -> tuple[Indices, Floats]:
        """Note a basis for each row that the rays generate. Return the others, with separators."""
        walks = walk(self.points[rays], self.points[tested], None, self.run)
        inside = ~walks.outside
        bases = rays[walks.bases[inside]].tolist()
        self.bases.update(zip(tested[inside].tolist(), bases, strict=True))
        return tested[walks.outside], walks.separators[walks.outside]

    def _beyond_core(self, kept: Indices, tested: Indices) -> Indices:
        """Place what a few outermost rays generate, if that pays, and return the other rows.

        Each step of a walk is then shorter, and many rows share a basis and so one exact solve.
        """
        size = _CORE_RAYS * len(self.axis)
        if min(len(kept), len(tested)) < _CORE_RATIO * size:
            return tested
        core = {*islice(self.finders, size), *kept[spread_rows(self.points[kept])].tolist()}
        return self._place(np.array(sorted(core)), tested)[0]

    def settle(self) -> None:
        batch, queue = 64, self._waiting(self.queue)
        while len(queue):
            self.run.report("extreme rays", len(self.points) - len(queue), len(self.points))
            kept, tested = np.array(sorted(self.finders)), queue[:batch]
            strays, separators = self._place(kept, self._beyond_core(kept, tested))
            queue = queue[batch:]
            if len(strays):
                self._probe(separators)
                if len(self.finders) == len(kept):
                    self.finders.update(zip(strays.tolist(), separators, strict=True))
                queue = self._waiting(np.concatenate([strays, queue]))
            batch = (
                min(4 * batch, 8192) if 8 * len(strays) < len(tested) else max(64, len(kept) // 2)
            )

    def isolate(self) -> tuple[list[int], Floats]:
        """The kept rows, each with a functional that is negative on it alone."""
        kept = sorted(self.finders)
        functionals = np.array([self.finders[i] for i in kept])
        own, other = self._levels(kept, functionals)
        if len(close := np.flatnonzero(~(other - own > 1e-8))):
            walks = walk(self.points[kept], self.points[kept][close], close, self.run)
            functionals[close] = walks.separators
            own, other = self._levels(kept, functionals)
        return kept, functionals - np.outer((own + np.minimum(other, own + 2)) / 2, self.axis)

    def _levels(self, kept: list[int], functionals: Floats) -> tuple[Floats, Floats]:
        """Each functional at its own row, and its least value at the other kept rows."""
        section = self.section[kept]
        other = np.empty(len(kept))
        for part in slices(len(kept), len(kept)):
            values = functionals[part] @ section.T
            np.fill_diagonal(values[:, part], np.inf)
            other[part] = values.min(axis=1)
        return np.einsum("ij,ij->i", functionals, section), other

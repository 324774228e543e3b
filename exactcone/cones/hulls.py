"""The facets of a pointed cone whose rows span their space: two proposers, and the exact method."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, count
from math import comb, inf
from typing import Any, NamedTuple

from exactcone.cones import insertion
from exactcone.cones.faces import members_of
from exactcone.cones.triangulation import Simplices, Walls
from exactcone.exact.matrices import independent, zeros
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, dot, primitive

# A cone with so few candidate facets, and short numbers, converts in an instant.
_INSTANT = 2000
# So many steps of insertion take less time than importing Qhull.
_FIRST_STEPS = 600
# Short numbers get so many times as many, as Qhull is less likely to serve them.
_SHORT_PATIENCE = 7
# Qhull finds so many facets in a few seconds, for which it need not be interruptible.
_QUICK_FACETS = 2**20
# Up to this dimension Qhull is quick however many points share a facet.
_LOW_DIMENSION = 4
# Above it, it is quick only if few more points lie on a facet than on a simplex.
_MOST_CROWDING = 3
# Numbers of so few bits are seldom in general position.
_SHORT_BITS = 8
_SECONDS_BETWEEN_TICKS = 0.05


class Hull(NamedTuple):
    """The facets' normals, the rows on each, and any simplices of each that came with them."""

    normals: list[Row]
    walls: Walls
    simplices: Simplices | None = None


def _is_instant(rows: Sequence[Row]) -> bool:
    size = len(rows[0])
    candidates = comb(len(rows), min(size, len(rows) // 2))
    return candidates <= _INSTANT and size * max(map(bits, rows)) <= _INSTANT


class Search:
    """``interior`` is positive on all ``rows``. No proof could hold more than ``most`` facets."""

    def __init__(self, rows: Sequence[Row], interior: Row, most: int, run: Run) -> None:
        self.rows, self.interior, self.most, self.run = rows, interior, most, run
        self._short = bits(chain.from_iterable(rows)) <= _SHORT_BITS
        self._next_tick = inf if _is_instant(rows) else 0

    def tick(self, stage: str = "proof of completeness") -> None:
        if (now := time.monotonic()) >= self._next_tick:
            self._next_tick = now + _SECONDS_BETWEEN_TICKS
            self.run.report(stage, 0)
            if self.run.expired():
                raise self.run.timeout()

    def proposals(self) -> Iterator[Hull]:
        """Hulls that may be wrong, the quickest first."""
        steps = insertion.facets(self.rows, lexicographic(self.rows, self.interior))
        first = _FIRST_STEPS * (_SHORT_PATIENCE if self._short else 1)
        for step in count():
            if step == first and (hull := self._from_qhull()):
                yield hull
            try:
                if next(steps) > self.most:
                    return
            except StopIteration as done:
                yield Hull(list(done.value), list(map(members_of, done.value.values())))
                return
            self.tick("double description")

    def _from_qhull(self) -> Hull | None:
        from exactcone.cones.normals import normals_of
        from exactcone.exact.proposals import qhull

        dimension, tick = len(self.interior) - 1, partial(self.tick, "convex hull")
        if dimension < 2 or (points := qhull.section(self.rows, self.interior)) is None:
            return None
        crowding = qhull.crowding(points) if dimension > _LOW_DIMENSION else 0
        if crowding > _MOST_CROWDING:
            return None
        # Even a simplicial hull may pass through degenerate ones, unless its numbers are long.
        found, joggle = None, dimension > _LOW_DIMENSION and (crowding > 0 or self._short)
        if 2 * comb(len(points) - (dimension + 1) // 2, dimension // 2) <= _QUICK_FACETS:
            found = qhull.simplices(points, joggle)
        else:
            from exactcone.cones.child import in_child

            with suppress(ChildProcessError, MemoryError):
                name = f"{qhull.__name__}:simplices_within_memory"
                found = in_child("Qhull", name, (points, joggle), tick)
        if found is None or len(found) > self.most or not qhull.well_formed(found, points):
            return None
        facets: dict[Row, list[list[int]]] = {}
        for normal, simplex in zip(normals_of(self.rows, found, tick), found.tolist(), strict=True):
            facets.setdefault(normal, []).append(simplex)
        # Flat simplices belong to the cycle, but it is not known to which facet.
        flat = facets.pop((0,) * (dimension + 1), None)
        simplices = list(facets.values())
        walls = [list(set[int]().union(*each)) if each[1:] else each[0] for each in simplices]
        return Hull(list(facets), walls, None if flat else simplices) if facets else None

    def exact(self, likely: Sequence[int]) -> Hull:
        """cddlib's answer, which is spared the rows that are not extreme.

        The ``likely`` extreme rows are a guess, which stands only if they generate the whole cone.
        """
        size = len(self.interior)
        if likely and len(independent([self.rows[t] for t in likely], size)) == size:
            hull, others = self._from_cddlib(likely), set(range(len(self.rows))).difference(likely)
            if all(dot(self.rows[t], normal) >= 0 for t in others for normal in hull.normals):
                return hull
        from exactcone.cones.rays import extreme_rays

        return self._from_cddlib(list(extreme_rays(self.rows, self.interior, self.run).separators))

    def _from_cddlib(self, chosen: Sequence[int]) -> Hull:
        rays = [self.rows[t] for t in chosen]
        if _is_instant(rays):
            from exactcone.cones import cddlib

            found = cddlib.facets(rays)
        else:
            from exactcone.cones.child import in_child

            tick = partial(self.tick, "double description")
            found = in_child("cddlib", "exactcone.cones.cddlib:facets", (rays,), tick)
        normals = list(map(primitive, found))
        return Hull(normals, [[chosen[k] for k in wall] for wall in zeros(normals, rays)])


def lexicographic(rows: Sequence[Row], functional: Row) -> list[int]:
    """The order of the rows once each is divided by the functional's positive value on it.

    >>> lexicographic([(3, 2), (2, 1), (1, 1)], (1, 0))
    [1, 0, 2]
    """
    heights = [dot(functional, row) for row in rows]
    keys: Sequence[Any] = rows
    if len(set(heights)) > 1:
        # Quotients that differ do so by more than 2^-shift.
        shift = 2 * bits(heights)
        keys = [[(x << shift) // h for x in row] for row, h in zip(rows, heights, strict=True)]
    return sorted(range(len(rows)), key=keys.__getitem__)

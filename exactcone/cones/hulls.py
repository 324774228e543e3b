"""The facets of a pointed cone whose rows span their space, by three methods in turn."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, count
from math import comb, inf
from random import Random
from typing import Any, Literal, NamedTuple

from exactcone.cones import faces, insertion
from exactcone.cones.child import in_child
from exactcone.cones.frame import extreme_rays
from exactcone.cones.triangulation import Simplices, Walls
from exactcone.exact.matrices import submatrices, zeros
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, coprime, dot, negated, primitive, row_sum

Method = Literal["Qhull", "double description", "cddlib"]

# A cone with so few candidate facets, and short numbers, converts in an instant.
_INSTANT = 2000
# So many steps of insertion take less time than importing Qhull.
_FIRST_STEPS = 600
# Short numbers get this many times the steps, as Qhull is less likely to be quicker on them.
_SHORT_PATIENCE = 7
# Qhull finds so many facets in a few seconds, for which it need not be interruptible.
_QUICK_FACETS = 2**20
# Up to this dimension Qhull is quick however many points share a facet.
_LOW_DIMENSION = 4
# Above it, it is quick only if few more points lie on a facet than on a simplex.
_MOST_CROWDING = 3
# Rows of so few bits are seldom in general position. Normals of so few suit double description.
_SHORT_BITS = 8
# Double description passes over all facets for each row. With more rows, Qhull is quicker at
# simplicial hulls even if their normals are short.
_FEW_ROWS = 100
_SECONDS_BETWEEN_TICKS = 0.05


class FacetList(NamedTuple):
    """The facets' normals and the rows on each. Some methods also give the adjacent pairs of
    facets, or the simplices of each.
    """

    method: Method
    normals: list[Row]
    walls: Walls
    edges: Any = None
    simplices: Simplices | None = None


def _is_instant(rows: Sequence[Row]) -> bool:
    size = len(rows[0])
    candidates = comb(len(rows), min(size, len(rows) // 2))
    return candidates <= _INSTANT and size * max(map(bits, rows)) <= _INSTANT


class Search:
    """``interior`` is positive on all ``rows``. No proof may have more than ``most`` simplices."""

    def __init__(self, rows: Sequence[Row], interior: Row, most: int, run: Run) -> None:
        self.rows = rows
        self.interior = interior
        self.most = most
        self.run = run
        self._short = bits(chain.from_iterable(rows)) <= _SHORT_BITS
        self._next_tick = inf if _is_instant(rows) else 0

    def tick(self, stage: str = "proof of completeness", added: int | None = None) -> None:
        """Report progress, with the rows ``added`` if that is known, and obey the time limit."""
        if (now := time.monotonic()) >= self._next_tick:
            self._next_tick = now + _SECONDS_BETWEEN_TICKS
            self.run.report(stage, added or 0, None if added is None else len(self.rows))
            if self.run.expired():
                raise self.run.timeout()

    def hulls(self) -> Iterator[FacetList]:
        """Qhull's proposal, where that is likely to be quickest, then our double description."""
        order = lexicographic(self.rows, self.interior)
        tick = partial(self.tick, "double description")
        steps = insertion.facets(self.rows, order)
        patience = _FIRST_STEPS * (_SHORT_PATIENCE if self._short else 1)
        for step in count():
            try:
                added, normals = next(steps)
            except StopIteration as done:
                walls = list(map(faces.members_of, done.value.values()))
                yield FacetList("double description", list(done.value), walls)
                return
            tick(added)
            # Many rows make long masks, which Python's integers handle better than arrays.
            is_large = len(normals) > faces.FEW + len(self.rows)
            is_due = step == patience or (is_large and step < patience)
            if is_due and (section := self._section_for_qhull(normals)):
                if len(normals) <= self.most and (hull := self._from_qhull(*section)):
                    yield hull
                if not self._short:
                    # In general position a random order is best, as most inner rows cut nothing.
                    Random(0).shuffle(order)
                break
            if is_large:
                break
        from exactcone.cones import facet_graph

        with suppress(MemoryError):
            yield FacetList("double description", *facet_graph.facets(self.rows, order, tick))

    def _section_for_qhull(self, normals: list[Row]) -> tuple[Any, bool] | None:
        """The points for Qhull and whether to joggle them, if it is likely to be quickest.

        ``normals`` are those that double description has found so far.
        """
        dimension = len(self.interior) - 1
        is_low = dimension <= _LOW_DIMENSION
        suits_ours = not is_low and bits(chain.from_iterable(normals)) <= _SHORT_BITS
        if dimension < 2 or (suits_ours and len(self.rows) <= _FEW_ROWS):
            return None
        from exactcone.exact.proposals import qhull

        if (points := qhull.section(self.rows, self.interior)) is None:
            return None
        if is_low:
            return points, False
        crowding = qhull.crowding(points)
        if crowding > (0 if suits_ours else _MOST_CROWDING):
            return None
        # Even a simplicial hull may pass through degenerate ones, unless its numbers are long.
        return points, crowding > 0 or self._short

    def _from_qhull(self, points: Any, joggle: bool) -> FacetList | None:
        from exactcone.exact.proposals import qhull

        dimension = len(self.interior) - 1
        tick = partial(self.tick, "convex hull")
        found = None
        if 2 * comb(len(points) - (dimension + 1) // 2, dimension // 2) <= _QUICK_FACETS:
            found = qhull.simplices(points, joggle)
        else:
            with suppress(ChildProcessError, MemoryError):
                name = f"{qhull.__name__}:simplices_within_memory"
                found = in_child("Qhull", name, (points, joggle), tick)
        if found is None or len(found) > self.most or not qhull.well_formed(found, points):
            return None
        facets: dict[Row, list[list[int]]] = {}
        proposed = found.tolist()
        for normal, simplex in zip(normals_of(self.rows, proposed), proposed, strict=True):
            tick()
            facets.setdefault(normal, []).append(simplex)
        # Flat simplices belong to the cycle, but it is not known to which facet.
        flat = facets.pop((0,) * (dimension + 1), None)
        simplices = list(facets.values())
        walls = [list(set[int]().union(*each)) if each[1:] else each[0] for each in simplices]
        if not facets:
            return None
        return FacetList("Qhull", list(facets), walls, simplices=None if flat else simplices)

    def from_cddlib(self) -> FacetList:
        """cddlib's answer. It is spared the rows that are not extreme."""
        chosen = list(extreme_rays(self.rows, self.interior, self.run).separators)
        rays = [self.rows[t] for t in chosen]
        if _is_instant(rays):
            from exactcone.cones import cddlib

            found = cddlib.facets(rays)
        else:
            tick = partial(self.tick, "double description")
            found = in_child("cddlib", "exactcone.cones.cddlib:facets", (rays,), tick)
        normals = list(map(primitive, found))
        walls = [[chosen[k] for k in wall] for wall in zeros(normals, rays)]
        return FacetList("cddlib", normals, walls)


def normals_of(rows: Sequence[Row], simplices: Iterable[Iterable[int]]) -> Iterator[Row]:
    """For each simplex of rows, the primitive vector that is zero on it and positive on the sum of
    all rows. It is zero for a flat simplex.

    >>> list(normals_of([(1, 0, 0), (1, 2, 0), (1, 0, 2)], [[0, 1], [1, 1], [1, 2]]))
    [(0, 0, 1), (0, 0, 0), (2, -1, -1)]
    """
    width = len(rows[0])
    inside = row_sum(rows, width)
    for _, corners in submatrices(dict(enumerate(rows)), simplices, width - 1, width):
        kernel, dimension = corners.nullspace()
        normal = coprime([int(kernel[j, 0]) for j in range(width)])
        side = dot(normal, inside) if dimension == 1 else 0
        yield normal if side > 0 else negated(normal) if side else (0,) * width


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

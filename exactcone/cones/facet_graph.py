"""Double description for many facets, in numpy, which keeps the graph of adjacent facets.

A new generator removes the facets that are negative on it. Each edge from one of those to a
positive facet gives a new facet, which is adjacent to the positive one. All other new edges join
facets that hold the new generator, so only those are searched for ridges.
"""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from exactcone.checker.core.reading import MAX_DERIVED_ENTRIES
from exactcone.cones.insertion import first_simplex
from exactcone.cones.ridges import Array, members, ridges, singletons, sizes
from exactcone.exact.vectors import Row, coprime

# numpy's integers wrap around in silence, so each sum of products is first bounded below this.
_MACHINE_LIMIT = 2**63
# The normals and incidences may take so many words, about as many as the largest result that the
# checker reads. An exploding conversion would otherwise fill the machine within a minute.
_MOST_WORDS = MAX_DERIVED_ENTRIES


def facets(
    rows: Sequence[Row], order: list[int], tick: Callable[[int], None]
) -> tuple[list[Row], list[list[int]], Array]:
    """The facets' normals, the rows on each, and the adjacent pairs of facets.

    The rows span their space, and their cone is pointed. ``tick`` is told how many have been added.
    Raises ``MemoryError`` if the facets become too many.

    >>> square = [(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1)]
    >>> normals, walls, _ = facets(square, [0, 1, 2, 3], int)
    >>> list(zip(normals, walls))
    [((0, 0, 1), [0, 1]), ((0, 1, 0), [0, 2]), ((1, -1, 0), [1, 3]), ((1, 0, -1), [2, 3])]
    """
    basis, normals = first_simplex(rows, order)
    graph = _Graph(normals, lambda: tick(graph.added))
    rest = [t for t in order if t not in basis]
    for t in rest:
        graph.add(rows[t])
        tick(graph.added)
    graph.sort()
    generators = iter(np.array(basis + rest, object)[members(graph.incidences)].tolist())
    walls = [list(islice(generators, size)) for size in sizes(graph.incidences).tolist()]
    return list(map(tuple, graph.normals.tolist())), walls, graph.edges


def _largest(numbers: Array) -> int:
    return max(int(numbers.max(initial=0)), -int(numbers.min(initial=0)))


def _holding(bound: int, numbers: Array) -> Array:
    """The numbers in a type that is exact up to the bound: the machine's, or else Python's."""
    return numbers.astype(np.int64 if bound < _MACHINE_LIMIT else object, copy=False)


def _compact(numbers: Array) -> Array:
    return _holding(_largest(numbers), numbers)


class _Graph:
    """The facets of the cone of the generators so far, which are numbered as they were added.

    ``normals`` has a row for each facet, and ``incidences`` a column. ``edges`` has a column for
    each pair of adjacent facets.
    """

    def __init__(self, normals: list[Row], tick: Callable[[], None]) -> None:
        self._tick = tick
        self.added = self._size = len(normals)
        self.normals = _compact(np.array(normals, object))
        corners = singletons(np.arange(self._size), self._size // 64 + 1)
        self.incidences = np.bitwise_or.reduce(corners, axis=1, keepdims=True) ^ corners
        self.edges = np.stack(np.triu_indices(self._size, 1))

    def add(self, row: Row) -> None:
        bound = _largest(self.normals) * sum(map(abs, row))
        values = _holding(bound, self.normals) @ _holding(bound, np.array(row, object))
        signs = np.sign(values).astype(np.int8)
        holding = self._cut(values, signs) if signs.min() < 0 else signs == 0
        word, bit = divmod(self.added, 64)
        if word == len(self.incidences):
            self.incidences = np.pad(self.incidences, ((0, 1), (0, 0)))
        self.incidences[word, holding] |= np.uint64(1 << bit)
        self.added += 1

    def sort(self) -> None:
        """Order the facets as the result will. What is made of them then lies in memory in the
        order in which it is checked and written, which is much quicker.
        """
        narrowest = np.min_scalar_type(-_largest(self.normals) - 1)
        order = np.lexsort(self.normals.astype(narrowest).T[::-1])
        self.normals = self.normals.take(order, axis=0)
        self.incidences = self.incidences.take(order, axis=1)
        self.edges = np.argsort(order).take(self.edges)

    def _cut(self, values: Array, signs: Array) -> Array:
        """Replace the negative facets, and return the facets that hold the new generator."""
        ends = signs.take(self.edges)
        crossing = self.edges.compress(ends[0] * ends[1] < 0, axis=1)
        above, below = np.where(signs[crossing[0]] > 0, crossing, crossing[::-1])
        kept = np.flatnonzero(signs >= 0)
        if (len(kept) + len(above)) * (self._size + len(self.incidences)) > _MOST_WORDS:
            raise MemoryError("in double description")
        mixed = self._mixed(values, above, below)
        self.normals = np.vstack([self.normals.take(kept, axis=0), mixed])
        shared = self.incidences.take(above, axis=1) & self.incidences.take(below, axis=1)
        self.incidences = np.hstack([self.incidences.take(kept, axis=1), shared])

        places = np.cumsum(signs >= 0) - 1
        new = np.arange(len(kept), len(self.normals))
        holding = np.concatenate([places[signs == 0], new])
        # An edge between two facets that hold the generator is found again with the new ones.
        lasting = places.take(self.edges.compress(ends[0] + ends[1] > 0, axis=1))
        inner = ridges(self.incidences.take(holding, axis=1), self._size - 3, self._tick)
        self.edges = np.hstack([lasting, np.stack([places[above], new]), holding[inner]])
        return holding

    def _mixed(self, values: Array, above: Array, below: Array) -> Array:
        """For each pair of normals, their primitive positive combination whose value is zero."""
        factors = np.stack([-values[below], values[above]])[:, :, None]
        normals = self.normals.take(np.stack([above, below]), axis=0)
        bound = 2 * _largest(factors) * _largest(normals)
        mixed: Array = (_holding(bound, factors) * _holding(bound, normals)).sum(axis=0)
        if mixed.dtype == object:
            return _compact(np.array(list(map(coprime, mixed.tolist())), object))
        mixed //= np.gcd.reduce(mixed, axis=1, keepdims=True)
        return mixed

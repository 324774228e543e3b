"""A large pulling triangulation, with many faces of one dimension split at once in numpy."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from exactcone.cones.ridges import Array, batches, maximal, members, ridges, sizes, spans


class _Faces(NamedTuple):
    """Faces of one dimension. Each lies in its wall, and is joined to its apexes."""

    corners: Array
    apexes: Array
    walls: Array

    def chosen(self, places: Array) -> "_Faces":
        return _Faces(*(each.take(places, axis=-1) for each in self))


def pull(
    walls: Array,
    edges: Array | None,
    names: Sequence[int],
    size: int,
    most: int,
    tick: Callable[[], None],
) -> dict[int, list[list[int]]] | None:
    """The simplices of each wall that is not one itself, unless there are more than ``most``.

    The walls are sets as in ``ridges``, in a cone of dimension ``size``, and ``edges`` are the
    adjacent pairs, if those are known. The corner of the lowest bit is pulled first, and ``names``
    has the number that the simplices use for each bit.
    """
    is_crowded = sizes(walls) >= size
    crowded = np.flatnonzero(is_crowded)
    if edges is None:
        edges = ridges(walls, size - 2, tick)
    pairs = np.hstack([each.compress(is_crowded[each[0]], axis=1) for each in (edges, edges[::-1])])
    pairs = pairs.take(np.argsort(pairs[0], kind="stable"), axis=1)
    wall: Array = pairs[0]
    neighbour: Array = pairs[1]
    shared = walls.take(wall, axis=1) & walls.take(neighbour, axis=1)
    # A ridge is also a facet of the neighbour, which may have far fewer to compare it with.
    degrees = np.bincount(wall, minlength=walls.shape[1])
    parent = np.where(degrees[neighbour] < degrees[wall], neighbour, wall)
    faces = _Faces(walls, np.zeros_like(walls), np.arange(walls.shape[1]))
    found = []
    count = 0
    for batch in _simplices(faces, size - 1, wall, shared, parent):
        tick()
        found.append(batch)
        count += len(batch.walls)
        if count > most:
            return None
    owners = np.concatenate([batch.walls for batch in found])
    order = np.argsort(owners, kind="stable")
    sets = np.hstack([batch.corners | batch.apexes for batch in found]).take(order, axis=1)
    # Taken from an array of objects, the lists share one integer for each name.
    simplices = np.array(names, object)[members(sets)].reshape(-1, size - 1).tolist()
    stretches = pairwise([0, *np.searchsorted(owners[order], crowded, "right").tolist()])
    return {i: simplices[a:b] for i, (a, b) in zip(crowded.tolist(), stretches, strict=True)}


def _simplices(
    faces: _Faces, dimension: int, face: Array, facets: Array, parent: Array
) -> Iterator[_Faces]:
    """The simplices of some faces, from all their ``facets``. Each is listed with its ``face``, in
    ascending order, and with a ``parent``: that face, or another that has it as a facet too.
    """
    counts = sizes(facets)
    apexes = _lowest(faces.corners).take(face, axis=1)
    bases = _Faces(facets, faces.apexes.take(face, axis=1) | apexes, faces.walls[face])
    is_base = ~(facets & apexes).any(axis=0)
    yield bases.chosen(np.flatnonzero(is_base & (counts < dimension)))

    crowded = np.flatnonzero(is_base & (counts >= dimension))
    starts = np.searchsorted(face, parent[crowded])
    lengths = np.searchsorted(face, parent[crowded], "right") - starts
    for batch in batches(lengths):
        smaller = bases.chosen(crowded[batch])
        base = np.arange(len(smaller.walls)).repeat(lengths[batch])
        sibling = spans(starts[batch], lengths[batch])
        # The facets of a base are the largest sets that it shares with its siblings.
        shared = smaller.corners.take(base, axis=1) & facets.take(sibling, axis=1)
        common = sizes(shared)
        large = np.flatnonzero((common >= dimension - 2) & (common < sizes(smaller.corners)[base]))
        base = base[large]
        shared = shared.take(large, axis=1)
        # All corners but one of a simplex make a facet.
        is_sure = counts[sibling[large]] < dimension
        found = np.flatnonzero(is_sure | maximal(base, shared, ~is_sure))
        base = base[found]
        yield from _simplices(smaller, dimension - 1, base, shared.take(found, axis=1), base)


def _lowest(sets: Array) -> Array:
    """Of each set, only its lowest bit."""
    lowest: Array = sets & -sets
    lowest[1:] *= ~np.logical_or.accumulate(sets[:-1] != 0, axis=0)
    return lowest

"""Which facets of a cone meet in a ridge, from their incidences alone, in numpy.

A set of generators is a column of 64-bit words, with a bit for each generator. Two facets meet in a
ridge just if no third has more in common with the first, including all that the second has.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]

# A node of the search tree is the union of 2³ others, which fill a line of the processor's cache.
_BRANCHING_BITS = 3
_BRANCHES = 1 << _BRANCHING_BITS
# Among so few nodes it is quicker to try all than to descend from fewer.
_MOST_ROOTS = 200
# From so many simplices on, sorting their ridges is quicker than searching the tree.
_SORTED_SIMPLICES = 1000
# A batch of about so many entries stays in the processor's cache.
_BATCH_ENTRIES = 2**16
# A batch of the search would have so many entries if the tree ruled nothing out.
_MOST_SEARCH_ENTRIES = 2**23
# A set that lies within another mostly lies within one of the largest. So many of those are tried
# first, and so many times as many in each further round.
_FIRST_TRIED = 4


def from_masks(masks: Sequence[int]) -> Array:
    """The sets that are given as bit masks."""
    length = 8 * (max(masks).bit_length() // 64 + 1)
    octets = b"".join([mask.to_bytes(length, "little") for mask in masks])
    return np.frombuffer(octets, "<u8").reshape(len(masks), -1).T.astype(np.uint64, order="C")


def sizes(sets: Array) -> Array:
    """The number of generators in each set."""
    counts: Array = np.bitwise_count(sets).sum(axis=0, dtype=np.int32)
    return counts


def members(sets: Array) -> Array:
    """The generators of the first set in ascending order, then those of the second, and so on.

    >>> members(np.array([[5, 0], [1, 2]], np.uint64)).tolist()
    [0, 2, 64, 65]
    """
    octets = np.ascontiguousarray(sets.T, "<u8").view(np.uint8).ravel()
    used = np.flatnonzero(octets)
    ones = np.flatnonzero(np.unpackbits(octets[used], bitorder="little").view(bool))
    generators: Array = (8 * used % (64 * len(sets)))[ones >> 3] + (ones & 7)
    return generators


def singletons(generators: Array, words: int) -> Array:
    """For each generator, the set that holds it alone."""
    sets = np.zeros((words, len(generators)), np.uint64)
    sets[generators >> 6, np.arange(len(generators))] = 1 << (generators & 63).astype(np.uint64)
    return sets


def spans(starts: Array, lengths: Array) -> Array:
    """Ranges of indices, one after the other.

    >>> spans(np.array([5, 0, 2]), np.array([2, 0, 3])).tolist()
    [5, 6, 2, 3, 4]
    """
    offsets = np.repeat(starts - lengths.cumsum() + lengths, lengths)
    indices: Array = offsets + np.arange(len(offsets))
    return indices


def batches(entries: Array) -> Iterator[slice]:
    """Stretches of tasks, each of which has so many entries, that make about one batch each."""
    starts = np.flatnonzero(np.diff(entries.cumsum() // _BATCH_ENTRIES, prepend=-1)).tolist()
    return map(slice, starts, [*starts[1:], None])


def ridges(facets: Array, least: int, tick: Callable[[], None]) -> Array:
    """The pairs of facets that meet in a ridge, as two rows. A ridge has dimension ``least``.

    >>> square = np.array([[0b0011, 0b0110, 0b1100, 0b1001]], np.uint64)
    >>> sorted(map(sorted, ridges(square, 1, int).T.tolist()))
    [[0, 1], [0, 3], [1, 2], [2, 3]]
    """
    order = np.lexsort(facets)
    facets = facets.take(order, axis=1)
    counts = sizes(facets)
    simple = np.flatnonzero(counts == least + 1)
    crowded = np.flatnonzero(counts > least + 1)
    found = [simple[_simplex_ridges(facets.take(simple, axis=1), least)]]
    for first, second, shared in _near(facets.take(crowded, axis=1), facets, least):
        tick()
        first = crowded[first]
        others = np.flatnonzero(first != second)
        first, second, shared = first[others], second[others], shared.take(others, axis=1)
        # The smaller facet of a pair decides, since fewer others are near it.
        surplus = counts[second] - counts[first]
        deciding = (surplus > 0) | ((surplus == 0) & (first < second))
        # Any ``least`` generators of a simplex make a ridge.
        adjacent = maximal(first, shared, deciding) | (counts[second] == least + 1)
        found.append(np.stack([first[adjacent], second[adjacent]]))
    pairs: Array = order[np.hstack(found)]
    return pairs


def _simplex_ridges(simplices: Array, least: int) -> Array:
    """The pairs of simplices that have all corners but one in common."""
    words, count = simplices.shape
    if count < _SORTED_SIMPLICES:
        found = [np.stack(each[:2]) for each in _near(simplices, simplices, least)]
        pairs = np.hstack([np.zeros((2, 0), np.intp), *found])
        return pairs.compress(pairs[0] < pairs[1], axis=1)
    sides = simplices.repeat(least + 1, axis=1) ^ singletons(members(simplices), words)
    order = np.lexsort(sides)
    sides = sides.take(order, axis=1)
    twice = np.flatnonzero((sides[:, 1:] == sides[:, :-1]).all(axis=0))
    return np.stack([order[twice], order[twice + 1]]) // (least + 1)


def _folded(sets: Array) -> Array:
    """Each set's words, joined into one by OR. If a set lies within another, so does its word."""
    folded: Array = np.bitwise_or.reduce(sets, axis=0)
    return folded


def _near(queries: Array, sets: Array, least: int) -> Iterator[tuple[Array, Array, Array]]:
    """Each query and set that share at least so many generators, and what they share.

    A batch has all the pairs of some queries, in the order of the queries. The search descends a
    tree of unions, which rules most out if the sets are sorted.
    """
    if not queries.size:
        return
    levels, roots = [], _folded(sets)
    while len(roots) > _MOST_ROOTS:
        padding = np.zeros(-len(roots) % _BRANCHES, np.uint64)
        levels.append(np.concatenate([roots, padding]).reshape(-1, _BRANCHES))
        roots = np.bitwise_or.reduce(levels[-1], axis=1)
    folded = _folded(queries)
    needed = np.maximum(least - sizes(queries) + np.bitwise_count(folded), 0).astype(np.uint8)
    step = _MOST_SEARCH_ENTRIES // sets.size + 1
    for start in range(0, len(folded), step):
        batch = slice(start, start + step)
        hits = np.bitwise_count(folded[batch, None] & roots) >= needed[batch, None]
        query, node = np.divmod(np.flatnonzero(hits), len(roots))
        query += start
        for level in reversed(levels):
            # Padding may pass for a node. What is found below it is dropped at the end.
            children = level.take(node, axis=0, mode="clip").ravel()
            children &= folded[query].repeat(_BRANCHES)
            passed = np.flatnonzero(np.bitwise_count(children) >= needed[query].repeat(_BRANCHES))
            parents = passed >> _BRANCHING_BITS
            query = query[parents]
            node = node[parents] * _BRANCHES + (passed & _BRANCHES - 1)
        shared = queries.take(query, axis=1) & sets.take(node, axis=1, mode="clip")
        real = np.flatnonzero((sizes(shared) >= least) & (node < sets.shape[1]))
        yield query[real], node[real], shared.take(real, axis=1)


def maximal(groups: Array, sets: Array, asked: Array) -> Array:
    """Whether each set is asked about and lies within no larger set of its group.

    The numbers of the ``groups`` ascend.
    """
    counts = sizes(sets)
    order = np.lexsort([_narrow(counts.max(initial=0) - counts), _narrow(groups - groups[:1])])
    # In this order, the larger sets of a group stand from its start to the first of equal size.
    places = np.flatnonzero(asked[order])
    starts = _run_starts(groups)[places]
    stops = np.maximum(_run_starts(counts[order])[places], starts)
    candidates = order[places]
    folded = _folded(sets)
    outside = ~folded[order]
    found = asked.copy()
    tried = _FIRST_TRIED
    while len(candidates):
        lengths = np.minimum(stops - starts, tried)
        for batch in batches(lengths):
            inner = candidates[batch].repeat(lengths[batch])
            outer = spans(starts[batch], lengths[batch])
            within = np.flatnonzero(folded[inner] & outside[outer] == 0)
            inner = inner[within]
            if len(sets) > 1:
                left = sets.take(inner, axis=1) & ~sets.take(order[outer[within]], axis=1)
                inner = inner[_folded(left) == 0]
            found[inner] = False
        starts += lengths
        going = np.flatnonzero(found[candidates] & (starts < stops))
        candidates, starts, stops = candidates[going], starts[going], stops[going]
        tried *= _FIRST_TRIED
    return found


def _narrow(keys: Array) -> Array:
    """Nonnegative keys in the narrowest type, since numpy sorts up to 16 bits by radix."""
    return keys.astype(np.min_scalar_type(keys.max(initial=0)))


def _run_starts(values: Array) -> Array:
    """For each value, the place where its run of equal values starts."""
    places = np.arange(len(values))
    places[1:] *= values[1:] != values[:-1]
    return np.maximum.accumulate(places)

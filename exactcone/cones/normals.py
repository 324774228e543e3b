"""The exact normals of many simplices at once, by an elimination that they share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from exactcone.exact.vectors import Row, coprime, row_sum

_BATCH_ENTRIES = 2**20


def normals_of(rows: Sequence[Row], simplices: Any, tick: Callable[[], None]) -> list[Row]:
    """For each simplex, the primitive vector that is zero on it and positive on the sum of all
    rows. It is zero for a flat simplex. Simplices that start alike should follow each other.

    >>> normals_of([(1, 0, 0), (1, 2, 0), (1, 0, 2)], np.array([[0, 1], [1, 1], [1, 2]]), int)
    [(0, 0, 1), (0, 0, 0), (2, -1, -1)]
    """
    size = len(rows[0])
    table = np.array([*rows, row_sum(rows, size)], dtype=object)
    if (top := int(np.abs(table).max())) < 2**62:
        table = table.astype(np.int64)
    found: list[Row] = []
    step = _BATCH_ENTRIES // size**2 + 1
    for start in range(0, len(simplices), step):
        normals = _eliminate(table, simplices[start : start + step])
        if normals.dtype != object and int(np.abs(normals).max()) * top * size >= 2**63:
            normals = normals.astype(object)
        normals *= np.sign(normals @ table[-1])[:, None]
        found += map(coprime, normals.tolist())
        tick()
    return found


def _eliminate(table: Any, simplices: Any) -> Any:
    """Keep, for each distinct start of a simplex, a basis of the vectors that are zero on it.

    As in Bareiss's method, its entries are minors of the rows, so each division is exact.
    """
    size, top = table.shape[1], int(np.abs(table[:-1]).max())
    bases, divisors = np.eye(size, dtype=table.dtype)[None], np.ones(1, table.dtype)
    owner = np.zeros(len(simplices), np.intp)
    differs = np.arange(len(simplices)) == 0
    for corner in simplices.T:
        differs[1:] |= corner[1:] != corner[:-1]
        if bases.dtype != object and 2 * size * top * int(np.abs(bases).max()) ** 2 >= 2**63:
            bases, divisors, table = (each.astype(object) for each in (bases, divisors, table))
        parents = owner[differs]
        owner, bases, each = differs.cumsum() - 1, bases[parents], np.arange(len(parents))
        values = (bases @ table[corner[differs], :, None])[:, :, 0]
        place = (values != 0).argmax(axis=1)
        pivots, leading = values[each, place], bases[each, place]
        values[each, place], bases[each, place] = values[:, 0], bases[:, 0]
        bases = bases[:, 1:] * pivots[:, None, None] - values[:, 1:, None] * leading[:, None]
        bases //= divisors[parents, None, None]
        divisors = np.where(pivots != 0, pivots, 1)
    return bases[owner, 0]

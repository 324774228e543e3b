"""Integer rows as well-conditioned floats."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.matrices import coordinates, independent, product
from exactcone.exact.vectors import Row, bits, coprime, unit

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def directions(rows: Sequence[Sequence[int]]) -> Floats:
    """The rows as unit vectors, whatever their size; a zero row stays zero."""
    try:
        values = np.array(rows, dtype=float)
    except OverflowError:
        shifts = (max(bits(row) - 900, 0) for row in rows)
        values = np.array([[x / (1 << s) for x in r] for r, s in zip(rows, shifts, strict=True)])
    return normalised(values / np.maximum(np.abs(values).max(axis=1, keepdims=True), 1))


def normalised(values: Floats) -> Floats:
    lengths: Floats = np.sqrt(np.einsum("ij,ij->i", values, values))
    return values / np.maximum(lengths, 1e-300)[:, None]


def spread_rows(points: Floats) -> list[int]:
    """As many rows as there are columns, each the furthest from the span of those before."""
    lengths = np.einsum("ij,ij->i", points, points)
    axes = np.zeros((0, points.shape[1]))
    chosen: list[int] = []
    for _ in range(min(points.shape)):
        chosen.append(int(lengths.argmax()))
        axis = points[chosen[-1]] - axes.T @ (axes @ points[chosen[-1]])
        axes = np.vstack([axes, normalised(axis[None])])
        lengths -= (points @ axes[-1]) ** 2
        lengths[chosen[-1]] = -np.inf
    return chosen


class View:
    """Rows of full rank, seen as unit vectors that are spread evenly in all directions.

    A cone that is too flat for floats is first written, exactly, in a basis of its own rows.
    """

    def __init__(self, rows: Sequence[Row]) -> None:
        self.width = width = len(rows[0])
        self._basis: list[Row] | None = None
        self._inverse: list[Row] = []
        self.plain = directions(rows)
        for _ in range(3):
            sizes = np.linalg.eigvalsh(self.plain.T @ self.plain)
            if sizes[0] > 1e-10 * sizes[-1]:
                break
            order = spread_rows(self.plain)
            if len(independent([rows[i] for i in order], width)) < width:
                order += range(len(rows))
            self._basis = [rows[order[t]] for t in independent([rows[i] for i in order], width)]
            self._inverse, _ = coordinates(self._basis, [unit(j, width) for j in range(width)])
            self.plain = self._plain(rows)
        self.whitening, self.points = np.eye(width), self.plain
        for _ in range(2):
            sizes, axes = np.linalg.eigh(self.points.T @ self.points)
            step = axes / np.sqrt(np.maximum(sizes, 1e-14 * sizes[-1]))
            self.whitening, self.points = self.whitening @ step, normalised(self.points @ step)

    def _plain(self, vectors: Sequence[Row]) -> Floats:
        if self._basis is None:
            return directions(vectors)
        return directions(product(vectors, list(zip(*self._inverse, strict=True)), self.width))

    def see(self, vectors: Sequence[Row]) -> Floats:
        return normalised(self._plain(vectors) @ self.whitening)

    def see_functional(self, functional: Row) -> Floats:
        values = (
            [functional] if self._basis is None else product([functional], self._basis, self.width)
        )
        return normalised(np.linalg.solve(self.whitening, directions(values)[0])[None]).ravel()

    def integers(self, functionals: Floats, rows: Sequence[int]) -> list[Row | None]:
        """Each functional in the shortest integers that should keep its signs on these rows."""
        plain = normalised(functionals @ self.whitening.T)
        tested = self.plain[rows].T
        margins = np.concatenate(
            [np.abs(plain[part] @ tested).min(axis=1) for part in slices(len(plain), len(rows))]
        )
        scaled = np.rint(plain * (np.sqrt(self.width) / np.maximum(margins, 1e-15))[:, None])
        vectors = [tuple(y) for y in np.nan_to_num(scaled).astype(np.int64).tolist()]
        if self._basis is not None:
            vectors = product(vectors, self._inverse, self.width)
        return [
            coprime(y) if margin > 1e-15 else None
            for y, margin in zip(vectors, margins, strict=True)
        ]


def slices(count: int, length: int) -> list[slice]:
    """Ranges of ``count`` rows, so short that ``length`` floats for each row stay in the cache."""
    size = max(2**17 // length, 8)
    return [slice(i, i + size) for i in range(0, count, size)]

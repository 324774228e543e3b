"""Cones over the rationals, and their three ranks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from os import PathLike
from typing import Any, Unpack
from warnings import warn

from exactcone.api.options import Options, RunOptions, known, start_run, table_options, uses_paper
from exactcone.cones.ranks import Attained, draft_containment, draft_decomposition, draft_ranks
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import certify
from exactcone.exact.numbers import Matrix
from exactcone.formats import inputs
from exactcone.formats.matrices import matrix_of
from exactcone.formats.source import read_source
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.result import Fractions


def _paper(tick: Callable[[], None]) -> Callable[[Matrix], Attained]:
    from exactcone.paper.ranks import get_cgr, get_cr, get_csr

    return lambda w: Attained(
        sorted(get_csr(w, tick=tick)), get_cgr(w, tick=tick), get_cr(w, tick=tick)
    )


def ranks(matrix: Any, **options: Unpack[Options]) -> Ranks:
    """The subset, generating and cone rank of the rows, with matrices that attain them.

    >>> found = ranks([[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]])
    >>> found.subset.k, found.generating.k, found.cone.k
    (4, 4, 3)
    """
    known(options)
    run, about, warnings = start_run(options), None, tuple[str, ...]()
    if isinstance(matrix, Cone):
        rows, width = matrix._rows, matrix.dimension
    elif isinstance(matrix, str | PathLike):
        rows, width, warnings, about = inputs.matrix_in(read_source(matrix), table_options(options))
    else:
        if unusable := sorted(options.keys() - RunOptions.__optional_keys__ - {"shortest"}):
            raise InputError(f"{unusable[0]} applies only to a file")
        rows = matrix_of(matrix, options.get("shortest", False))
        width = len(rows[0])
    draft = draft_ranks(rows, width, run, _paper(run.tick) if uses_paper(options) else None)
    result = Ranks.of(certify(draft, about), warnings=warnings)
    return replace(result, timed_out=run.cut_short and not result.subset.minimal)


class Cone:
    """The nonnegative combinations of some rows. ``dimension`` is needed only if there are none.

    Every answer has passed the checker. Where the proof that ``facets``, ``dual`` or
    ``from_inequalities`` misses no row would be too large, they warn that this rests on cddlib.

    >>> half_plane = Cone([[1, 0], [-1, 0], [1, 1]])
    >>> [0, 5] in half_plane, half_plane.is_pointed(), half_plane == Cone([[1, 0], [-1, 0], [0, 1]])
    (True, False, True)
    """

    def __init__(
        self,
        rows: Any,
        dimension: int | None = None,
        *,
        shortest: bool = False,
        **options: Unpack[RunOptions],
    ) -> None:
        known(options, RunOptions)
        empty = dimension is not None and isinstance(rows, list | tuple) and not rows
        self._rows: Matrix = () if empty else matrix_of(rows, shortest)
        self._dimension = len(self._rows[0]) if dimension is None else dimension
        self._shortest, self._options = shortest, options
        self._fitting(self._rows)

    @classmethod
    def from_inequalities(
        cls, rows: Any, *, shortest: bool = False, **options: Unpack[RunOptions]
    ) -> Cone:
        """The cone of the x with row·x ≥ 0 for every row."""
        return cls(rows, shortest=shortest, **options).dual()

    @property
    def rows(self) -> tuple[Fractions, ...]:
        return tuple(tuple(map(Fraction, row)) for row in self._rows)

    @property
    def dimension(self) -> int:
        """The dimension of the space that the cone lies in."""
        return self._dimension

    def _fitting(self, rows: Matrix) -> Matrix:
        if rows and len(rows[0]) != self._dimension:
            raise InputError(f"expected vectors with {self._dimension} entries, not {len(rows[0])}")
        return rows

    def _compare(self, vectors: Matrix, *, mutual: bool) -> Containment:
        run = start_run(self._options)
        draft = draft_containment(
            self._rows, self._fitting(vectors), self._dimension, run, mutual=mutual
        )
        return Containment.of(certify(draft))

    def contains(self, other: Any) -> Containment:
        """Whether a vector, or a whole cone, lies in this cone: with weights, or a separator."""
        if hasattr(other, "tolist") and 1 in getattr(other, "shape", ()):
            other = list(other.reshape(1, max(other.shape)).tolist()[0])
        vectors = other._rows if isinstance(other, Cone) else matrix_of([other], self._shortest)
        return self._compare(vectors, mutual=False)

    def equals(self, other: Cone) -> Containment:
        return self._compare(other._rows, mutual=True)

    def __contains__(self, other: Any) -> bool:
        return self.contains(other).holds

    def __le__(self, other: Cone) -> bool:
        return other.contains(self).holds

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Cone)
            and other.dimension == self.dimension
            and self.equals(other).holds
        )

    @cached_property
    def _decomposition(self) -> Decomposition:
        return Decomposition.of(
            certify(draft_decomposition(self._rows, self._dimension, start_run(self._options)))
        )

    def decompose(self) -> Decomposition:
        """The lineality space and the extreme rays of the pointed remainder."""
        return self._decomposition

    def is_pointed(self) -> bool:
        return self.decompose().pointed

    def extreme_rays(self) -> tuple[Fractions, ...]:
        """One row for each extreme ray, modulo the lineality space if there is one."""
        return self.decompose().rays

    def generators(self) -> tuple[tuple[Fractions, ...], tuple[Fractions, ...]]:
        """The fewest rays, and lines, that generate the cone."""
        return self.decompose().rays, self.decompose().lines

    def facets(self) -> tuple[tuple[Fractions, ...], tuple[Fractions, ...]]:
        """The fewest inequalities a·x ≥ 0, and equations a·x = 0, that describe the cone."""
        from exactcone.api.polyhedra import convert
        from exactcone.api.polyhedron import Polyhedron

        rows = [(1,) + (0,) * self._dimension, *((0, *row) for row in self._rows)]
        found = convert(Polyhedron("V", rows), **self._options)
        if not found.complete:
            doubt = "completeness is not proven for so degenerate a cone, and rests on cddlib"
            warn(doubt, stacklevel=2)
        normals, equations = [row[1:] for row in found.rows], len(found.linearity)
        return tuple(normals[equations:]), tuple(normals[:equations])

    def dual(self) -> Cone:
        """The cone of the y with y·x ≥ 0 for every x in this cone."""
        rays, lines = self.facets()
        rows = [*rays, *lines, *(tuple(-x for x in line) for line in lines)]
        return Cone(rows, self._dimension, shortest=self._shortest, **self._options)

    def ranks(self) -> Ranks:
        return ranks(self, **self._options)

    def __repr__(self) -> str:
        return f"<Cone of {len(self._rows):,} rows in dimension {self._dimension}>"

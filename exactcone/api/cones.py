"""Cones over the rationals, and their three ranks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from os import PathLike
from typing import Any, Unpack
from warnings import warn

from exactcone.api.option_table import READING, Options, RunOptions
from exactcone.api.options import known, start_run, table_options, uses_paper
from exactcone.api.public import described_with, public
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


def _is_default(key: str, value: object) -> bool:
    return value is None or (isinstance(value, str) and value == READING[key].default)


@public()
def ranks(matrix: Any, **options: Unpack[Options]) -> Ranks:
    """Find the subset, generating and cone rank of some rows, with vectors that attain them.

    Returns:
        ``Ranks``.

    Example:
        >>> import exactcone
        >>> found = exactcone.ranks([[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]])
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
        for key, value in sorted(options.items()):
            if key in READING and key != "shortest" and not _is_default(key, value):
                raise InputError(f"{key} applies only to a file")
        rows = matrix_of(matrix, options.get("shortest", False))
        width = len(rows[0])
    draft = draft_ranks(rows, width, run, _paper(run.tick) if uses_paper(options) else None)
    result = Ranks.of(certify(draft, about), warnings=warnings)
    return replace(result, timed_out=run.cut_short and not result.subset.minimal)


@described_with(RunOptions)
class Cone:
    """The nonnegative combinations of some rows.

    Every answer has passed the checker. Where the proof that ``facets``, ``dual`` or
    ``from_inequalities`` misses no row would be too large, they warn that this is not proven.

    Parameters:
        rows: Nested lists, an array or a frame.
        dimension: The length of a row. It is needed only if there are none.

    Example:
        >>> from exactcone import Cone
        >>> half_plane = Cone([[1, 0], [-1, 0], [1, 1]])
        >>> [0, 5] in half_plane, half_plane == Cone([[1, 0], [-1, 0], [0, 1]])
        (True, True)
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
    @described_with(RunOptions)
    def from_inequalities(
        cls, rows: Any, *, shortest: bool = False, **options: Unpack[RunOptions]
    ) -> Cone:
        """The cone of the x with row·x ≥ 0 for every row.

        Parameters:
            rows: Nested lists, an array or a frame.

        Returns:
            A ``Cone``.

        Example:
            >>> from exactcone import Cone
            >>> [2, 1] in Cone.from_inequalities([[1, -1], [0, 1]])
            True
        """
        return cls(rows, shortest=shortest, **options).dual()

    @property
    def rows(self) -> tuple[Fractions, ...]:
        """The rows that it was made from, as fractions."""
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
        """Whether a vector, or a whole cone, lies in this cone.

        Parameters:
            other: A vector or a ``Cone``.

        Returns:
            A ``Containment`` that is true or false, with weights or a separator to show it.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [1, 1]]).contains([3, 1]).weights
            ((Fraction(2, 1), Fraction(1, 1)),)
        """
        if hasattr(other, "tolist") and 1 in getattr(other, "shape", ()):
            other = list(other.reshape(1, max(other.shape)).tolist()[0])
        vectors = other._rows if isinstance(other, Cone) else matrix_of([other], self._shortest)
        return self._compare(vectors, mutual=False)

    def equals(self, other: Cone) -> Containment:
        """Whether two cones are the same set.

        Parameters:
            other: A ``Cone``.

        Returns:
            A ``Containment`` that is true or false, with weights or a separator to show it.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0]]).equals(Cone([[1, 0], [0, 1]])).outside
            (Fraction(0, 1), Fraction(1, 1))
        """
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
        """Split the cone into its lineality space and a pointed remainder.

        Returns:
            A ``Decomposition``.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [-1, 0], [1, 1]]).decompose().lineality_rows
            (0, 1)
        """
        return self._decomposition

    def is_pointed(self) -> bool:
        """Whether the cone holds no whole line.

        Returns:
            True or False.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [-1, 0]]).is_pointed()
            False
        """
        return self.decompose().pointed

    def extreme_rays(self) -> tuple[Fractions, ...]:
        """The extreme rays, modulo the lineality space if there is one.

        Returns:
            One of the cone's rows for each.

        Example:
            >>> from exactcone import Cone
            >>> len(Cone([[1, 0], [1, 1], [0, 1]]).extreme_rays())
            2
        """
        return self.decompose().rays

    def generators(self) -> tuple[tuple[Fractions, ...], tuple[Fractions, ...]]:
        """The fewest rays and lines that generate the cone.

        Returns:
            The rays, and the lines.

        Example:
            >>> from exactcone import Cone
            >>> rays, lines = Cone([[1, 0], [-1, 0], [1, 1]]).generators()
            >>> len(rays), len(lines)
            (1, 1)
        """
        return self.decompose().rays, self.decompose().lines

    def facets(self) -> tuple[tuple[Fractions, ...], tuple[Fractions, ...]]:
        """The fewest inequalities a·x ≥ 0 and equations a·x = 0 that describe the cone.

        Returns:
            The a of the inequalities, and those of the equations.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [-1, 0], [1, 1]]).facets()
            (((Fraction(0, 1), Fraction(1, 1)),), ())
        """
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
        """The cone of the y with y·x ≥ 0 for every x in this cone.

        Returns:
            A ``Cone``.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [-1, 0], [1, 1]]).dual() == Cone([[0, 1]])
            True
        """
        rays, lines = self.facets()
        rows = [*rays, *lines, *(tuple(-x for x in line) for line in lines)]
        return Cone(rows, self._dimension, shortest=self._shortest, **self._options)

    def ranks(self) -> Ranks:
        """The subset, generating and cone rank, as ``exactcone.ranks`` finds them.

        Returns:
            ``Ranks``.

        Example:
            >>> from exactcone import Cone
            >>> Cone([[1, 0], [1, 1], [0, 1]]).ranks().subset.rows
            (0, 2)
        """
        return ranks(self, **self._options)

    def __repr__(self) -> str:
        return f"<Cone of {len(self._rows):,} rows in dimension {self._dimension}>"

"""The rows of a polyhedron, taken apart as numerical programs hold them."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import Literal

from exactcone.exact.evidence import table
from exactcone.formats.output import write_atomically
from exactcone.results.result import Fractions
from exactcone.results.tables import Labels


def row_labels(
    representation: str, dimension: int, rows: Sequence[Fractions], linearity: Sequence[int]
) -> Labels:
    """Each row is named by what it is and by its index, as "ray 3"."""
    linear = set(linearity)

    def noun(i: int) -> str:
        if representation == "H":
            return "equation" if i in linear else "inequality"
        return "point" if rows[i][0] else "line" if i in linear else "ray"

    lead = "constant" if representation == "H" else "is_point"
    variables = [f"x{j + 1}" for j in range(dimension)]
    return Labels("row", [f"{noun(i)} {i}" for i in range(len(rows))], [lead, *variables])


class PolyhedronRows:
    """What a ``Polyhedron`` and a ``Description`` share.

    The parts of the representation that it is not in are None.
    """

    representation: Literal["H", "V"]
    dimension: int
    rows: tuple[Fractions, ...]
    linearity: tuple[int, ...]

    def _part(self, linear: bool) -> list[Fractions]:
        listed = set(self.linearity)
        return [row for i, row in enumerate(self.rows) if (i in listed) == linear]

    def _left(self, linear: bool) -> tuple[Fractions, ...] | None:
        if self.representation != "H":
            return None
        return tuple(tuple(-x for x in row[1:]) for row in self._part(linear))

    def _right(self, linear: bool) -> Fractions | None:
        return tuple(row[0] for row in self._part(linear)) if self.representation == "H" else None

    def _generators(self, lead: int, linear: bool) -> tuple[Fractions, ...] | None:
        if self.representation != "V":
            return None
        return tuple(row[1:] for row in self._part(linear) if row[0] == lead)

    @property
    def A(self) -> tuple[Fractions, ...] | None:
        """The inequalities are A x ≤ b."""
        return self._left(False)

    @property
    def b(self) -> Fractions | None:
        """The right sides of A x ≤ b."""
        return self._right(False)

    @property
    def A_eq(self) -> tuple[Fractions, ...] | None:
        """The equations are A_eq x = b_eq."""
        return self._left(True)

    @property
    def b_eq(self) -> Fractions | None:
        """The right sides of A_eq x = b_eq."""
        return self._right(True)

    @property
    def ray_vectors(self) -> tuple[Fractions, ...] | None:
        """The directions of the rays."""
        return self._generators(0, False)

    @property
    def line_vectors(self) -> tuple[Fractions, ...] | None:
        """The directions of the lines."""
        return self._generators(0, True)

    def _comments(self) -> list[str]:
        return []

    def _texts(self) -> list[list[str]]:
        return table(self.rows)

    def to_cdd(self) -> str:
        """The rows as cddlib and lrs read them.

        Returns:
            The text of an ``.ine`` or ``.ext`` file.

        Example:
            >>> import exactcone
            >>> "H-representation" in exactcone.Polyhedron("H", [[0, 1], [1, -1]]).to_cdd()
            True
        """
        from exactcone.formats.cdd.files import write_cdd

        return write_cdd(
            self.representation, self.dimension, self._texts(), self.linearity, self._comments()
        )

    def write_cdd(self, path: str | PathLike[str]) -> None:
        """Write the text of ``to_cdd`` to a file, whole or not at all.

        Parameters:
            path: The file, or "-" to print it.

        Example:
            >>> import exactcone
            >>> exactcone.Polyhedron("H", [[0, 1], [1, -1]]).write_cdd("interval.ine")
            >>> exactcone.convert("interval.ine").points
            2
        """
        write_atomically(path, self.to_cdd())

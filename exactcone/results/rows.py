"""The rows of a polyhedron, taken apart as numerical programs hold them."""

from __future__ import annotations

from os import PathLike
from typing import Literal

from exactcone.exact.evidence import table
from exactcone.formats.output import write_atomically
from exactcone.results.result import Fractions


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
        return self._right(False)

    @property
    def A_eq(self) -> tuple[Fractions, ...] | None:
        """The equations are A_eq x = b_eq."""
        return self._left(True)

    @property
    def b_eq(self) -> Fractions | None:
        return self._right(True)

    @property
    def ray_vectors(self) -> tuple[Fractions, ...] | None:
        return self._generators(0, False)

    @property
    def line_vectors(self) -> tuple[Fractions, ...] | None:
        return self._generators(0, True)

    def _comments(self) -> list[str]:
        return []

    def _texts(self) -> list[list[str]]:
        return table(self.rows)

    def to_cdd(self) -> str:
        """The text of an ``.ine`` or ``.ext`` file, which cddlib and lrs read."""
        from exactcone.formats.cdd.files import write_cdd

        return write_cdd(
            self.representation, self.dimension, self._texts(), self.linearity, self._comments()
        )

    def write_cdd(self, path: str | PathLike[str]) -> None:
        """Write that text to a file, whole or not at all."""
        write_atomically(path, self.to_cdd())

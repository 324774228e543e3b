"""A polyhedron, as Python programs give one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from exactcone.api.options import one_of
from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.formats.matrices import matrix_of


@dataclass(frozen=True, init=False)
class Polyhedron:
    """Rows as in a cdd file, with ``linearity`` counted from 0.

    An H row (b, a) says b + a·x ≥ 0. A V row is a point (1, p) or a ray (0, v). The rows listed in
    ``linearity`` are equations or lines.
    """

    representation: Literal["H", "V"]
    rows: tuple[tuple[Fraction, ...], ...]
    linearity: tuple[int, ...]

    def __init__(
        self, representation: Literal["H", "V"], rows: Any, linearity: Iterable[int] = ()
    ) -> None:
        exact = tuple(tuple(map(Fraction, row)) for row in matrix_of(rows))
        lines = tuple(sorted(set(map(int, linearity))))
        if any(not 0 <= i < len(exact) for i in lines):
            raise InputError(f"linearity must hold row indices from 0 to {len(exact) - 1}")
        if one_of("representation", representation, "H", "V") == "V":
            for i, row in enumerate(exact):
                if row[0] not in ((0,) if i in lines else (0, 1)):
                    raise InputError(
                        f"V row {i} must start with 1 for a point or 0 for a ray or line"
                    )
        for name, value in (
            ("representation", representation),
            ("rows", exact),
            ("linearity", lines),
        ):
            object.__setattr__(self, name, value)


def representation_of(value: Any) -> Representation | None:
    """The rows of a ``Polyhedron``, or of what ``convert`` or ``reduce`` returned."""
    if not (hasattr(value, "representation") and hasattr(value, "linearity")):
        return None
    dimension = len(value.rows[0]) - 1 if value.rows else value.dimension
    return Representation(value.representation, dimension, value.rows, frozenset(value.linearity))

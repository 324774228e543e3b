"""A polyhedron, as Python programs give one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any, Literal

from exactcone.api.options import one_of
from exactcone.api.public import described
from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix, Vector, excerpt, rational
from exactcone.results.rows import PolyhedronRows

_CDD_GENERATOR = 2


@described
@dataclass(frozen=True, init=False)
class Polyhedron(PolyhedronRows):
    """A polyhedron, by rows as in a cdd file.

    Parameters:
        representation: "H" for inequalities, or "V" for points and rays.
        rows: An H row (b, a) says b + a·x ≥ 0, and b may be infinite. A V row is a point (1, p)
            or a ray (0, v).
        linearity: The rows that are equations or lines: indices from 0, or a boolean for each row.
        dimension: The number of variables. It is needed only for a list without rows.

    Example:
        >>> import exactcone
        >>> interval = exactcone.Polyhedron("H", [[0, 1], [1, -1]])
        >>> exactcone.convert(interval).points
        2
    """

    representation: Literal["H", "V"]
    rows: tuple[tuple[Fraction, ...], ...]
    linearity: tuple[int, ...]
    dimension: int

    def __init__(
        self,
        representation: Literal["H", "V"],
        rows: Any,
        linearity: Iterable[int] = (),
        *,
        shortest: bool = False,
        dimension: int | None = None,
    ) -> None:
        one_of("representation", representation, "H", "V")
        infinite = _infinite_bounds(rows) if representation == "H" else {}
        if infinite:
            shortest = shortest or hasattr(rows, "iloc")
            listed = enumerate(rows.to_numpy(object) if hasattr(rows, "iloc") else rows)
            rows = [[0, *list(row)[1:]] if i in infinite else row for i, row in listed]
        given = _Array("rows", rows, shortest)
        width = _common_width([given], None if dimension is None else dimension + 1)
        lines = _row_indices(linearity, len(given.rows))
        if not infinite.keys().isdisjoint(lines):
            raise InputError("an equation cannot have an infinite constant")
        # Such a row always holds or never does, and keeps its place so that indices stay right.
        exact = tuple(
            tuple(map(Fraction, (infinite[i], *[0] * (width - 1)) if i in infinite else row))
            for i, row in enumerate(given.rows)
        )
        for i, row in enumerate(exact) if representation == "V" else ():
            if row[0] not in ((0,) if i in lines else (0, 1)):
                raise InputError(f"V row {i} must start with 1 for a point or 0 for a ray or line")
        for name, value in (
            ("representation", representation),
            ("rows", exact),
            ("linearity", tuple(sorted(lines))),
            ("dimension", width - 1),
        ):
            object.__setattr__(self, name, value)

    @classmethod
    @described
    def from_inequalities(
        cls, A: Any, b: Any, A_eq: Any = None, b_eq: Any = None, *, shortest: bool = False
    ) -> Polyhedron:
        """The x with A x ≤ b and A_eq x = b_eq.

        Parameters:
            A: A matrix with a row for each inequality.
            b: Their right sides, which may be infinite.
            A_eq: A matrix with a row for each equation.
            b_eq: Their right sides.

        Returns:
            A ``Polyhedron`` whose rows are the inequalities and then the equations, in order.

        Example:
            >>> import exactcone
            >>> exactcone.Polyhedron.from_inequalities([[1, 2]], [3]).rows
            ((Fraction(3, 1), Fraction(-1, 1), Fraction(-2, 1)),)
        """
        left, equal = _Array("A", A, shortest), _Array("A_eq", A_eq, shortest)
        dimension = _common_width([left, equal])
        rows = [
            (bound, *(-x for x in row))
            for name, bounds, matrix in (("b", b, left), ("b_eq", b_eq, equal))
            for bound, row in zip(_bounds(name, bounds, matrix, shortest), matrix.rows, strict=True)
        ]
        return cls("H", rows, range(len(left.rows), len(rows)), dimension=dimension)

    @classmethod
    @described
    def from_points(
        cls, points: Any, rays: Any = None, lines: Any = None, *, shortest: bool = False
    ) -> Polyhedron:
        """The convex hull of some points, plus rays and lines.

        Parameters:
            points: A matrix with a row for each point. With none, the origin is implied.
            rays: The directions in which the set goes on without end.
            lines: The directions in which it does so both ways.

        Returns:
            A ``Polyhedron`` whose rows are the points, the rays and the lines, in order.

        Example:
            >>> import exactcone
            >>> strip = exactcone.Polyhedron.from_points([[0, 0], [1, 0]], rays=[[0, 1]])
            >>> exactcone.convert(strip).facets
            3
        """
        named = {"points": points, "rays": rays, "lines": lines}
        parts = [_Array(name, value, shortest) for name, value in named.items()]
        rows = [(int(part is parts[0]), *row) for part in parts for row in part.rows]
        linearity = range(len(rows) - len(parts[2].rows), len(rows))
        return cls("V", rows, linearity, dimension=_common_width(parts))

    @classmethod
    @described
    def from_cdd(cls, matrix: Any, *, shortest: bool = False) -> Polyhedron:
        """The polyhedron of a matrix of pycddlib.

        Parameters:
            matrix: A ``cdd.Matrix``. As there, one of no stated type holds inequalities.

        Returns:
            A ``Polyhedron`` with the same rows.

        Example:
            >>> import cdd, exactcone
            >>> make = getattr(cdd, "matrix_from_array", cdd.Matrix)  # pycddlib 3 or 2
            >>> exactcone.Polyhedron.from_cdd(make([[0, 1], [1, -1]])).b
            (Fraction(0, 1), Fraction(1, 1))
        """
        if not _is_cdd_matrix(matrix):
            raise InputError(f"expected a cdd.Matrix, not {type(matrix).__name__}")
        kind: Literal["H", "V"] = "V" if matrix.rep_type == _CDD_GENERATOR else "H"
        # Version 3 of pycddlib has the rows as an attribute.
        rows = matrix.array if hasattr(matrix, "array") else list(matrix)
        dimension = None if rows else _printed_dimension(matrix)
        return cls(kind, rows, matrix.lin_set, shortest=shortest, dimension=dimension)


def _printed_dimension(matrix: Any) -> int | None:
    """Version 3 of pycddlib tells the width of a matrix without rows only by printing it."""
    size = re.search(r"begin\s+0\s+([1-9][0-9]*)", str(matrix))
    return int(size[1]) - 1 if size else None


def _is_cdd_matrix(value: Any) -> bool:
    return hasattr(value, "rep_type") and hasattr(value, "lin_set")


class _Array:
    """An argument's exact rows, of which there may be none, and its width if that can be told."""

    def __init__(self, name: str, value: Any, shortest: bool) -> None:
        from exactcone.formats.matrices import matrix_of

        self.name = name
        self.rows: Matrix = ()
        self.width: int | None = None
        if hasattr(value, "toarray"):
            value = value.toarray()
        shape: Any = (len(value),) if isinstance(value, list | tuple) else ()
        shape = getattr(value, "shape", shape)
        if shape[:1] == (0,):
            self.width = (shape[1] or None) if len(shape) == 2 else None
        elif value is not None:
            try:
                self.rows = matrix_of(value, shortest)
            except InputError as error:
                raise InputError(str(error).replace("the matrix", name, 1)) from None
            self.width = len(self.rows[0])


def _common_width(arrays: list[_Array], stated: int | None = None) -> int:
    widths = {each.name: each.width for each in arrays if each.width is not None}
    if stated is not None:
        widths["dimension + 1"] = stated
    if not widths:
        raise InputError("without any row, the dimension is unknown: give an array of shape (0, n)")
    if len(set(widths.values())) > 1 or min(widths.values()) < 1:
        listed = ", ".join(f"{name} has {width}" for name, width in widths.items())
        raise InputError(f"the numbers of columns do not fit: {listed}")
    return min(widths.values())


def _sign_if_infinite(value: Any) -> int:
    with suppress(TypeError, ValueError):
        if not isinstance(value, int | Fraction | str) and value in (inf, -inf):
            return 1 if value > 0 else -1
    return 0


def _infinite_bounds(rows: Any) -> dict[int, int]:
    """The sign of each infinite first entry, by row. Other faults are for the reader to name."""
    with suppress(TypeError, LookupError):
        if hasattr(rows, "iloc"):
            rows = rows.to_numpy(object)
        if iter(rows) is not rows:
            return {i: sign for i, row in enumerate(rows) if (sign := _sign_if_infinite(row[0]))}
    return {}


def _bounds(name: str, value: Any, matrix: _Array, shortest: bool) -> Vector:
    """One number for each row of the matrix. An infinite one stays as it is."""
    shortest = shortest or hasattr(value, "iloc")
    if hasattr(value, "__array__") and not hasattr(value, "is_Matrix"):
        import numpy as np

        value = np.asanyarray(value)
        if sum(length != 1 for length in value.shape) > 1 and value.size:
            raise InputError(f"{name}: expected a vector, not an array of shape {value.shape}")
        value = value.flat
    several = isinstance(value, Iterable) and not isinstance(value, str)
    listed = [] if value is None else list(value) if several or hasattr(value, "shape") else [value]
    if len(listed) != len(matrix.rows):
        raise InputError(
            f"{name} needs one number for each of the {len(matrix.rows):,} rows of {matrix.name}, "
            f"not {len(listed):,}"
        )
    exact = []
    for number, entry in enumerate(listed, 1):
        if isinstance(entry, list | tuple) and len(entry) == 1:
            (entry,) = entry
        try:
            exact.append(entry if _sign_if_infinite(entry) else rational(entry, shortest=shortest))
        except InputError as error:
            raise InputError(f"{name}, row {number}: {error}") from None
    return tuple(exact)


def _row_indices(linearity: Iterable[Any], count: int) -> set[int]:
    if not isinstance(linearity, Iterable):
        raise InputError("linearity must be a list of row indices, or of booleans")
    listed = [each.item() if hasattr(each, "item") else each for each in linearity]
    if any(isinstance(each, bool) for each in listed):
        if len(listed) != count or not all(isinstance(each, bool) for each in listed):
            raise InputError(f"as a mask, linearity needs a boolean for each of the {count:,} rows")
        return {i for i, each in enumerate(listed) if each}
    indices = set()
    for each in listed:
        index: Fraction | int = -1
        with suppress(InputError):
            index = rational(each)
        if index.denominator != 1 or not 0 <= index < count:
            raise InputError(
                f"linearity must hold row indices from 0 to {count - 1}, not {excerpt(str(each))}"
            )
        indices.add(int(index))
    return indices


def representation_of(value: Any) -> Representation | None:
    """The rows of a ``Polyhedron``, a ``cdd.Matrix`` or a ``Description``."""
    if _is_cdd_matrix(value):
        value = Polyhedron.from_cdd(value)
    if not (hasattr(value, "representation") and hasattr(value, "linearity")):
        return None
    dimension = len(value.rows[0]) - 1 if value.rows else value.dimension
    return Representation(value.representation, dimension, value.rows, frozenset(value.linearity))

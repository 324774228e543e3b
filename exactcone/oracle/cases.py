"""A test case: a matrix of doubles, with the answer that its certificate proves."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json
from exactcone.exact.limits import check_size
from exactcone.exact.numbers import Matrix, Number, rational
from exactcone.oracle.public import described
from exactcone.oracle.tasks import task_named

Doubles = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, repr=False)
class Case:
    """A matrix of doubles with its exact answer. ``Case.of`` and ``generate`` make them.

    Attributes:
        name: What reports call it.
        family: The name of the cases that are hard in the same way.
        difficulty: How hard it is within its family.
        rows: The matrix, as tuples of floats.
        answer: The answer for their exact binary values. Its attributes are the task's keys.
        certificate: The proof of that answer, as a JSON value.
        task: What is asked about the rows.
        precision: 64, or 32 if its entries are float32 and answers may be rounded to that.

    Example:
        >>> from exactcone import oracle
        >>> oracle.Case.of([[1, 0], [0, 1e-20]]).answer.rank
        2
    """

    name: str
    family: str
    difficulty: int
    rows: Doubles
    answer: Any
    certificate: Json = field(compare=False)
    task: str = "ranks"
    precision: int = 64

    @classmethod
    @described
    def of(
        cls,
        matrix: Any,
        name: str = "custom",
        family: str = "custom",
        difficulty: int = 0,
        *,
        task: str = "ranks",
        precision: int = 64,
    ) -> Case:
        """Make the case for a matrix whose entries are all doubles.

        Parameters:
            name: What reports call it.
            family: The family to count it in.
            difficulty: Its place in that family, as a whole number from 0.
            precision: 32 if the entries are float32, and answers may be rounded to that.

        Returns:
            A ``Case``, with its answer proven.

        Example:
            >>> from exactcone import oracle
            >>> print(oracle.Case.of([[0.1, 0], [-3, 0], [1, 1]]).answer)
            rank 2, lineality 1, pointed false, subset 3, generating 3, cone 3
            >>> print(oracle.Case.of([[0, 0], [2, 0], [1, 0], [0, 2]], task="facets").answer)
            affine_dimension 2, facets 3, vertices 3
        """
        if not (is_label(name) and is_label(family) and is_count(difficulty)):
            raise InputError("a case needs printable names, and a whole difficulty from 0")
        check_precision(precision)
        rows = exact_rows(matrix, binary=True)
        for number, row in enumerate(rows, 1):
            if not are_floats([row], precision):
                cause = f"an entry is not exactly a float{precision}"
                raise InputError(f"the matrix, row {number}: {cause}")
        certificate = task_named(task).solve(rows)
        answer = task_named(task).answer(certificate, rows)
        return cls(name, family, difficulty, doubles(rows), answer, certificate, task, precision)

    @property
    def dimension(self) -> int:
        """That of the space: the number of columns, without an inequality's constant."""
        return task_named(self.task).dimension(self.rows[0])

    @property
    def shape(self) -> str:
        """The numbers of rows and columns, as text such as "3 × 2"."""
        return f"{len(self.rows)} × {len(self.rows[0])}"

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Case {self.name}, {self.shape}: {self.answer}>"


def is_label(value: object) -> bool:
    return isinstance(value, str) and 0 < len(value) <= 200 and value.isprintable()


def is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**63


def check_precision(precision: object) -> None:
    if not is_count(precision) or precision not in (32, 64):
        raise InputError("the precision must be 32 or 64")


def are_floats(rows: Iterable[Iterable[Number | Decimal | float]], precision: int = 64) -> bool:
    """Whether a float of that many bits has exactly the value of each entry.

    >>> are_floats([[Fraction(3, 8), 2**24 + 1]]), are_floats([[2**24 + 1]], 32)
    (True, False)
    """
    layout = struct.Struct("<f" if precision == 32 else "<d")
    try:
        return all(Fraction(*layout.unpack(layout.pack(float(x)))) == x for r in rows for x in r)
    except OverflowError:
        return False


def doubles(rows: Iterable[Sequence[Number | Decimal]]) -> Doubles:
    return tuple(tuple(map(float, row)) for row in rows)


def rows_as_json(rows: Doubles) -> str:
    """Every digit of each double, so that a float parser and an exact reader agree.

    >>> rows_as_json(((3.0, 0.1),))
    '[[3.0,0.1000000000000000055511151231257827021181583404541015625]]'
    """

    def digits(x: float) -> str:
        # Without the point, many JSON readers would give an integer type, and overflow it.
        return f"{int(x)}.0" if x.is_integer() else str(Decimal(x)).replace("E", "e")

    return "[" + ",".join(f"[{','.join(map(digits, row))}]" for row in rows) + "]"


def exact_rows(matrix: Any, *, binary: bool = False) -> Matrix:
    """The exact values in a case, nested lists, an array or a sympy matrix.

    A frame is read by shortest decimals, as everywhere in the package, unless ``binary``.
    """
    if isinstance(matrix, Case):
        matrix = matrix.rows
    if frame := hasattr(matrix, "to_numpy"):
        matrix = matrix.to_numpy(dtype=object)
    listed = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not isinstance(listed, list | tuple) or not listed:
        raise InputError("the matrix: expected a list of at least one row")
    rows: list[tuple[Number, ...]] = []
    for number, given in enumerate(listed, 1):
        row = given.tolist() if hasattr(given, "tolist") else given
        try:
            if not isinstance(row, list | tuple) or not row:
                raise InputError("expected a list of numbers")
            if rows and len(row) != len(rows[0]):
                raise InputError(f"has {len(row)} entries, but row 1 has {len(rows[0])}")
            check_size("its size", len(listed), len(row))
            rows.append(tuple(rational(x, shortest=frame and not binary) for x in row))
        except InputError as error:
            raise InputError(f"the matrix, row {number}: {error}") from None
    return tuple(rows)

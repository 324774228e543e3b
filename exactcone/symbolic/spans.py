"""Row spaces: a parametrisation that holds every row, and a minor that shows its rank."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.exact.evidence import Json
from exactcone.symbolic.forms import (
    Vector,
    matrix,
    rationals,
    require,
    unit,
    values,
)


class Span(NamedTuple):
    """The vectors Zt. The free symbols t are their entries in ``columns``."""

    columns: list[int]
    Z: list[Vector]

    @property
    def rank(self) -> int:
        return len(self.columns)

    @property
    def others(self) -> list[int]:
        return sorted(set(range(len(self.Z))) - set(self.columns))

    @property
    def basis(self) -> list[Vector]:
        """The columns of Z."""
        return [list(column) for column in zip(*self.Z, strict=True)]

    def excesses(self, rows: Sequence[Vector]) -> list[Vector]:
        """What is left of each row outside the span, in the other columns."""
        others = self.others
        free = [[row[j] for j in self.columns] for row in rows]
        inside = values(free, [self.Z[j] for j in others])
        return [
            [row[j] - x for j, x in zip(others, part, strict=True)]
            for row, part in zip(rows, inside, strict=True)
        ]

    def holds(self, rows: Sequence[Vector]) -> bool:
        return not any(map(any, self.excesses(rows)))


class Subspace(NamedTuple):
    """A span for which the paper takes an orthonormal basis, and the words for it."""

    span: Span
    description: str


def whole_space(width: int) -> Span:
    return Span(list(range(width)), [unit(j, width) for j in range(width)])


def span_of(evidence: Json, rows: Sequence[Vector], width: int) -> Span:
    """The span of the rows. The minor's determinant stands in for the modular inverse."""
    columns, relations = evidence["columns"], map(rationals, evidence["relations"])
    places = {j: t for t, j in enumerate(columns)}
    Z = [unit(places[j], len(columns)) if j in places else next(relations) for j in range(width)]
    span = Span(columns, Z)
    require(span.holds(rows), "a linear relation does not hold on every row")
    minor = [[rows[i][j] for j in columns] for i in evidence["rows"]]
    require(not columns or matrix(minor, len(columns)).det(), "a minor is singular")
    return span

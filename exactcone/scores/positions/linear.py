"""The table on which the score is a plain weighted sum, whatever the weights."""

from collections.abc import Sequence, Set
from fractions import Fraction

from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.vectors import inner
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.generated import Generated


class Linear:
    """The ``table`` of a domain with its gaps held. Higher is better, also for ``stated``."""

    def __init__(self, domain: Domain, stated: Vector) -> None:
        self.stated = stated
        columns = _held(domain.table.columns, domain.gaps, stated)
        self.table = Generated(columns, domain.table.points, domain.run)

    def scores(self, weights: Vector) -> Sequence[int]:
        """A multiple of each row's score."""
        return self.table.values(weights)[0] if any(weights) else [0] * self.table.points


def _held(columns: Sequence[Column], gaps: Sequence[Set[int]], stated: Vector) -> list[Column]:
    """Each gap has the value that gives its row the score that it gets by passing over the gap."""
    held: dict[int, Number] = {}
    for row in set[int]().union(*gaps):
        present = [0 if row in rows else weight for weight, rows in zip(stated, gaps, strict=True)]
        total = inner(present, [column[row] for column in columns])
        size = sum(max(weight, -weight) for weight in present)
        held[row] = Fraction(total, size or 1)

    def filled(column: Column, rows: Set[int], weight: Number) -> Column:
        if not rows:
            return column
        sign = -1 if weight < 0 else 1
        return Column.of([sign * held[i] if i in rows else column[i] for i in range(len(column))])

    return list(map(filled, columns, gaps, stated))

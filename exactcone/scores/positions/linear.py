"""The table on which the score is a plain weighted sum, whatever the weights."""

from collections.abc import Sequence, Set
from fractions import Fraction

from exactcone.exact.evidence import Json, table
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.formulas.expression import WeightedSum
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.generated import Generated
from exactcone.scores.positions.logarithms import DIGITS, logarithm


class Linear:
    """A domain's table with its gaps held. Higher is better, also for the ``stated`` weights.

    If the score ``is_geometric``, the table has logarithms, and ``zeros`` has for each metric the
    rows without one.
    """

    def __init__(self, domain: Domain, stated: Vector, *, is_geometric: bool) -> None:
        self.stated, self._domain = stated, domain
        self.zeros = [set[int]() for _ in stated]
        self._logarithms: dict[Number, Fraction] = {}
        columns = domain.table.columns
        if is_geometric:
            columns = list(map(self._take_logarithms, range(domain.width)))
            vanishing = self._vanishing(stated)
            for zeros, gaps in zip(self.zeros, domain.gaps, strict=True):
                zeros.update(gaps & vanishing)
        held = _held(columns, domain.gaps, stated)
        self._table = Generated(held, domain.table.points, domain.run)

    def _take_logarithms(self, k: int) -> Column:
        column, sign = self._domain.table.columns[k], self._domain.signs[k]
        values = [sign * column[row] for row in range(len(column))]
        for value in set(values) - {0} - self._logarithms.keys():
            self._logarithms[value] = logarithm(value)
        self.zeros[k] = {row for row, x in enumerate(values) if not x} - self._domain.gaps[k]
        return Column.of([sign * self._logarithms.get(value, 0) for value in values])

    def logarithms(self) -> Json:
        """Their evidence."""
        return {"digits": DIGITS, "values": table(sorted(self._logarithms.items()))}

    def _vanishing(self, weights: Vector) -> set[int]:
        return set[int]().union(*(rows for rows, w in zip(self.zeros, weights, strict=True) if w))

    def table(self, weights: Vector) -> Generated:
        """For weights that are zero where these are. A row whose product is 0 is below all others
        in every logarithm, and level with the other such rows.
        """
        if not (vanishing := self._vanishing(weights)):
            return self._table
        columns = []
        for column, sign in zip(self._table.columns, self._domain.signs, strict=True):
            least = min(column.numerators) - 1 if sign > 0 else max(column.numerators) + 1
            values = [least if i in vanishing else x for i, x in enumerate(column.numerators)]
            columns.append(Column(values, column.denominator))
        return Generated(columns, self._table.points, self._domain.run)

    def scores(self, weights: Vector) -> Sequence[int]:
        """A multiple of each row's score."""
        return self.table(weights).values(weights)[0] if any(weights) else [0] * self._table.points


def _held(columns: Sequence[Column], gaps: Sequence[Set[int]], stated: Vector) -> list[Column]:
    """Fill each gap so that its row has the score that passing over the gap gives."""
    total = WeightedSum.of([""] * len(stated), stated)
    size = sum(max(weight, -weight) for weight in stated) or 1
    held = {
        row: total.at(
            [None if row in rows else x[row] for x, rows in zip(columns, gaps, strict=True)]
        )
        / size
        for row in set[int]().union(*gaps)
    }

    def filled(column: Column, rows: Set[int], weight: Number) -> Column:
        if not rows:
            return column
        sign = -1 if weight < 0 else 1
        return Column.of([sign * held[i] if i in rows else column[i] for i in range(len(column))])

    return list(map(filled, columns, gaps, stated))

"""A score on a domain."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor
from operator import sub

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, bits, collect, dot
from exactcone.checker.core.reading import Rationals
from exactcone.checker.scores.conditions import Condition, no_fall
from exactcone.checker.scores.domain import Domain, Move
from exactcone.checker.scores.pairs import Order
from exactcone.checker.scores.regions import Generated


@dataclass(frozen=True)
class Score:
    """A score made of ``published`` columns of a table, if any, and then of linear ``weights``."""

    domain: Domain
    weights: list[Rationals]
    published: Generated | None = None

    def with_metrics(self, chosen: Sequence[int]) -> "Score":
        read.limit_entries(len(chosen) * self.domain.width)
        units = [[int(i == j) for i in range(self.domain.width)] for j in chosen]
        return Score(self.domain, [*self.weights, *units], self.published)

    @staticmethod
    def is_unit(row: Rationals) -> bool:
        return sorted(row) == [0] * (len(row) - 1) + [1]

    def along(self, direction: Rationals) -> Rationals:
        return [dot(row, direction) for row in self.weights]

    def change(self, move: Move) -> Rationals:
        if self.published is None:
            return self.along(move.scored)
        start, end = map(self.published.generator, move.rows)
        return [*map(sub, end, start), *self.along(move.scored)]

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of V = AZ, primitive."""
        return collect(map(self.domain.hull.image, self.weights))

    @cached_property
    def columns(self) -> list[tuple[list[int], int]]:
        """Each score's values on the table's rows, over its denominator."""
        table, given = self.domain.table, self.published
        read.limit_entries(len(self.weights) * table.points)
        columns = list(zip(given.columns, given.denominators, strict=True)) if given else []
        size = 0
        for row in self.weights:
            if self.is_unit(row):
                columns.append((table.columns[row.index(1)], table.denominators[row.index(1)]))
            else:
                columns.append(table.values(row))
                size += table.points * bits(columns[-1][0])
                read.limit_bits(size)
        return columns

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the score. A metric shares its counts with the domain."""
        metrics = self.domain.order
        shared = {id(each.values): each for each in metrics.conditions}
        conditions = [shared.get(id(column)) or no_fall(column) for column, _ in self.columns]
        return Order(metrics.pairs, conditions)

    def within(self, fall: Fraction | int) -> list[Condition]:
        """That no score falls by more than this."""
        scores = zip(self.order.conditions, self.columns, strict=True)
        return [each.with_slack(floor(fall * q)) for each, (_, q) in scores]

    def is_selection(self) -> bool:
        return all(map(self.is_unit, self.weights))

    def is_nonnegative(self) -> bool:
        return all(x >= 0 for row in self.weights for x in row)

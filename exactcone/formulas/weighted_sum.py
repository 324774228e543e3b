"""A score as one weighted sum of other columns, measured in the terms of the claim ``formula``.

In such a sum, a row's weights are scaled up to make up for its gaps.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from operator import attrgetter

from exactcone.checker.scores.fits import LEAST_HALF_UNITS, SMALL_SHARE
from exactcone.exact.numbers import Number
from exactcone.formulas import naming, policy
from exactcone.formulas.expression import Call, Constant, Expression, WeightedSum
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.intervals import fraction
from exactcone.formulas.misfits import SLIGHT_FACTOR
from exactcone.formulas.residuals import Residual, residuals, thinned
from exactcone.formulas.shares import linear_weights
from exactcone.formulas.table import IndexTable


def sum_of(weights: Mapping[str, Number], constant: Number = 0) -> Expression:
    """The sum of the columns whose weight is not zero."""
    used = {name: weight for name, weight in weights.items() if weight}
    return WeightedSum.of(list(used), list(used.values()), constant) if used else Constant(constant)


def constant_of(expression: Expression) -> Number:
    """The constant of a sum as ``sum_of`` or the search writes it."""
    if isinstance(expression, Constant):
        return expression.value
    return expression.constant if isinstance(expression, WeightedSum) else 0


def as_sums(found: Sequence[Formula], inputs: Sequence[str]) -> list[Formula]:
    """A column's found formulas as sums of these inputs, or none unless all of them are such."""
    sums = []
    for formula in found:
        weights = linear_weights(formula.expression)
        if not weights or not weights.keys() <= set(inputs):
            return []
        in_order = {name: weights.get(name, 0) for name in inputs}
        sums.append(replace(formula, expression=sum_of(in_order, constant_of(formula.expression))))
    return sums


@dataclass(frozen=True)
class MeasuredSum:
    """A sum for the column ``score``, with its ``residuals`` on some rows, which ascend."""

    table: IndexTable
    score: str
    expression: Expression
    residuals: list[Residual]

    @classmethod
    def of(
        cls, table: IndexTable, score: str, expression: Expression, rows: Sequence[int]
    ) -> MeasuredSum:
        """A row that lacks every input is tested too, against the constant."""
        filled = Call("fill", (expression, Constant(constant_of(expression))))
        return cls(table, score, expression, residuals(table, Formula(score, filled), rows))

    def on(self, rows: Iterable[int]) -> MeasuredSum:
        """The same on some of its rows."""
        kept = set(rows)
        return replace(self, residuals=[each for each in self.residuals if each.row in kept])

    @cached_property
    def rows(self) -> list[int]:
        return [each.row for each in self.residuals]

    @cached_property
    def weights(self) -> dict[str, Number]:
        return linear_weights(self.expression) or {}

    @cached_property
    def allowance(self) -> Number:
        """The miss that rounding explains in a row without gaps."""
        sizes = {self.score: 1} | {name: max(w, -w) for name, w in self.weights.items()}
        return sum(size * max(self.table.columns[x].half_units) for x, size in sizes.items())

    @cached_property
    def misfits(self) -> list[Residual]:
        """The rows that miss by more than rounding explains, the worst first."""
        missing = (each for each in self.residuals if not each.follows)
        return sorted(missing, key=attrgetter("size"), reverse=True)

    @cached_property
    def worst(self) -> Residual:
        return max(self.residuals, key=attrgetter("size"))

    @property
    def inexact(self) -> int:
        """How many rows miss by more than the rounding of the score alone."""
        return sum(each.size > each.own for each in self.residuals)

    @property
    def fits(self) -> bool:
        """Whether there is no misfit, and the misses are small beside the range of the score, as
        the checker defines it. Where the inputs are exact, the misses need not be small.
        """
        if self.misfits:
            return False
        values = [each.published for each in self.residuals]
        spread, own = fraction(max(values) - min(values)), fraction(self.worst.own)
        excused = own if LEAST_HALF_UNITS * own <= spread else 0
        inputs = (column for name, column in self.table.columns.items() if name != self.score)
        are_exact = not any(any(column.half_units) for column in inputs)
        return are_exact or fraction(self.worst.size) - excused <= SMALL_SHARE * spread

    @property
    def nearly_holds(self) -> bool:
        """Whether any misfits are few enough to be stray errors."""
        return len(self.misfits) <= policy.most_strays(len(self.rows))

    @cached_property
    def following(self) -> MeasuredSum:
        """The same on the rows that are no misfits."""
        return self.on(each.row for each in self.residuals if each.follows)

    @property
    def is_determined(self) -> bool:
        """Whether the rows that follow the sum fit it, and are more than any sum could meet.

        Equal weights are not fitted to the rows, so fewer rows bear them out.
        """
        width, weights = len(self.table.columns) - 1, list(self.weights.values())
        are_equal = weights in ([1] * width, [Fraction(1, width)] * width)
        least = policy.LEAST_ROWS if are_equal and not constant_of(self.expression) else width + 2
        return len(self.following.rows) >= least and self.following.fits

    @cached_property
    def _formula(self) -> Formula:
        return Formula(self.score, self.expression, Condition("", tuple(self.rows)))

    @cached_property
    def is_followed(self) -> bool:
        """Whether the rows bear out a sum that was found, but for any stray errors."""
        if not self.misfits or not self.nearly_holds or not self.weights:
            return self.fits
        sample = self.on(thinned(self.rows, policy.SAMPLE))
        return policy.is_kept(self.table, self._formula, sample.residuals)

    def named(self) -> list[int]:
        """The worst misfits of a sum that was found, as far as the policy names them."""
        if not (self.misfits and self.is_followed):
            return []
        slight = {each.row: each.size <= SLIGHT_FACTOR * each.allowance for each in self.misfits}
        excused = naming.excuses(self.table, self._formula, naming.Misfits(len(slight), slight))
        return list(takewhile(lambda row: row not in excused, slight))

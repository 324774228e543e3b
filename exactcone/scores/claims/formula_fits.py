"""How far the rows of a table are from a formula, exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from operator import mul

from exactcone.checker.scores.fits import LEAST_HALF_UNITS, SMALL_SHARE
from exactcone.exact.fitting import CONSTANT, Weights
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.precision import finest_digit
from exactcone.exact.vectors import cleared
from exactcone.formulas import naming, policy
from exactcone.formulas.expression import Name, WeightedSum
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.misfits import SLIGHT_FACTOR
from exactcone.formulas.residuals import residuals, thinned
from exactcone.formulas.table import IndexTable, RoundedColumn
from exactcone.scores.domains.domain import Domain

# The name of the published column among the metrics, which go by their numbers.
_SCORE = "score"
# An allowance is sharp if the range of the score is so many times as large.
_SHARP = 50


def complete_rows(domain: Domain) -> list[int]:
    return [i for i in range(domain.table.points) if i not in domain.incomplete]


@dataclass(frozen=True)
class Published:
    """A published ``column``. The ``halves`` are its own half unit and then the metrics'."""

    domain: Domain
    column: Column
    halves: Vector

    @classmethod
    def of(
        cls,
        domain: Domain,
        column: Column,
        rounding: Number | None,
        stated: Sequence[Number | None] = (),
    ) -> "Published":
        if rounding is not None:
            return cls(domain, column, (rounding, *[0] * domain.width))
        digits = [finest_digit(column), *map(finest_digit, domain.table.columns, domain.gaps)]
        pairs = zip(digits, stated or [None] * len(digits), strict=True)
        return cls(domain, column, tuple(x / 2 if half is None else half for x, half in pairs))

    @cached_property
    def table(self) -> IndexTable:
        """The metrics, and last the published column."""
        own, *halves = self.halves
        metrics = zip(self.domain.table.columns, self.domain.gaps, halves, strict=True)
        columns = {str(j): RoundedColumn(x, gaps, (h,)) for j, (x, gaps, h) in enumerate(metrics)}
        columns[_SCORE] = RoundedColumn(self.column, frozenset(), (own,))
        return IndexTable(columns, ("",) * len(self.column))

    def formula(self, weights: Weights) -> WeightedSum:
        by_metric = [weights.get(j, 0) for j in range(self.domain.width)]
        return self.domain.weighted_sum(by_metric, weights.get(CONSTANT, 0))

    def allowance(self, formula: WeightedSum) -> Number:
        """The miss that rounding explains in a complete row."""
        return self.halves[0] + sum(map(mul, map(abs, formula.weights), self.halves[1:]))

    def fit(self, formula: WeightedSum, rows: Sequence[int]) -> "Fit":
        domain = self.domain
        weights = formula.weights
        sums, denominator = domain.table.values(weights)
        slacks = map(mul, map(abs, weights), self.halves[1:])
        steps = Fraction(1, denominator), Fraction(1, self.column.denominator)
        (a, b, c, own, *shares), scale = cleared(
            [*steps, formula.constant, self.halves[0], *slacks]
        )
        scores, allowed = self.column.numerators, own + sum(shares)
        misses: dict[int, Number] = {i: abs(b * scores[i] - c - a * sums[i]) for i in rows}
        misfits = {i for i, miss in misses.items() if miss > allowed}
        factors = formula.rescaling(domain.gaps)
        slack = dict.fromkeys(factors.keys() & rows, sum(shares))
        for share, gaps in zip(shares, domain.gaps, strict=True):
            for i in slack.keys() & gaps:
                slack[i] -= share
        for i in slack:
            whole, part = (factors[i] or 1).as_integer_ratio()
            miss = abs((b * scores[i] - c) * part - a * sums[i] * whole)
            misses[i] = Fraction(miss, part)
            (misfits.add if miss > own * part + slack[i] * whole else misfits.discard)(i)
        return Fit(self, formula, misses, scale, sorted(misfits))


@dataclass(frozen=True)
class Fit:
    """A formula on some rows. ``misses`` has each row's miss, times ``scale``."""

    published: Published
    formula: WeightedSum
    misses: dict[int, Number]
    scale: int
    misfits: list[int]

    @cached_property
    def worst_row(self) -> int:
        return max(self.misses, key=self.misses.__getitem__)

    @cached_property
    def inexact(self) -> int:
        """How many rows miss by more than the rounding of the score alone."""
        own = int(self.published.halves[0] * self.scale)
        return sum(miss > own for miss in self.misses.values())

    def miss(self, row: int) -> Fraction:
        return Fraction(self.misses[row], self.scale)

    @cached_property
    def _explained(self) -> list[int]:
        """The rows that are no misfits."""
        return sorted(self.misses.keys() - self.misfits)

    @cached_property
    def _spread(self) -> Fraction:
        column = self.published.column
        scores = [column.numerators[i] for i in self._explained] or [0]
        return Fraction(max(scores) - min(scores), column.denominator)

    @cached_property
    def is_tight(self) -> bool:
        """Whether the misses that rounding explains are small beside the range of the score, as
        the checker defines it. An allowance that the user has set needs no such test.
        """
        own, *halves = self.published.halves
        worst = self.miss(max(self._explained, key=self.misses.__getitem__, default=self.worst_row))
        excused = own if LEAST_HALF_UNITS * own <= self._spread else 0
        return not any(halves) or worst - excused <= SMALL_SHARE * self._spread

    @property
    def is_sharp(self) -> bool:
        """Whether the allowance is so small beside that range that no row meets it by chance."""
        return _SHARP * self.published.allowance(self.formula) <= self._spread

    @property
    def nearly_holds(self) -> bool:
        return len(self.misfits) <= policy.few(len(self.misses))

    @cached_property
    def _as_formula(self) -> Formula:
        used = {Name(str(j)): w for j, w in enumerate(self.formula.weights) if w}
        total = WeightedSum(tuple(used), tuple(used.values()), self.formula.constant, "rescale")
        return Formula(_SCORE, total, Condition("", tuple(self.misses)))

    @cached_property
    def is_followed(self) -> bool:
        """Whether a recovered formula is borne out by all but a few of its rows."""
        if not self.misfits or not self.nearly_holds or not any(self.formula.weights):
            return not self.misfits and self.is_tight
        table, rows = self.published.table, thinned(list(self.misses), policy.SAMPLE)
        return policy.is_kept(table, self._as_formula, residuals(table, self._as_formula, rows))

    def named(self) -> list[int]:
        """The worst misfits of a recovered formula, as far as the policy names them."""
        if not (self.misfits and self.is_followed):
            return []
        table, formula = self.published.table, self._as_formula
        found = residuals(table, formula, self.misfits)
        slight = {each.row: each.size <= SLIGHT_FACTOR * each.allowance for each in found}
        excused = naming.excuses(table, formula, naming.Misfits(len(slight), slight))
        worst_first = sorted(self.misfits, key=self.misses.__getitem__, reverse=True)
        return list(takewhile(lambda row: row in slight and row not in excused, worst_first))

    def on(self, rows: Sequence[int]) -> "Fit":
        """The same on some of its rows, which ascend."""
        misses = {i: self.misses[i] for i in rows}
        misfits = sorted(misses.keys() & self.misfits)
        return Fit(self.published, self.formula, misses, self.scale, misfits)

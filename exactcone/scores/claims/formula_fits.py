"""How far the rows of a table are from a formula, exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.precision import finest_digit
from exactcone.exact.vectors import cleared, inner
from exactcone.formulas.expression import WeightedSum
from exactcone.scores.domains.domain import Domain


def few(rows: int) -> int:
    """The most rows of a table that can pass for slips, and not for another formula."""
    return max(rows // 10, min(rows // 4, 3), 1)


def complete_rows(domain: Domain) -> list[int]:
    return [i for i in range(domain.table.points) if i not in domain.incomplete]


class Published(NamedTuple):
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

    def formula(self, coefficients: Vector) -> WeightedSum:
        """The formula with a regression's coefficients, of which the first is the constant."""
        constant, *weights = coefficients
        return self.domain.weighted_sum(weights, constant)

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
        """Whether the misses that rounding explains are small beside the range of the score.

        An allowance that the user has set needs no such test.
        """
        own, *halves = self.published.halves
        worst = self.miss(max(self._explained, key=self.misses.__getitem__, default=self.worst_row))
        excused = own if 6 * own <= self._spread else 0
        return not any(halves) or 10 * (worst - excused) <= self._spread

    @property
    def is_sharp(self) -> bool:
        """Whether the allowance is so small beside that range that no row meets it by chance."""
        return 50 * self.published.allowance(self.formula) <= self._spread

    @property
    def nearly_holds(self) -> bool:
        return len(self.misfits) <= few(len(self.misses))

    @cached_property
    def stands(self) -> bool:
        """Whether a recovered formula is sure enough for its misfits to be rows to look at.

        They must be few, leave rows to spare, and be no mere tail of the other rows' misses.
        """
        if not (self.nearly_holds and self.is_tight and self.misfits):
            return not self.misfits and self.is_tight
        count = len(self.misfits)
        constant, weights = self.formula.constant, self.formula.weights
        (own, *halves), allowance = self.published.halves, self.published.allowance(self.formula)
        # Ranks and stars have so few levels that some weights meet most of a small table.
        is_coarse, used = self._spread < 100 * own, [w for w in weights if w]
        finest = 20 if is_coarse or len(self._explained) < 2 * len(used) + 4 else 100
        is_plain = not constant and (len(set(used)) == 1 or cleared(used)[1] <= finest)
        spare = len(self._explained) - (len(set(used)) - 1 if is_plain else len(used) + 1)
        if spare < 2 * count + (1 if is_plain else 30 if is_coarse else 2):
            return False
        errors = [own, *map(mul, weights, halves)]
        # An error that is uniform within ±h has the mean square h²/3.
        squares = sum(int(self.misses[i]) ** 2 for i in self._explained)
        is_quiet = 2 * squares <= len(self._explained) * inner(errors, errors) * self.scale**2
        is_sure = is_quiet and (is_plain or spare >= 30)
        if is_sure and (self.is_sharp or (is_plain and 4 * own <= allowance)):
            return is_plain or self.miss(self.worst_row) > 2 * allowance
        middle = sorted(self.misfits, key=self.misses.__getitem__)[(count - 1) // 2]
        return self.miss(middle) > (3 if is_sure else 6) * allowance

    def on(self, rows: Sequence[int]) -> "Fit":
        """The same on some of its rows, which ascend."""
        misses = {i: self.misses[i] for i in rows}
        misfits = sorted(misses.keys() & self.misfits)
        return Fit(self.published, self.formula, misses, self.scale, misfits)

"""Σ, the sum of ΔΔᵀ over the unordered pairs of rows that count, and the shares that it defines.

Products are of the columns' numerators, so they are integers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING, NamedTuple

from exactcone.exact.least_squares import least_squares
from exactcone.exact.matrices import product
from exactcone.exact.numbers import Column, Number
from exactcone.exact.vectors import Row, cleared, dot
from exactcone.scores.domains.domain import Domain, Score

if TYPE_CHECKING:
    from exactcone.exact.proposals.shares import Correlations

# A claimed share is a multiple of this.
STEP = Fraction(1, 10**6)
# With no more scores than this, neither FLINT's product nor a float proposal repays its cost.
_FEW = 6


def rounded_down(share: Number) -> Fraction:
    return share // STEP * STEP


class Products(NamedTuple):
    """Those of some scores with each other, and for each metric its ``moments`` with them."""

    gram: list[Row]
    moments: list[Row]
    denominators: Sequence[int]


class Fit(NamedTuple):
    """The largest share of a metric that some scores explain, and the multipliers that do it."""

    share: Fraction
    multipliers: dict[int, Fraction]


class Scatter:
    def __init__(self, domain: Domain) -> None:
        self.domain, self.columns = domain, domain.table.columns
        self._sums = list(map(self._by_group, self.columns))

    def _by_group(self, column: Column) -> Row:
        values, groups = column.numerators, self.domain.groups
        if len(groups) == 1:
            return (sum(values),)
        return tuple(sum(map(values.__getitem__, group)) for group in groups)

    @cached_property
    def _sizes(self) -> list[int]:
        sizes = {i: len(group) for group in self.domain.groups for i in group}
        return [sizes[i] for i in range(len(sizes))]

    def _weighted(self, column: Column) -> Row:
        """Each value times the size of its group."""
        return tuple(map(mul, column.numerators, self._sizes))

    def _with_all(self, scores: Sequence[Column], others: Sequence[Column]) -> list[Row]:
        """For each metric, and then each of the others, its products with the scores."""
        left, sums = list(map(self._weighted, scores)), list(map(self._by_group, scores))
        right = [column.numerators for column in (*self.columns, *others)]
        if len(scores) > _FEW:
            raw = product(list(map(tuple, right)), left, self.domain.table.points)
        else:
            raw = [tuple(dot(u, v) for u in left) for v in right]
        return [
            tuple(x - dot(own, each) for x, each in zip(row, sums, strict=True))
            for row, own in zip(raw, [*self._sums, *map(self._by_group, others)], strict=True)
        ]

    @cached_property
    def variances(self) -> list[int]:
        """The diagonal of Σ."""
        height, whole = self.domain.table.points, len(self.domain.groups) == 1
        return [
            (
                height * dot(c.numerators, c.numerators)
                if whole
                else dot(self._weighted(c), c.numerators)
            )
            - dot(sums, sums)
            for c, sums in zip(self.columns, self._sums, strict=True)
        ]

    @cached_property
    def matrix(self) -> list[Row]:
        return self._with_all(self.columns, ())

    @cached_property
    def live(self) -> list[int]:
        """The metrics that change in some pair. The others are explained by anything."""
        return [j for j, row in enumerate(self.matrix) if row[j]]

    @cached_property
    def correlations(self) -> Correlations:
        """Those of the live metrics, for floats to propose from."""
        from exactcone.exact.proposals.shares import Correlations

        gram = [tuple(self.matrix[i][j] for j in self.live) for i in self.live]
        return Correlations(gram, [self.columns[j].denominator for j in self.live], self.domain.run)

    def of_values(self, score: Score) -> Products:
        """From the scores' values on the rows, which for a few scores is far less work than Σ."""
        table = self.domain.table
        scores = [*score.published, *(Column(*table.values(row)) for row in score.weights)]
        rows, d = self._with_all(scores, scores), self.domain.width
        return Products(rows[d:], rows[:d], [column.denominator for column in scores])

    def of_weights(self, score: Score) -> Products:
        """From Σ, for when there are many scores to try."""
        rows = [
            cleared([Fraction(w, c.denominator) for w, c in zip(row, self.columns, strict=True)])
            for row in score.weights
        ]
        whole, d = [row for row, _ in rows], self.domain.width
        moments = product(self.matrix, whole, d)
        gram = product(list(zip(*moments, strict=True)), whole, d)
        return Products(gram, moments, [scale for _, scale in rows])

    def fits(self, products: Products) -> Iterator[Fit]:
        gram, moments, denominators = products
        run = self.domain.run
        likely: Sequence[Sequence[int]] = [()] * len(moments)
        if run.floats and len(gram) > _FEW:
            from exactcone.exact.proposals.shares import supports

            likely = supports(gram, moments, self.variances)
        for row, whole, column, start in zip(
            moments, self.variances, self.columns, likely, strict=True
        ):
            weights, scale = least_squares(gram.__getitem__, row, run.tick, start)
            part = sum(w * row[t] for t, w in weights.items())
            yield Fit(
                Fraction(part, scale * whole) if whole else Fraction(1),
                {
                    t: Fraction(w * denominators[t], scale * column.denominator)
                    for t, w in sorted(weights.items())
                },
            )

    def share(self, products: Products, j: int, multipliers: dict[int, Fraction]) -> Fraction:
        """The share of a metric that these multipliers explain."""
        gram, moments, denominators = products
        q = self.columns[j].denominator
        c, scale = cleared([x * q / denominators[t] for t, x in multipliers.items()])
        part = sum(
            x * (2 * scale * moments[j][t] - dot(c, [gram[t][u] for u in multipliers]))
            for t, x in zip(multipliers, c, strict=True)
        )
        whole = scale * scale * self.variances[j]
        return Fraction(part, whole) if whole else Fraction(1)

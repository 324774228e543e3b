"""Σ, the sum of ΔΔᵀ over the unordered pairs of rows that count, and the shares that it defines.

Products are of the columns' numerators, so they are integers. A metric with gaps has a Σ of its
own, over the rows that have it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING, NamedTuple

from exactcone.exact.columns import dot_product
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
    """Σ over all rows but those ``left_out``."""

    def __init__(self, domain: Domain, left_out: frozenset[int] = frozenset()) -> None:
        self.domain, self.columns = domain, domain.table.columns
        self._groups = [[i for i in group if i not in left_out] for group in domain.groups]
        self._is_whole = len(self._groups) == 1 and not left_out
        self._sums = list(map(self._by_group, self.columns))

    @cached_property
    def parts(self) -> dict[Scatter, list[int]]:
        """Each Σ that some metrics have, with those metrics."""
        alike: dict[frozenset[int], list[int]] = {}
        for j, gaps in enumerate(self.domain.gaps):
            alike.setdefault(gaps, []).append(j)
        return {Scatter(self.domain, gaps) if gaps else self: each for gaps, each in alike.items()}

    @cached_property
    def _own(self) -> dict[int, Scatter]:
        return {j: part for part, metrics in self.parts.items() for j in metrics}

    def over(self, j: int) -> Scatter:
        """Σ over the rows that have this metric."""
        return self._own[j]

    def _by_group(self, column: Column) -> Row:
        values, groups = column.numerators, self._groups
        if self._is_whole:
            return (sum(values),)
        return tuple(sum(map(values.__getitem__, group)) for group in groups)

    @cached_property
    def _sizes(self) -> list[int]:
        sizes = {i: len(group) for group in self._groups for i in group}
        return [sizes.get(i, 0) for i in range(self.domain.table.points)]

    def _weighted(self, column: Column) -> Column:
        """Each numerator times the size of its group."""
        return Column(tuple(map(mul, column.numerators, self._sizes)))

    def _with_all(self, scores: Sequence[Column], others: Sequence[Column]) -> list[Row]:
        """For each metric, and then each of the others, its products with the scores."""
        # With all rows in one group, its size multiplies the products, which keeps factors short.
        size = self.domain.table.points if self._is_whole else 1
        left = scores if self._is_whole else list(map(self._weighted, scores))
        sums = list(map(self._by_group, scores))
        right = [*self.columns, *others]
        if len(scores) > _FEW:
            ours, theirs = ([tuple(each.numerators) for each in side] for side in (right, left))
            raw = product(ours, theirs, self.domain.table.points)
        else:
            raw = [tuple(dot_product(u, v) for u in left) for v in right]
        return [
            tuple(size * x - dot(own, each) for x, each in zip(row, sums, strict=True))
            for row, own in zip(raw, [*self._sums, *map(self._by_group, others)], strict=True)
        ]

    @cached_property
    def variances(self) -> list[int]:
        """The diagonal of Σ."""
        height, whole = self.domain.table.points, self._is_whole
        return [
            (height * dot_product(c, c) if whole else dot_product(self._weighted(c), c))
            - dot(sums, sums)
            for c, sums in zip(self.columns, self._sums, strict=True)
        ]

    @cached_property
    def matrix(self) -> list[Row]:
        return self._with_all(self.columns, ())

    @cached_property
    def live(self) -> list[int]:
        """The metrics that change in some pair, and any that are required.

        The others explain nothing, and are explained by anything.
        """
        required = self.domain.constraints.required
        return [j for j, row in enumerate(self.matrix) if row[j] or j in required]

    def gram(self, metrics: Sequence[int]) -> list[Row]:
        return [tuple(self.matrix[i][j] for j in metrics) for i in metrics]

    @cached_property
    def correlations(self) -> Correlations:
        """Those of the live metrics, for floats to propose from."""
        from exactcone.exact.proposals.shares import Correlations

        live = self.live
        parts = [
            (part.gram(live), [t for t, j in enumerate(live) if j in metrics])
            for part, metrics in self.parts.items()
        ]
        denominators = [self.columns[j].denominator for j in live]
        return Correlations(self.gram(live), denominators, self.domain.run, parts)

    def products(self, score: Score, *, of_many: bool = False) -> list[Products]:
        """For each metric, those over its rows. Σ repays its cost for one ``of_many`` scores."""
        found = {
            part: part._of_weights(score) if of_many else part._of_values(score)
            for part in self.parts
        }
        return [found[self.over(j)] for j in range(self.domain.width)]

    def _of_values(self, score: Score) -> Products:
        """From the scores' values on the rows, which for a few scores is far less work than Σ."""
        table = self.domain.table
        scores = [*score.published, *(Column(*table.values(row)) for row in score.weights)]
        rows, d = self._with_all(scores, scores), self.domain.width
        return Products(rows[d:], rows[:d], [column.denominator for column in scores])

    def _of_weights(self, score: Score) -> Products:
        """From Σ, for when there are many scores to try."""
        rows = [
            cleared([Fraction(w, c.denominator) for w, c in zip(row, self.columns, strict=True)])
            for row in score.weights
        ]
        whole, d = [row for row, _ in rows], self.domain.width
        moments = product(self.matrix, whole, d)
        gram = product(list(zip(*moments, strict=True)), whole, d)
        return Products(gram, moments, [scale for _, scale in rows])

    def fits(self, products: Sequence[Products]) -> list[Fit]:
        """The best fit to each metric."""
        found: dict[int, Fit] = {}
        for part, metrics in self.parts.items():
            found.update(zip(metrics, part._fits(products[metrics[0]], metrics), strict=True))
        return [found[j] for j in range(self.domain.width)]

    def _fits(self, products: Products, metrics: Sequence[int]) -> Iterator[Fit]:
        gram, run, denominators = products.gram, self.domain.run, products.denominators
        moments = [products.moments[j] for j in metrics]
        likely: Sequence[Sequence[int]] = [()] * len(moments)
        if run.floats and len(gram) > _FEW:
            from exactcone.exact.proposals.shares import supports

            likely = supports(gram, moments, [self.variances[j] for j in metrics])
        for j, row, start in zip(metrics, moments, likely, strict=True):
            whole, column = self.variances[j], self.columns[j]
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
        whole = scale * scale * self.over(j).variances[j]
        return Fraction(part, whole) if whole else Fraction(1)

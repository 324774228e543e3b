"""Ranks and percentiles, which are recognised by their order."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from exactcone.exact.fitting import CONSTANT, Indices, Weights, regressions
from exactcone.exact.numbers import Column, Number
from exactcone.exact.vectors import cleared, dot, primitive
from exactcone.formulas.companions import LEAST_NEIGHBOURS
from exactcone.formulas.expression import Call, Expression, Name, WeightedSum
from exactcone.formulas.residuals import thinned
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.sums import written
from exactcone.formulas.search.weights import on_grids

# Makes the column from an expression in the same order, and from its negative.
Form = Callable[[Expression, Expression], Expression]

# A column looks like ranks or percentiles if this share of its values is what its own order gives,
# to within this share of their range.
_LIKE_SHARE, _LIKE_DISTANCE = Fraction(3, 4), Fraction(1, 20)
_LIKE_ROWS = 40
# Any value is a rank of rows that are nearly all tied, so no more than this share may be.
_LARGEST_TIE = Fraction(1, 3)
# The weights behind an order are refitted while the unexplained variance falls to this share of
# what it was. It ends between these bounds, or there are no such weights.
_PROGRESS = Fraction(4, 5)
_LEAST_UNEXPLAINED, _MOST_UNEXPLAINED = Fraction(1, 10**8), Fraction(1, 200)
# A column that adds less than this share of such a sum is no part of it.
_LEAST_SHARE = Fraction(1, 50)


class OrderSearch:
    """A column against others, by the order of their rows within each group."""

    def __init__(self, columns: Columns, index: int) -> None:
        self._columns, self._index = columns, index
        self._values = columns.values[index]
        self._groups = [columns.present(index, rows) for rows in columns.members]
        self._largest = max(self._groups, key=len)
        self.forms = list(self._forms())

    def _forms(self) -> Iterator[Form]:
        name = self._columns.names[self._index]
        if self._looks_like(lambda below, size: 1 + below):
            yield lambda _, negative: Call("rank", (negative,))
            if self._columns.gaps[self._index]:
                yield lambda _, negative: Call("rank", (negative,), among=name)
        yield from self._percentiles(1)
        yield from self._percentiles(100)

    def _percentiles(self, top: int) -> Iterator[Form]:
        """Some publishers divide the rank by the number of rows."""
        if self._looks_like(lambda below, size: Fraction(top * below, size - 1)):
            yield lambda x, _: written((Call("percentile", (x,)),), (top,), 0)
            if len(self._groups) == 1:
                share = Fraction(top, len(self._largest))
                yield lambda _, negative: written((Call("rank", (negative,)),), (share,), 0)

    def _looks_like(self, value_at: Callable[[int, int], Number]) -> bool:
        """Whether the values are about a function of how many lie below them, and of how many
        there are. The largest group decides.
        """
        rows = self._largest
        if len(rows) < 3:
            return False
        sample = sorted(self._values[row] for row in thinned(rows, _LIKE_ROWS))
        if max(Counter(sample).values()) > _LARGEST_TIE * len(sample):
            return False
        top = value_at(len(rows), len(rows))
        if not top / Fraction(4) < sample[len(sample) // 2] < top:
            return False
        ordered, alike = sorted(self._values.numerators[row] for row in rows), 0
        for value in sample:
            x = int(value * self._values.denominator)
            low, high = bisect_left(ordered, x), bisect_right(ordered, x) - 1
            distance = max(value_at(low, len(rows)) - value, value - value_at(high, len(rows)))
            alike += distance <= _LIKE_DISTANCE * top
        return alike >= _LIKE_SHARE * len(sample)

    def _sample(self, used: Indices) -> list[int]:
        """Rows of the largest group, in ascending order of the column."""
        rows = self._columns.complete(used, self._largest)
        sample = thinned(rows, self._columns.sample_size)
        return sorted(sample, key=self._values.numerators.__getitem__)

    def _agreement(self, rows: Sequence[int], keys: Sequence[int]) -> Fraction:
        """The share of neighbours whose keys rise, of those in which both orders differ."""
        own = [self._values.numerators[row] for row in rows]
        rises = [
            keys[t] > keys[t - 1]
            for t in range(1, len(rows))
            if keys[t] != keys[t - 1] and own[t] != own[t - 1]
        ]
        return (
            Fraction(sum(rises), len(rises)) if len(rises) >= LEAST_NEIGHBOURS else Fraction(1, 2)
        )

    def of_columns(self, among: Indices) -> Iterator[Expression]:
        """The ranks or percentiles of the columns that are most nearly in the same order."""
        for j, sign in self._columns.partners(self._index, among):
            yield from self._written({j: sign})

    def of_sums(self, among: Indices) -> Iterator[Expression]:
        """The same of a weighted sum that is not published."""
        rows = self._sample(among)
        if len(rows) <= 2 * len(among) + 6 or not (weights := self._fitted(rows, among)):
            return
        whole = sum(max(w, -w) for w in weights.values())
        least = min(max(w, -w) for w in weights.values())
        options = [
            {j: 1 if w > 0 else -1 for j, w in weights.items()},
            *on_grids({j: Fraction(w, whole) for j, w in weights.items()}),
            *on_grids({j: Fraction(w, least) for j, w in weights.items()}),
        ]
        best = max(options, key=lambda each: self._agreement(rows, self._sums(each, rows)))
        if len(best) > 1 and self._agreement(rows, self._sums(best, rows)) > Fraction(2, 3):
            yield from self._written(dict(zip(best, primitive(list(best.values())), strict=True)))

    def _sums(self, weights: Weights, rows: Sequence[int]) -> list[int]:
        values = [self._columns.values[j] for j in weights]
        pairs = zip(weights.values(), values, strict=True)
        factors, _ = cleared([Fraction(w, column.denominator) for w, column in pairs])
        return [dot(factors, [column.numerators[row] for column in values]) for row in rows]

    def _fitted(self, rows: Sequence[int], among: Indices) -> Weights:
        """Fit the places, give the fitted values to the rows in the right order, and fit those."""
        columns, places = self._columns, range(len(rows))
        inputs = [columns.table.columns[columns.names[j]].on(rows).values for j in among]
        scores = Column(places)
        gaps = [frozenset[int]()] * (len(among) + 1)
        noise: Weights = {CONSTANT: 0, **{t: columns.spreads[j] / 100 for t, j in enumerate(among)}}
        before = Fraction(1)
        while True:
            model = regressions([*inputs, scores], gaps, columns.run).of(len(among), "zero")
            fit = model.squares(places, model.independent(places, noise))
            weights = {among[t]: w for t, w in fit.items() if t != CONSTANT}
            misses = model.misses(fit, places)
            around_mean = model.misses(model.squares(places, [CONSTANT]), places)
            unexplained = Fraction(dot(misses, misses), dot(around_mean, around_mean))
            if not _LEAST_UNEXPLAINED < unexplained < _PROGRESS * before:
                break
            before, sums = unexplained, sorted(self._sums(weights, rows))
            scores = Column([((x - sums[0]) << 30) // (sums[-1] - sums[0]) for x in sums])
        if unexplained > _MOST_UNEXPLAINED:
            return {}
        adds = {j: max(w, -w) * columns.spreads[j] for j, w in weights.items()}
        return {j: w for j, w in weights.items() if adds[j] > _LEAST_SHARE * sum(adds.values())}

    def _written(self, weights: Weights) -> Iterator[Expression]:
        def signed(sign: int) -> Expression:
            names = tuple(Name(self._columns.names[j]) for j in weights)
            sizes = tuple(sign * w for w in weights.values())
            return names[0] if sizes == (1,) else WeightedSum(names, sizes)

        return (form(signed(1), signed(-1)) for form in self.forms)

"""Comparing the pairs of a table's rows that count, with one bit for each pair."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from functools import cached_property

from exactcone.checker.scores.conditions import Condition, SortedColumn
from exactcone.checker.scores.row_sets import RowSets

Conditions = Sequence[Condition]


class Pairs:
    """The ordered pairs of different rows for which ``sources[from]`` is ``targets[to]``."""

    def __init__(self, sources: Sequence[int], targets: Sequence[int], sets: RowSets) -> None:
        self._sources, self._targets, self.height = sources, targets, len(sources)
        self.sets = sets
        self._counted = [
            Condition([sign * x for x in sources], SortedColumn([sign * x for x in targets]))
            for sign in ((1, -1) if any(sources) or any(targets) else ())
        ]
        self._above: dict[frozenset[Condition], list[int]] = {}
        self._totals: dict[frozenset[Condition], int] = {}

    def __contains__(self, pair: Sequence[int]) -> bool:
        return pair[0] != pair[1] and self._sources[pair[0]] == self._targets[pair[1]]

    def without(self, rows: Set[int]) -> "Pairs":
        """The pairs that have none of these rows. No source or target is negative."""
        return Pairs(
            [-1 if i in rows else x for i, x in enumerate(self._sources)],
            [-2 if i in rows else x for i, x in enumerate(self._targets)],
            self.sets,
        )

    def copies(self, conditions: Conditions) -> list[int]:
        """For each row, how many of its partners have the same values."""
        if not any(self.above(conditions)):
            return [0] * self.height
        rows = list(zip(*(each.values for each in conditions), strict=True)) or [()] * self.height
        found = Counter(zip(self._targets, rows, strict=True))
        ends = zip(self._sources, self._targets, rows, strict=True)
        return [found[source, row] - (source == target) for source, target, row in ends]

    def _partners(self, conditions: Conditions) -> Iterator[tuple[int, int]]:
        """Each row from which some pair meets the conditions, with the set of their ends."""
        narrow = self.sets.narrowing([*self._counted, *conditions])
        for i, place in enumerate(self.sets.places):
            if bits := narrow(self.sets.every ^ 1 << place, i):
                yield i, bits

    def _is_single(self, conditions: Conditions) -> bool:
        """One column without gaps or slack, on all pairs, is quicker to sort than to compare."""
        return len(conditions) == 1 and conditions[0].is_plain and not self._counted

    def above(self, conditions: Conditions) -> list[int]:
        """For each row, in how many pairs from it the conditions are met."""
        if not (conditions or self._counted):
            return [self.height - 1] * self.height
        if self._is_single(conditions):
            return [self.height - 1 - position for position in conditions[0].lowest]
        if frozenset(conditions) not in self._above:
            self._count(conditions, [])
        return self._above[frozenset(conditions)]

    def totals(self, conditions: Conditions, variants: Sequence[Conditions]) -> list[int]:
        """For each variant, how many pairs meet both it and the conditions."""
        keys = [frozenset([*conditions, *variant]) for variant in variants]
        if self._is_single(conditions):
            (first,) = conditions
            for key, variant in zip(keys, variants, strict=True):
                if key not in self._totals and len(variant) == 1:
                    self._totals[key] = first.count_with(variant[0]) - self.height
                elif key not in self._totals and all(map(first.implies, variant)):
                    self._totals[key] = sum(self.above(conditions))
        if new := [v for v, key in zip(variants, keys, strict=True) if key not in self._totals]:
            self._count(conditions, new)
        return [self._totals[key] for key in keys]

    def _count(self, conditions: Conditions, variants: Sequence[Conditions]) -> None:
        above, totals, met = [0] * self.height, [0] * len(variants), frozenset(conditions)
        rests = [self.sets.narrowing([x for x in variant if x not in met]) for variant in variants]
        for i, bits in self._partners(conditions):
            above[i] = bits.bit_count()
            for t, narrow in enumerate(rests):
                kept = narrow(bits, i)
                totals[t] += above[i] if kept == bits else kept.bit_count()
        self._above[met], self._totals[met] = above, sum(above)
        self._totals.update(zip(map(met.union, variants), totals, strict=True))

    def breaking(self, conditions: Conditions, others: Conditions) -> Iterator[tuple[int, int]]:
        """Each row, with the set of partners that meet the conditions but not all the others."""
        narrow = self.sets.narrowing(others)
        for i, bits in self._partners(conditions):
            if bits := bits ^ narrow(bits, i):
                yield i, bits


class Order:
    """The rows of a table, ordered by being at least as high in some columns."""

    def __init__(self, pairs: Pairs, conditions: Conditions) -> None:
        self.pairs, self.conditions = pairs, conditions

    @property
    def total(self) -> int:
        """The pairs in which no column is seen to fall."""
        return self.pairs.totals(self.conditions, [[]])[0]

    def total_with(self, others: Conditions) -> int:
        return self.pairs.totals(self.conditions, [others])[0]

    @cached_property
    def best(self) -> list[bool]:
        """Which rows are Pareto-optimal: only their own copies are at least as high."""
        above, copies = self.pairs.above(self.conditions), self.pairs.copies(self.conditions)
        return [a == c for a, c in zip(above, copies, strict=True)]

    def is_best(self, row: int) -> bool:
        """The same for one row, without comparing all pairs."""
        rivals = [i for i in range(self.pairs.height) if (row, i) in self.pairs]
        for each in self.conditions:
            rivals = [i for i in rivals if each.values[i] >= each.values[row]]
        return all(each.values[i] == each.values[row] for each in self.conditions for i in rivals)

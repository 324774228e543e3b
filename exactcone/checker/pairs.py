"""Comparing the pairs of a table's rows that count, with one bit for each pair."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import inf
from operator import or_

BLOCK = 8192


@dataclass(frozen=True, eq=False)
class Condition:
    """A pair meets it if ``values[to]`` is at least ``floors[from]``."""

    floors: Sequence[float]
    values: Sequence[float]


Conditions = Sequence[Condition]
# For each row that has a partner in a block of rows, those partners as bits.
Partners = dict[int, int]


def no_fall(column: Sequence[int], slack: int = 0, gaps: Set[int] = frozenset()) -> Condition:
    """No fall by more than the slack is observed. Every finite number here is an integer."""
    floors = [x - slack for x in column] if slack else column
    if not gaps:
        return Condition(floors, column)
    return Condition(
        [-inf if i in gaps else x for i, x in enumerate(floors)],
        [inf if i in gaps else x for i, x in enumerate(column)],
    )


def _narrowed(partners: Partners, conditions: Conditions, block: list[int]) -> Partners:
    partners = dict(partners)
    for condition in conditions:
        if not partners:
            break
        floors, levels = condition.floors, [condition.values[i] for i in block]
        least = min(levels)
        if rows := [i for i in partners if floors[i] > least]:
            order = sorted(range(len(block)), key=levels.__getitem__, reverse=True)
            upward = [*accumulate((1 << t for t in order), or_, initial=0)][::-1]
            levels.sort()
            for i in rows:
                if bits := partners[i] & upward[bisect_left(levels, floors[i])]:
                    partners[i] = bits
                else:
                    del partners[i]
    return partners


class Pairs:
    """The ordered pairs of different rows for which ``sources[from]`` is ``targets[to]``."""

    def __init__(self, sources: Sequence[int], targets: Sequence[int]) -> None:
        self._sources, self._targets, self.height = sources, targets, len(sources)
        opposite = Condition([-x for x in sources], [-x for x in targets])
        self._counted = [Condition(sources, targets), opposite] if any([*sources, *targets]) else []
        self._above: dict[frozenset[Condition], list[int]] = {}
        self._totals: dict[frozenset[Condition], int] = {}

    def __contains__(self, pair: Sequence[int]) -> bool:
        return pair[0] != pair[1] and self._sources[pair[0]] == self._targets[pair[1]]

    def without(self, rows: Set[int]) -> "Pairs":
        """The pairs that have none of these rows. No source or target is negative."""
        return Pairs(
            [-1 if i in rows else x for i, x in enumerate(self._sources)],
            [-2 if i in rows else x for i, x in enumerate(self._targets)],
        )

    def copies(self, conditions: Conditions) -> list[int]:
        """For each row, how many of its partners have the same values."""
        rows = list(zip(*(each.values for each in conditions), strict=True)) or [()] * self.height
        found = Counter(zip(self._targets, rows, strict=True))
        ends = zip(self._sources, self._targets, rows, strict=True)
        return [found[source, row] - (source == target) for source, target, row in ends]

    def _blocks(self, conditions: Conditions) -> Iterator[tuple[list[int], Partners]]:
        conditions = [*self._counted, *dict.fromkeys(conditions)]
        # In this order, the first condition leaves most rows no partner in half the blocks.
        order = list(range(self.height))
        if conditions:
            order.sort(key=conditions[0].values.__getitem__)
        for start in range(0, self.height, BLOCK):
            block = order[start : start + BLOCK]
            every = (1 << len(block)) - 1
            partners = dict.fromkeys(range(self.height), every)
            partners.update((i, every ^ 1 << t) for t, i in enumerate(block))
            yield block, _narrowed(partners, conditions, block)

    def above(self, conditions: Conditions) -> list[int]:
        """For each row, in how many pairs from it the conditions are met."""
        if frozenset(conditions) not in self._above:
            self._count(conditions, [])
        return self._above[frozenset(conditions)]

    def totals(self, conditions: Conditions, variants: Sequence[Conditions]) -> list[int]:
        """For each variant, how many pairs meet both it and the conditions."""
        keys = [frozenset([*conditions, *variant]) for variant in variants]
        if new := [v for v, key in zip(variants, keys, strict=True) if key not in self._totals]:
            self._count(conditions, new)
        return [self._totals[key] for key in keys]

    def _count(self, conditions: Conditions, variants: Sequence[Conditions]) -> None:
        above, totals, met = [0] * self.height, [0] * len(variants), frozenset(conditions)
        for block, partners in self._blocks(conditions):
            for i, bits in partners.items():
                above[i] += bits.bit_count()
            for t, variant in enumerate(variants):
                rest = _narrowed(partners, [each for each in variant if each not in met], block)
                totals[t] += sum(map(int.bit_count, rest.values()))
        self._above[met], self._totals[met] = above, sum(above)
        self._totals.update(zip(map(met.union, variants), totals, strict=True))

    def breaking(self, conditions: Conditions, others: Conditions) -> Iterator[tuple[int, int]]:
        """The pairs that meet the conditions, but not all of the others."""
        for block, partners in self._blocks(conditions):
            meeting = _narrowed(partners, others, block)
            for i, bits in partners.items():
                bits ^= meeting.get(i, 0)
                while bits:
                    t = bits.bit_length() - 1
                    bits ^= 1 << t
                    yield i, block[t]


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

"""Exact comparison of the pairs of a table's rows that count, with a bit for each pair."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactcone.exact.numbers import Vector
from exactcone.exact.run import Run
from exactcone.scores.domains import ranked
from exactcone.scores.domains.pairing import Pairing
from exactcone.scores.domains.ranked import Array, Ranked, bit, bit_counts, members
from exactcone.scores.domains.sifting import SIFTING, sifted
from exactcone.scores.domains.sweeps import SortedRows

Pair = tuple[int, int]

_SAMPLE = 4096


class Order:
    """The rows of a table, ordered by being at least as high in every column."""

    def __init__(self, columns: Sequence[Ranked], pairing: Pairing, run: Run) -> None:
        self.columns, self.height = columns, len(pairing.sources)
        self._pairing, self._run = pairing, run
        self._joint: dict[Order, int] = {}
        # Orders on the same pairs share these two. For some columns, they have the number of pairs
        # from each row in which none falls, and a list of all such pairs.
        self._above: dict[frozenset[Ranked], Array] = {}
        self._lists: dict[frozenset[Ranked], tuple[Array, Array]] = {}

    def by(self, columns: Sequence[Ranked]) -> Order:
        order = Order(columns, self._pairing, self._run)
        order._above, order._lists = self._above, self._lists
        return order

    def without(self, rows: Set[int]) -> Order:
        """The same order on the pairs that have none of these rows."""
        return Order(self.columns, self._pairing.without(rows), self._run) if rows else self

    @cached_property
    def _ends(self) -> tuple[Array, Ranked] | None:
        """Each row's source, and the targets as a column; None if all pairs count."""
        if self._pairing.is_all:
            return None
        sources, targets = map(np.array, self._pairing)
        return sources, Ranked(np.arange(max(sources.max(), targets.max()) + 2), targets, 1)

    @cached_property
    def ranks(self) -> Array:
        """The ranks, with one row of this array for each row of the table."""
        ranks = np.array([column.ranks for column in self.columns], np.int32)
        return np.ascontiguousarray(ranks.reshape(len(self.columns), self.height).T)

    def _floors(self, falls: Vector | None) -> list[Array]:
        falls = falls or (0,) * len(self.columns)
        return [column.floors(fall) for column, fall in zip(self.columns, falls, strict=True)]

    def blocks(self) -> Iterator[int]:
        for start in range(0, self.height, ranked.BLOCK):
            self._run.tick()
            self._run.report("comparing rows", start, self.height)
            yield start

    @cached_property
    def _sweep(self) -> SortedRows | None:
        single = len(self.columns) == 1 and self.columns[0].gaps is None and not self._ends
        return SortedRows(self.columns[0]) if single else None

    @cached_property
    def _listed(self) -> tuple[Array, Array] | None:
        """The starts and ends of all pairs that do not fall here, if a large table has few."""
        if len(self.columns) < 2 * SIFTING or self.height < 8 * ranked.BLOCK or self._ends:
            return None
        own = frozenset(self.columns)
        known = (pairs for columns, pairs in reversed(self._lists.items()) if columns <= own)
        if (pairs := next(known, None) or sifted(self.columns)) is None:
            return None
        for column in self.columns:
            kept = column.ranks[pairs[1]] >= column.floors(0, pairs[0])
            pairs = pairs[0][kept], pairs[1][kept]
        self._lists[own] = pairs
        return pairs

    def partners(self, start: int, floors: Sequence[Array] = ()) -> Array:
        """For each row, its partners in the block that reach its floor in every column, as bits."""
        size = min(ranked.BLOCK, self.height - start)
        every = np.packbits(np.arange(-(-size // 64) * 64) < size, bitorder="little").view("<u8")
        bits, rows, own = np.tile(every, (self.height, 1)), np.arange(self.height), np.arange(size)
        # Without their own bits, most rows are soon empty and need no further column.
        bits[start + own, own >> 6] ^= bit(own)
        if self._ends:
            sources, targets = self._ends
            bits &= targets.reaching(start, sources) & ~targets.reaching(start, sources + 1)
        for step, (column, lowest) in enumerate(
            zip(self.columns, floors or self._floors(None), strict=True), 1
        ):
            bits &= column.reaching(start, lowest.take(rows))
            # A row that has outlasted many columns will mostly outlast the next few too.
            if step % (4 if step <= 16 else 16) == 0:
                live = np.flatnonzero(bit_counts(bits))
                bits, rows = bits.take(live, axis=0), rows.take(live)
                if not len(rows):
                    break
        whole = np.zeros((self.height, len(every)), np.uint64)
        whole[rows] = bits
        return whole

    @property
    def above(self) -> Array:
        """For each row, how many of its partners are not seen to be lower in any column."""
        if (own := frozenset(self.columns)) not in self._above:
            self._above[own], _ = self._count(self.by([]))
        return self._above[own]

    def jointly(self, other: Order) -> int:
        """The pairs that fall neither here nor in ``other``."""
        if other not in self._joint:
            self._above[frozenset(self.columns)], self._joint[other] = self._count(other)
        return self._joint[other]

    def _count(self, other: Order) -> tuple[Array, int]:
        if self._sweep and not other.columns:
            return self._sweep.reach - np.int64(1), int(self._sweep.reach.sum()) - self.height
        if self._listed:
            starts, ends = self._listed
            kept = other._keeps(starts, ends, None)
            return np.bincount(starts, minlength=self.height), int(kept.sum())
        above, joint, floors = np.zeros(self.height, np.int64), 0, other._floors(None)
        for start in self.blocks():
            bits = self.partners(start)
            above += bit_counts(bits)
            for column, lowest in zip(other.columns, floors, strict=True):
                bits &= column.reaching(start, lowest)
            joint += int(np.bitwise_count(bits).sum())
        return above, joint

    def _keeps(self, starts: Array, ends: Array, falls: Vector | None) -> Array:
        """Which of these pairs fall in no column by more than is allowed."""
        kept = np.ones(len(starts), bool)
        for column, fall in zip(self.columns, falls or (0,) * len(self.columns), strict=True):
            kept &= column.ranks[ends] >= column.floors(fall, starts)
        return kept

    @property
    def total(self) -> int:
        return int(self.above.sum())

    @cached_property
    def copies(self) -> Array:
        """For each row, how many of its partners are equal to it."""
        keys, (sources, targets) = [row.tobytes() for row in self.ranks], self._pairing
        found = Counter(zip(targets, keys, strict=True))
        ends = zip(sources, targets, keys, strict=True)
        return np.array([found[source, key] - (source == target) for source, target, key in ends])

    @cached_property
    def best(self) -> Array:
        """Which rows are Pareto-optimal."""
        return np.asarray(self.above == self.copies)

    def rivals(self, row: int) -> Array:
        """The row, and those of its partners that are at least as high."""
        higher = (self.ranks >= self.ranks[row]).all(axis=1)
        if self._ends:
            higher &= self._ends[1].ranks == self._ends[0][row]
            higher[row] = True
        return np.flatnonzero(higher)

    def dominator(self, row: int) -> int:
        """A Pareto-optimal row that is at least as high."""
        rivals = self.rivals(row)
        return int(rivals[self.ranks[rivals].sum(axis=1).argmax()])

    def _violating(
        self, other: Order, falls: Vector | None, sample: int = _SAMPLE
    ) -> Iterator[tuple[Array, Array, Array]]:
        """By block, the pairs that do not fall here but fall in ``other`` by more than allowed.

        Each block gives its count, and the starts and the ends of about a ``sample`` of them.
        """
        if set(other.columns) <= set(self.columns):
            return
        if self._listed:
            starts, ends = self._listed
            bad = ~other._keeps(starts, ends, falls)
            yield bad.sum(), starts[bad], ends[bad]
            return
        floors = other._floors(falls)
        for start in self.blocks():
            bits = self.partners(start)
            if np.bitwise_count(bits).sum() <= self.height:
                starts, ends = members(bits)
                bad = ~other._keeps(starts, start + ends, falls)
                yield bad.sum(), starts[bad], start + ends[bad]
                continue
            bits &= ~other.partners(start, floors)
            counts = bit_counts(bits)
            rows = np.flatnonzero(counts)
            rows = rows[:: 1 + int(counts.sum()) // sample]
            starts, ends = members(bits[rows])
            yield counts.sum(), rows[starts], start + ends

    def count_violations(self, other: Order, falls: Vector | None) -> int:
        if not any(falls or ()):
            return self.total - other.jointly(self)
        return sum(int(count) for count, _, _ in self._violating(other, falls))

    def count_falls(self, other: Order, falls: Vector | None) -> list[int]:
        """For each column of ``other``, the pairs that fall too far there and do not fall here."""
        floors, totals = other._floors(falls), [self.total] * len(other.columns)
        if self._sweep:
            return list(map(self._sweep.count_below, other.columns, floors))
        for start in self.blocks():
            bits = self.partners(start)
            for j, column in enumerate(other.columns):
                totals[j] -= int(np.bitwise_count(bits & column.reaching(start, floors[j])).sum())
        return totals

    def violations(self, other: Order, falls: Vector | None = None) -> list[Pair]:
        """Some such pairs, if there are any, preferring those where few columns fall."""
        for count, starts, ends in self._violating(other, falls):
            if count:
                falling = other.ranks[ends] < other.ranks[starts]
                distinct: dict[bytes, Pair] = {}
                for t in np.argsort(falling.sum(axis=1), kind="stable")[:2000].tolist():
                    distinct.setdefault(falling[t].tobytes(), (int(starts[t]), int(ends[t])))
                return list(distinct.values())[:100]
        return []

    def some_violations(self, other: Order, falls: Vector | None, sample: int) -> Array:
        """The starts and the ends of up to about so many such pairs, from all blocks alike."""
        each = -(-sample * ranked.BLOCK // max(self.height, ranked.BLOCK))
        found = [np.zeros((2, 0), np.int64)]
        for _, starts, ends in self._violating(other, falls, each):
            found.append(np.array([starts, ends])[:, :: 1 + len(starts) // (2 * each)])
        return np.hstack(found)

    def falling(self, start: int, end: int) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.ranks[end] < self.ranks[start]).tolist())

    def worst_falls(self, other: Order) -> list[tuple[Fraction, Pair]]:
        """For each column of ``other``, its largest fall over pairs that do not fall here."""
        if self._sweep and all(column.gaps is None for column in other.columns):
            return [self._fall_from(self._sweep.deepest(c), c) for c in other.columns]
        worst = [(Fraction(0), (0, 0))] * len(other.columns)
        for start in self.blocks():
            bits = self.partners(start)
            for j, column in enumerate(other.columns):
                rows = column.higher_than(worst[j][0])
                # Each round settles a row from the middle, which rules out about half the others.
                while len(rows):
                    allowed = column.reaching(start, column.floors(worst[j][0], rows))
                    rows = rows[(bits[rows] & ~allowed).any(axis=1)]
                    if len(rows):
                        tried = {rows[len(rows) // 2], rows[column.ranks[rows].argmax()]}
                        worst[j] = max(self._fall_from(int(row), column) for row in tried)
        return worst

    def _fall_from(self, row: int, column: Ranked) -> tuple[Fraction, Pair]:
        rivals = self.rivals(row)
        end = int(rivals[column.ranks[rivals].argmin()])
        fall = column.levels[column.ranks[row]] - column.levels[column.ranks[end]]
        return Fraction(int(fall), column.denominator), (row, end)

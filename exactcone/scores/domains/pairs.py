"""Exact comparison of all pairs of a table's rows: ranks in place of values, a bit for a pair."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.run import Run

Array = NDArray[Any]
Pair = tuple[int, int]

BLOCK = 1024
_SAMPLE = 4
_KEPT_BLOCKS = 5


@dataclass(frozen=True)
class Ranked:
    """A column as its distinct ``levels``, ascending, and each row's rank among them."""

    levels: Array
    ranks: Array
    denominator: int
    _blocks: dict[int, tuple[Array, Array]] = field(default_factory=dict)

    def _slack(self, fall: Number) -> int:
        return min(floor(fall * self.denominator), int(self.levels[-1] - self.levels[0]))

    def higher_than(self, fall: Number) -> Array:
        """The rows that lie more than ``fall`` above the lowest."""
        level = self.levels.searchsorted(self.levels[:1] + self._slack(fall), "right")
        return np.flatnonzero(self.ranks >= level)

    def floors(self, fall: Number, rows: Array | slice = slice(None)) -> Array:
        """For each of these rows, the lowest rank that lies no more than ``fall`` below it."""
        slack = self._slack(fall)
        ranks: Array = self.ranks[rows]
        if not slack:
            return ranks
        few = len(ranks) < len(self.levels)
        floors = self.levels.searchsorted((self.levels[ranks] if few else self.levels) - slack)
        return np.asarray(floors if few else floors[ranks])

    def at_least(self, start: int) -> tuple[Array, Array]:
        """Bit sets of the rows of one block: ``sets[places[t]]`` are those of rank t or more."""
        if start in self._blocks:
            return self._blocks[start]
        ranks = self.ranks[start : start + BLOCK]
        order = np.argsort(ranks)[::-1]
        sets = np.zeros((len(ranks) + 1, (len(ranks) + 63) // 64), np.uint64)
        sets[np.arange(1, len(sets)), order >> 6] = _bit(order)
        places = np.bincount(ranks, minlength=len(self.levels))[::-1].cumsum()[::-1]
        np.bitwise_or.accumulate(sets, out=sets)
        if start < _KEPT_BLOCKS * BLOCK:
            self._blocks[start] = sets, places
        return sets, places


def _bit(positions: Array) -> Array:
    return np.uint64(1) << (positions & 63).astype(np.uint64)


def _members(bits: Array) -> tuple[Array, Array]:
    """The row and the position of each set bit."""
    rows, words = np.nonzero(bits)
    octets = bits[rows, words].astype("<u8").view(np.uint8).reshape(-1, 8)
    which, places = np.nonzero(np.unpackbits(octets, axis=1, bitorder="little"))
    return rows[which], 64 * words[which] + places


def _counts(bits: Array) -> Array:
    return np.asarray(np.einsum("ij->i", np.bitwise_count(bits), dtype=np.int64))


class Order:
    """The rows of a table, ordered by being at least as high in every column."""

    def __init__(self, columns: Sequence[Ranked], height: int, run: Run) -> None:
        self.columns, self.height, self._run = columns, height, run

    @classmethod
    def of(cls, columns: Sequence[Column], height: int, run: Run) -> Order:
        return cls([cls.rank(column) for column in columns], height, run)

    @staticmethod
    def rank(column: Column) -> Ranked:
        try:
            values = np.array(column.numerators, dtype=np.int64)
        except OverflowError:
            values = np.array(column.numerators, dtype=object)
        levels, ranks = np.unique(values, return_inverse=True)
        if not -(2**60) < levels[0] <= levels[-1] < 2**60:
            # Their differences could overflow.
            levels = levels.astype(object)
        return Ranked(levels, ranks.astype(np.int32), column.denominator)

    def by(self, columns: Sequence[Ranked]) -> Order:
        return Order(columns, self.height, self._run)

    @cached_property
    def ranks(self) -> Array:
        """The ranks, with one row of this array for each row of the table."""
        ranks = np.array([column.ranks for column in self.columns], np.int32)
        return np.ascontiguousarray(ranks.reshape(len(self.columns), self.height).T)

    def _floors(self, falls: Vector | None) -> list[Array]:
        falls = falls or (0,) * len(self.columns)
        return [column.floors(fall) for column, fall in zip(self.columns, falls, strict=True)]

    def _blocks(self) -> Iterator[int]:
        for start in range(0, self.height, BLOCK):
            self._run.tick()
            self._run.report("comparing rows", start, self.height)
            yield start

    def _above(self, start: int, floors: Sequence[Array] = ()) -> Array:
        """For each row, the block's other rows that reach its floor in every column, as bits."""
        size = min(BLOCK, self.height - start)
        every = np.packbits(np.arange(-(-size // 64) * 64) < size, bitorder="little").view("<u8")
        bits, rows, own = np.tile(every, (self.height, 1)), np.arange(self.height), np.arange(size)
        # Without their own bits, most rows are soon empty and need no further column.
        bits[start + own, own >> 6] ^= _bit(own)
        for step, (column, lowest) in enumerate(
            zip(self.columns, floors or self._floors(None), strict=True), 1
        ):
            sets, places = column.at_least(start)
            bits &= sets.take(places.take(lowest.take(rows)), axis=0)
            if step % 4 == 0:
                live = np.flatnonzero(_counts(bits))
                bits, rows = bits.take(live, axis=0), rows.take(live)
                if not len(rows):
                    break
        whole = np.zeros((self.height, len(every)), np.uint64)
        whole[rows] = bits
        return whole

    @cached_property
    def above(self) -> Array:
        """For each row, how many rows are at least as high, itself included."""
        return sum((_counts(self._above(start)) for start in self._blocks()), np.ones(1, np.int64))

    @cached_property
    def best(self) -> Array:
        """Which rows are Pareto-optimal."""
        keys = [row.tobytes() for row in self.ranks]
        copies = Counter(keys)
        return np.asarray(self.above == [copies[key] for key in keys])

    def rivals(self, row: int) -> Array:
        """The rows that are at least as high as this one."""
        return np.flatnonzero((self.ranks >= self.ranks[row]).all(axis=1))

    def dominator(self, row: int) -> int:
        """A Pareto-optimal row that is at least as high."""
        rivals = self.rivals(row)
        return int(rivals[self.ranks[rivals].sum(axis=1).argmax()])

    def _violating(
        self, other: Order, falls: Vector | None
    ) -> Iterator[tuple[Array, Array, Array]]:
        """By block, the pairs that do not fall here but fall in ``other`` by more than allowed.

        Each block gives its count, and some of the pairs as arrays of starts and of ends.
        """
        floors = other._floors(falls)
        lowest = np.array(floors, np.int32).reshape(len(floors), self.height).T
        for start in self._blocks():
            bits = self._above(start)
            if np.bitwise_count(bits).sum() <= self.height:
                starts, ends = _members(bits)
                bad = (other.ranks[start + ends] < lowest[starts]).any(axis=1)
                yield bad.sum(), starts[bad], start + ends[bad]
                continue
            bits &= ~other._above(start, floors)
            counts = _counts(bits)
            rows = np.flatnonzero(counts)
            rows = rows[:: 1 + int(counts.sum()) // (_SAMPLE * BLOCK)]
            starts, ends = _members(bits[rows])
            yield counts.sum(), rows[starts], start + ends

    def count_violations(self, other: Order, falls: Vector | None) -> int:
        return sum(int(count) for count, _, _ in self._violating(other, falls))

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

    def falling(self, start: int, end: int) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.ranks[end] < self.ranks[start]).tolist())

    def worst_falls(self, other: Order) -> list[tuple[Fraction, Pair]]:
        """For each column of ``other``, its largest fall over pairs that do not fall here."""
        worst = [(Fraction(0), (0, 0))] * len(other.columns)
        for start in self._blocks():
            bits = self._above(start)
            for j, column in enumerate(other.columns):
                rows = column.higher_than(worst[j][0])
                sets, places = column.at_least(start)
                # Each round settles a row from the middle, which rules out about half the others.
                while len(rows):
                    allowed = sets.take(places[column.floors(worst[j][0], rows)], axis=0)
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

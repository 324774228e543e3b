"""The pairs of rows in which no metric falls and a score does."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from exactcone.checker.claims.inversions import MOST_LISTED
from exactcone.scores.domains.pairs import Order, Pair
from exactcone.scores.domains.ranked import Array, bit, members

# So many rows are searched at a time, and their worst falls rule out most of the others.
_BATCH = 64
# Up to so many rows are singled out, if together they are in most of the inversions.
MOST_INVOLVED = 3
# Each must be in so many times as many as the average row, and in so many at least. Else the
# best row of any short table would be singled out.
STANDING_OUT = 5


class Inversions(NamedTuple):
    """``possible`` also counts the pairs that share too few metrics.

    ``pairs`` has them all, unless they are too many for a few rows to be in most.
    """

    total: int
    worst: list[Pair]
    possible: int
    pairs: Sequence[Pair] = ()

    def involved(self, height: int) -> tuple[list[int], int]:
        """The few rows that are in most of them, if there are such, and in how many."""
        rows: list[int] = []
        left, least = self.pairs, STANDING_OUT * Fraction(max(2 * self.total, height), height)
        while left and len(rows) < MOST_INVOLVED:
            ((row, count),) = Counter(chain.from_iterable(left)).most_common(1)
            if count < least:
                break
            rows.append(row)
            left = [pair for pair in left if row not in pair]
        covered = len(self.pairs) - len(left)
        return (rows, covered) if 2 * covered > self.total else ([], 0)


def inversions(metrics: Order, scores: Order, least: int = 0) -> Inversions:
    """Those whose rows share at least ``least`` metrics."""
    if metrics.jointly(scores) == metrics.total:
        return Inversions(0, [], 0)
    count = possible = 0
    worst: list[tuple[Fraction, Pair]] = []
    pairs: list[Pair] = []
    for start in metrics.blocks():
        bits = metrics.partners(start)
        rows = np.flatnonzero(bits.any(axis=1))
        bits = bits[rows] & _falling(scores, start, rows, Fraction(0), bits.shape[1])
        possible += int(np.bitwise_count(bits).sum())
        if least:
            _keep_sharing(bits, rows, start, metrics, least)
        count += int(np.bitwise_count(bits).sum())
        if count < 2 * MOST_INVOLVED * metrics.height:
            starts, ends = members(bits)
            pairs += zip(rows[starts].tolist(), (start + ends).tolist(), strict=True)
        while True:
            if len(worst) == MOST_LISTED:
                bits &= _falling(scores, start, rows, -worst[-1][0], bits.shape[1])
            live = bits.any(axis=1)
            rows, bits = rows[live], bits[live]
            if not len(rows):
                break
            step = -(-len(rows) // _BATCH)
            starts, ends = members(bits[::step])
            worst = _merged(worst, rows[::step][starts], start + ends, scores)
            bits[::step] = 0
    return Inversions(count, [pair for _, pair in worst], possible, pairs * (len(pairs) == count))


def _falling(scores: Order, start: int, rows: Array, fall: Fraction, words: int) -> Array:
    """For each of the rows, bits that cover the block's rows to which a score falls further."""
    bits = np.zeros((len(rows), words), np.uint64)
    for column in scores.columns:
        bits |= ~column.reaching(start, column.floors(fall, rows))
    return bits


def _keep_sharing(bits: Array, rows: Array, start: int, metrics: Order, least: int) -> None:
    none = np.zeros(metrics.height, bool)
    present = np.packbits(
        [~(none if c.gaps is None else c.gaps) for c in metrics.columns], axis=0
    ).T
    for first in range(0, len(rows), 16 * _BATCH):
        starts, ends = members(bits[first : first + 16 * _BATCH])
        starts += first
        shared = np.bitwise_count(present[rows[starts]] & present[start + ends]).sum(axis=1)
        lacking = shared < least
        np.bitwise_xor.at(bits, (starts[lacking], ends[lacking] >> 6), bit(ends[lacking]))


def _merged(
    worst: list[tuple[Fraction, Pair]], starts: Array, ends: Array, scores: Order
) -> list[tuple[Fraction, Pair]]:
    """The pairs with the largest falls, each with its change, which is negative."""
    changes = {pair: change for change, pair in worst}
    for column in scores.columns:
        steps = column.levels[column.ranks[ends]] - column.levels[column.ranks[starts]]
        for t in np.argsort(steps, kind="stable")[:MOST_LISTED]:
            pair = int(starts[t]), int(ends[t])
            changes[pair] = min(
                Fraction(
                    int(c.levels[c.ranks[pair[1]]] - c.levels[c.ranks[pair[0]]]), c.denominator
                )
                for c in scores.columns
            )
    return sorted((change, pair) for pair, change in changes.items())[:MOST_LISTED]

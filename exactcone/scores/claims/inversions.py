"""The pairs of rows in which no metric falls and a score does."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactcone.checker.claims.inversions import MOST_LISTED
from exactcone.scores.domains.pairs import Order, Pair
from exactcone.scores.domains.ranked import Array, bit, members

# So many rows are searched at a time, and their worst falls rule out most of the others.
_BATCH = 64


class Inversions(NamedTuple):
    """``possible`` also counts the pairs that share too few metrics."""

    total: int
    worst: list[Pair]
    possible: int


def inversions(metrics: Order, scores: Order, least: int = 0) -> Inversions:
    """Those whose rows share at least ``least`` metrics."""
    if metrics.jointly(scores) == metrics.total:
        return Inversions(0, [], 0)
    count = possible = 0
    worst: list[tuple[Fraction, Pair]] = []
    for start in metrics.blocks():
        bits = metrics.partners(start)
        rows = np.flatnonzero(bits.any(axis=1))
        bits = bits[rows] & _falling(scores, start, rows, Fraction(0), bits.shape[1])
        possible += int(np.bitwise_count(bits).sum())
        if least:
            _keep_sharing(bits, rows, start, metrics, least)
        count += int(np.bitwise_count(bits).sum())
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
    return Inversions(count, [pair for _, pair in worst], possible)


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

"""A column as ranks in place of values, and sets of its rows as bits."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, field
from functools import cached_property
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.numbers import Column, Number

Array = NDArray[Any]

BLOCK = 1024
_KEPT_BLOCKS = 5
_BANDS = 64


@dataclass(frozen=True, eq=False)
class Ranked:
    """A column as its distinct ``levels``, ascending, and each row's rank among them.

    The rows in ``gaps`` share a further level on top, and have the lowest floor, so that nothing
    falls to them or from them.
    """

    levels: Array
    ranks: Array
    denominator: int
    gaps: Array | None = None
    _blocks: dict[int, tuple[Array, Array]] = field(default_factory=dict)

    @classmethod
    def of(cls, column: Column, gaps: Set[int] = frozenset()) -> Ranked:
        levels, ranks = column.ranked
        if not -(2**60) < levels[0] <= levels[-1] < 2**60:
            # Their differences could overflow.
            levels = levels.astype(object)
        if not gaps:
            return cls(levels, ranks, column.denominator)
        lacking = np.isin(np.arange(len(ranks)), list(gaps))
        ranks = np.where(lacking, len(levels), ranks).astype(np.int32)
        return cls(np.append(levels, levels[-1:]), ranks, column.denominator, lacking)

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
        if slack:
            if len(ranks) < len(self.levels):
                ranks = self.levels.searchsorted(self.levels[ranks] - slack)
            else:
                ranks = self.levels.searchsorted(self.levels - slack)[ranks]
        return ranks if self.gaps is None else np.where(self.gaps[rows], 0, ranks)

    def reaching(self, start: int, floors: Array) -> Array:
        """For each of these floors, the rows of one block that reach it, as bits."""
        sets, places = self._at_least(start)
        return sets.take(places.take(floors), axis=0)

    @cached_property
    def coarse(self) -> tuple[Array, Array]:
        """Each row's band among a few of equal size, and for each band the rows from it upward."""
        below = np.cumsum(counts := np.bincount(self.ranks)) - counts
        bands = (below * _BANDS // len(self.ranks)).astype(np.int8)
        upward = np.zeros((_BANDS, -(-len(self.ranks) // 64) * 64), bool)
        upward[:, : len(self.ranks)] = bands[self.ranks] >= np.arange(_BANDS)[:, None]
        return bands[self.floors(0)], np.packbits(upward, axis=1, bitorder="little").view("<u8")

    def _at_least(self, start: int) -> tuple[Array, Array]:
        """Bit sets of the rows of one block: ``sets[places[t]]`` are those of rank t or more."""
        if start in self._blocks:
            return self._blocks[start]
        ranks = self.ranks[start : start + BLOCK]
        order = np.argsort(ranks)[::-1]
        sets = np.zeros((len(ranks) + 1, (len(ranks) + 63) // 64), np.uint64)
        sets[np.arange(1, len(sets)), order >> 6] = bit(order)
        places = np.bincount(ranks, minlength=len(self.levels))[::-1].cumsum()[::-1]
        np.bitwise_or.accumulate(sets, out=sets)
        if start < _KEPT_BLOCKS * BLOCK:
            self._blocks[start] = sets, places
        return sets, places


def bit(positions: Array) -> Array:
    return np.uint64(1) << (positions & 63).astype(np.uint64)


def members(bits: Array) -> tuple[Array, Array]:
    """The row and the position of each set bit."""
    rows, words = np.divmod(np.flatnonzero(bits != 0), max(bits.shape[1], 1))
    octets = bits[rows, words].astype("<u8").view(np.uint8).reshape(-1, 8)
    which, places = np.nonzero(np.unpackbits(octets, axis=1, bitorder="little"))
    return rows[which], 64 * words[which] + places


def bit_counts(bits: Array) -> Array:
    return np.asarray(np.einsum("ij->i", np.bitwise_count(bits), dtype=np.int64))

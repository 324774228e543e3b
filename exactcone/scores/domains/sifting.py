"""Listing the pairs in which none of many columns falls, where these are few."""

from collections.abc import Sequence

import numpy as np

from exactcone.scores.domains.ranked import Array, Ranked, members

SIFTING = 8
# So many rows are compared at once. The sets of more would not stay in the processor's cache.
_BATCH = 32
_MOST_PER_ROW = 40


def sifted(columns: Sequence[Ranked]) -> tuple[Array, Array] | None:
    """The starts and ends of some pairs, among them all of those; None if they are many.

    Each row is compared, by bands of ranks, only in the few columns in which it is highest.
    """
    bands, upward = map(np.array, zip(*(column.coarse for column in columns), strict=True))
    highest = np.argpartition(bands.T, -SIFTING)[:, -SIFTING:]
    chosen = highest * upward.shape[1] + np.take_along_axis(bands.T, highest, 1)
    sets, found, count = upward.reshape(-1, upward.shape[2]), [], 0
    for first in range(0, len(chosen), _BATCH):
        picks = chosen[first : first + _BATCH].T
        bits = sets.take(picks[0], axis=0)
        for pick in picks[1:]:
            bits &= sets.take(pick, axis=0)
        starts, ends = members(bits)
        count += len(starts)
        if count > _MOST_PER_ROW * (first + len(chosen) // 16):
            return None
        found.append((first + starts, ends))
    starts, ends = map(np.concatenate, zip(*found, strict=True))
    return starts[starts != ends], ends[starts != ends]

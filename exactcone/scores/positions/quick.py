"""The quick answer for a row: limits in closed form, and weights from a short local search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from exactcone.exact.numbers import Vector
from exactcone.exact.proposals.climbing import climb
from exactcone.exact.vectors import Row
from exactcone.scores.positions.contest import Array
from exactcone.scores.positions.ends import Contenders, Reach

# The rows are cut to so many bits, less those of a point's sum, that doubles hold every product.
_EXACT_BITS = 50


class QuickBatch(NamedTuple):
    """Some rows of one group, each with its position under the stated weights."""

    field: Contenders
    rows: Sequence[tuple[int, int]]
    floats: bool


def quick_batch(batch: QuickBatch) -> list[tuple[Reach, Reach]]:
    """The best and the worst end of each row."""
    field = batch.field
    rivals = field.rivals(batch.rows[0][0])
    shift = max(field.size + field.weightings.largest_sum.bit_length() - _EXACT_BITS, 0)
    short = np.ascontiguousarray((field.rows[rivals] >> shift).astype(np.int64).T)
    found = []
    for row, position in batch.rows:
        leads = short - short[:, [np.searchsorted(rivals, row)]]
        found.append(_both_ends(_Leads(field, row, rivals, leads, shift > 0), position, batch))
    return found


@dataclass(frozen=True)
class _Leads:
    """By how much some ``rivals`` lead the ``row``, with a line for each metric.

    If the numbers were ``cut``, each entry of ``short`` is off by less than 1.
    """

    field: Contenders
    row: int
    rivals: Array
    short: Array
    cut: bool

    def only(self, kept: Array) -> _Leads:
        return replace(self, rivals=self.rivals[kept], short=self.short.compress(kept, axis=1))

    def positive(self, function: Callable[[Array], Array]) -> Array:
        """Exactly where each line of a function of the leads is positive.

        Cutting the numbers must change the function by no more than the sum of a point.
        """
        values = function(self.short)
        found: Array = values > 0
        if self.cut:
            doubtful = (np.abs(values) <= self.field.weightings.largest_sum).any(axis=0)
            exact = self.field.rows[self.rivals[doubtful]] - self.field.rows[self.row]
            found[:, doubtful] = function(exact.T.astype(object)) > 0
        return found

    def ahead(self, point: Row) -> int:
        """How many are ahead at a point whose entries are levels."""
        return int(self.positive(lambda leads: np.array([point]) @ leads).sum())


def _extremes(leads: Array, low: int, high: int) -> Array:
    """The signs of its two lines are those of each rival's least and greatest lead on the box."""
    if not low:
        return np.array([leads.min(axis=0), leads.max(axis=0)])
    gain = np.maximum(leads, 0).sum(axis=0)
    loss = gain - leads.sum(axis=0)
    return np.array([low * gain - high * loss, high * gain - low * loss])


def _both_ends(leads: _Leads, position: int, batch: QuickBatch) -> tuple[Reach, Reach]:
    weightings = batch.field.weightings
    low, _, high = levels = weightings.levels
    always, ever = leads.positive(lambda each: _extremes(each, low, high))
    best_bound, worst_bound = 1 + int(always.sum()), 1 + int(ever.sum())
    leads = leads.only(ever & ~always)

    def reach(bound: int, sign: int) -> Reach:
        weights: Vector = weightings.start
        attained = position
        if position != bound:
            chosen = climb(sign * leads.short, levels, int(sign > 0), floats=batch.floats)
            found = best_bound + leads.ahead(tuple(levels[t] for t in chosen))
            if sign * found < sign * position:
                weights, attained = weightings.at_levels(chosen), found
        return Reach(weights, attained, bound, [None], 0)

    return reach(best_bound, 1), reach(worst_bound, -1)

"""The ranges of many rows: a quick answer for each, and then effort on those left open.

The quick answer has limits in closed form, and weights from a short local search.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Number, Vector, show_all
from exactcone.exact.proposals.climbing import climb
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row
from exactcone.scores.domains.domain import Domain
from exactcone.scores.positions.contest import Array
from exactcone.scores.positions.effort import BATCHES, narrow
from exactcone.scores.positions.ends import Contenders, End, Reach
from exactcone.scores.positions.linear import Linear
from exactcone.scores.positions.shapes import RowClaim, RowEvidence
from exactcone.scores.positions.weightings import Weightings

# The rows are cut to so many bits, less those of a point's sum, that doubles hold every product.
_EXACT_BITS = 50


def survey(
    domain: Domain, linear: Linear, vary: Fraction | None, rows: Sequence[int], effort: int
) -> tuple[list[RowClaim], Json]:
    """The claims about these rows, and their evidence."""
    table = linear.table(linear.stated)
    weightings = Weightings.of(linear.stated, vary, table.ranges)
    field = Contenders.of(table, domain.groups, weightings)
    positions = positions_by(linear.scores(linear.stated), domain.groups)
    found = _quick_reaches(field, {i: positions[i] for i in rows}, domain.run)
    narrow(found, field, positions, effort, domain.run)

    def written(weights: Vector) -> list[str]:
        signed = zip(weights, domain.signs, strict=True)
        return show_all([weight if sign > 0 else -weight for weight, sign in signed])

    claims: list[RowClaim] = []
    trees: list[RowEvidence] = []
    for i in rows:
        best, worst = found[End(i, True)], found[End(i, False)]
        claims.append(
            {
                "row": i,
                "position": positions[i],
                "best": best.attained,
                "worst": worst.attained,
                "best_bound": best.bound,
                "worst_bound": worst.bound,
                "best_weights": written(best.weights),
                "worst_weights": written(worst.weights),
            }
        )
        trees.append({"best": best.tree, "worst": worst.tree})
    return claims, {"units": show_all(weightings.units) if vary is None else None, "rows": trees}


def without_each(domain: Domain, linear: Linear, rows: Sequence[int]) -> list[list[int]]:
    """For each metric, the positions of these rows when its weight is zero."""
    found = []
    for k in range(domain.width):
        others = (*linear.stated[:k], 0, *linear.stated[k + 1 :])
        positions = positions_by(linear.scores(others), domain.groups)
        found.append([positions[row] for row in rows])
    return found


def positions_by(scores: Sequence[Number], groups: list[list[int]]) -> dict[int, int]:
    """Each row's position in its group."""
    found: dict[int, int] = {}
    for members in groups:
        ranked = sorted(scores[i] for i in members)
        found |= {i: 1 + len(ranked) - bisect_right(ranked, scores[i]) for i in members}
    return found


def _quick_reaches(field: Contenders, positions: dict[int, int], run: Run) -> dict[End, Reach]:
    """Both ends of the rows that have these positions. The time limit does not stop this."""
    by_group: dict[int, list[tuple[int, int]]] = {}
    for row, position in positions.items():
        by_group.setdefault(field.groups[row], []).append((row, position))
    size = 1 + len(positions) // BATCHES
    batches = [rows[t : t + size] for rows in by_group.values() for t in range(0, len(rows), size)]
    answered = run.answers(partial(quick_batch, field, run.floats), batches)
    found: dict[End, Reach] = {}
    for batch, answers in zip(batches, answered, strict=True):
        for (row, _), both in zip(batch, answers, strict=True):
            for is_best, reach in zip((True, False), both, strict=True):
                found[End(row, is_best)] = reach
                run.report("best and worst positions", len(found), 2 * len(positions))
    return found


def quick_batch(
    field: Contenders, floats: bool, rows: Sequence[tuple[int, int]]
) -> list[tuple[Reach, Reach]]:
    """The best and the worst end of some rows of one group, each given with its position."""
    rivals = field.rivals(rows[0][0])
    shift = max(field.size + field.weightings.largest_sum.bit_length() - _EXACT_BITS, 0)
    short = np.ascontiguousarray((field.rows[rivals] >> shift).astype(np.int64).T)
    found = []
    for row, position in rows:
        leads = short - short[:, [np.searchsorted(rivals, row)]]
        found.append(_both_ends(_Leads(field, row, rivals, leads, shift > 0), position, floats))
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


def _both_ends(leads: _Leads, position: int, floats: bool) -> tuple[Reach, Reach]:
    weightings = leads.field.weightings
    low, _, high = levels = weightings.levels
    always, ever = leads.positive(lambda each: _extremes(each, low, high))
    best_bound, worst_bound = 1 + int(always.sum()), 1 + int(ever.sum())
    leads = leads.only(ever & ~always)

    def reach(bound: int, sign: int) -> Reach:
        weights: Vector = weightings.start
        attained = position
        if position != bound:
            chosen = climb(sign * leads.short, levels, int(sign > 0), floats=floats)
            found = best_bound + leads.ahead(tuple(levels[t] for t in chosen))
            if sign * found < sign * position:
                weights, attained = weightings.at_levels(chosen), found
        return Reach(weights, attained, bound, [None], 0)

    return reach(best_bound, 1), reach(worst_bound, -1)

"""Choosing the inputs of a weighted sum, and the rows that bear it out.

The lasso prefers a total's subtotals to their inputs, since a mean varies less than its parts. Its
penalty falls with the misses, while the rows that miss by most are set aside.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import islice
from math import ceil
from statistics import median_high
from typing import NamedTuple

from exactcone.exact.fitting import CONSTANT, Fill, Indices, Weights
from exactcone.exact.vectors import dot
from exactcone.formulas import policy
from exactcone.formulas.misfits import EXACT_SHARE
from exactcone.formulas.residuals import thinned
from exactcone.formulas.search.columns import Columns

# The lasso's penalty, as a share of the typical miss.
PENALTY = Fraction(1, 30)
# A miss of up to so many ticks may be the floats' own.
NOISE = 100
# A row is set aside if it misses by so many times the median, and by more than rounding explains.
TRIM = 3
# The search goes on while each step cuts the median miss to this share, and for so many steps.
PROGRESS, MOST_STEPS = Fraction(9, 10), 12
# A fit is far off while its median miss exceeds the target's spread divided by this. Each step
# must then make the progress of three, so that a column without a formula is given up soon.
FAR = 16
# A column stays if the squared misses grow by so many times their mean without it.
SIGNIFICANT = 12
# A typical miss counts as no less than the spread divided by this. Below that, the penalty is
# too small for floats to tell subtotals from their inputs.
_FINEST = 10**7
# So many rows are tried for the weight of a rare column.
_RARE_TRIALS = 8
# A table is short if it has at most so many rows. So many ways to set rows aside are followed up.
SHORT_TABLE, _WAYS = 60, 6


class Selection(NamedTuple):
    """The ``used`` columns, of which the first is the constant, and the ``rows`` near their sum."""

    used: list[int]
    rows: list[int]


class Target:
    """A column that is to be explained, with one way of filling the gaps of the others.

    It ``is_exact`` once nearly all rows turn out to need no allowance for the inputs' rounding.
    """

    def __init__(self, columns: Columns, index: int, fill: Fill = "mean") -> None:
        self.columns, self.index = columns, index
        self.model = columns.regressions.of(index, fill)
        self.tick = columns.ticks[index]
        self.own = ceil(columns.halves[index] / self.tick) + NOISE
        self.is_exact = False
        self._coarsest = columns.ranges[index] / self.tick // (2 * policy.LEAST_LEVELS)
        self.spread = ceil(columns.spreads[index] / self.tick)

    def allowance(self, weights: Weights) -> int:
        """The miss that rounding explains in a complete row, in ticks.

        Where that is too coarse for the policy to keep a formula, the values must be exact.
        """
        halves = self.columns.halves
        slack = sum(max(w, -w) * halves[j] for j, w in weights.items() if j != CONSTANT)
        loose = self.own + (0 if self.is_exact else ceil(slack / self.tick))
        return next((each for each in (loose, self.own) if each <= self._coarsest), NOISE)

    def sizes(self, weights: Weights, rows: Indices) -> list[int]:
        return list(map(abs, self.model.misses(weights, rows)))

    def squared(self, weights: Weights, rows: Indices) -> int:
        misses = self.model.misses(weights, rows)
        return dot(misses, misses)

    def missing(self, weights: Weights, rows: Indices) -> list[int]:
        allowance = self.allowance(weights)
        return [i for i, x in zip(rows, self.sizes(weights, rows), strict=True) if x > allowance]

    def independent(self, rows: Indices, used: Indices) -> list[int]:
        """The constant, and the columns that earlier ones do not give to within their rounding."""
        halves, spreads = self.columns.halves, self.columns.spreads
        noise = {j: min(halves[j], spreads[j] / 100) for j in used if j != CONSTANT}
        return self.model.independent(rows, {CONSTANT: 0} | noise)


def select(
    target: Target, rows: Indices, among: Indices, *, signed: bool, most: int
) -> Selection | None:
    """The columns whose sum most of the rows follow, if there seem to be such."""
    near = [row for row in rows if row not in target.columns.far_out]
    near = near if 4 * len(near) >= 3 * len(rows) else list(rows)
    typical, found = target.spread // 2, None
    for _ in range(MOST_STEPS):
        penalty = ceil(PENALTY * max(typical, target.spread // _FINEST))
        limit = min(most, len(near) - 2)
        chosen = target.model.select(near, among, penalty, signed=signed, most=limit)
        if not chosen:
            break
        used = target.independent(near, chosen)
        step = _trimmed(target, Selection(used, near), rows)
        is_far = step.median > target.spread // FAR
        is_settled = step.median >= (PROGRESS**3 if is_far else PROGRESS) * typical
        if step.most_follow:
            found = Selection(used, near)
            is_settled = step.rows == near and (is_settled or step.median <= NOISE)
        if is_settled:
            break
        typical, near = step.median, step.rows
    return found and _pruned(target, found)


def select_in_short(target: Target, rows: Indices, among: Indices) -> Selection | None:
    """The columns whose sum all but stray rows follow, starting from the sum of all columns.

    Among few rows, a wrong one pulls the lasso towards the wrong columns, and two can hide each
    other. So rows are set aside one at a time, in the ways that leave the least squared misses.
    """
    model, ways = target.model, [list(rows)]
    for _ in range(1 + policy.most_strays(len(rows))):
        left: dict[tuple[int, ...], int] = {}
        for near in ways:
            used = target.independent(near, among)
            if len(target.columns.different(used, near)) <= len(used):
                continue
            weights = model.squares(near, used)
            if not target.missing(weights, near):
                return _pruned(target, Selection(used, near))
            squared = target.squared(weights, near)
            for row, surprise in zip(near, model.surprises(near, used, near), strict=True):
                left[tuple(i for i in near if i != row)] = squared - surprise**2
        ways = list(map(list, nsmallest(_WAYS, left, key=left.__getitem__)))
    return None


class _Step(NamedTuple):
    rows: list[int]
    median: int
    most_follow: bool


def _trimmed(target: Target, fitted: Selection, rows: Indices) -> _Step:
    """The rows to fit next. A wrong row among few spreads its error over all, so the most
    surprising one goes even if it does not stand out.
    """
    used, near = fitted
    weights = target.model.squares(near, used)
    surprises = dict(zip(rows, target.model.surprises(near, used, rows), strict=True))
    median, allowance = median_high(surprises.values()), target.allowance(weights)
    exact = sum(size <= target.own for size in surprises.values())
    limit = max(TRIM * median, target.own if exact >= EXACT_SHARE * len(rows) else allowance)
    kept = [row for row in rows if surprises[row] <= limit]
    if kept == near and median > allowance:
        kept.remove(max(near, key=surprises.__getitem__))
    return _Step(kept if len(kept) > len(used) else near, median, median <= allowance)


def _pruned(target: Target, selection: Selection) -> Selection:
    """Without the columns that explain no more than chance would."""
    model, (used, rows) = target.model, selection
    while len(used) > 1:
        least, (_, *each) = model.losses(rows, used)
        losses = dict(zip(used[1:], each, strict=True))
        chance = SIGNIFICANT * (least // max(len(rows) - len(used), 1) + NOISE**2)
        weak = [j for j in losses if losses[j] <= chance]
        if not weak:
            break
        # Each of two like columns is weak beside the other, so not all the weak may go at once.
        weak.sort(key=losses.__getitem__)
        while len(weak) > 1:
            others = [j for j in used if j not in weak]
            if model.losses(rows, others)[0] - least <= chance * len(weak) // 2:
                break
            weak = weak[: len(weak) // 2]
        used = [j for j in used if j not in weak]
    return Selection(used, rows)


def extended(target: Target, selection: Selection, rows: Indices, among: Indices) -> Selection:
    """The selection on all the rows, with any rare columns that account for those that miss."""
    if len(rows) > len(selection.rows):
        near = _trimmed(target, selection, rows).rows
        selection = Selection(target.independent(near, selection.used), near)
    weights = target.model.squares(selection.rows, selection.used)
    target.is_exact = sum(x <= NOISE for x in target.sizes(weights, rows)) >= EXACT_SHARE * len(
        rows
    )
    missing = target.missing(weights, rows)
    for j in among:
        if not 0 < len(missing) <= (1 - policy.FOLLOWING_SHARE) * len(rows):
            break
        if mended := _with_rare_column(target, selection, j, missing):
            selection = mended
            missing = target.missing(target.model.squares(mended.rows, mended.used), rows)
    return selection


def _with_rare_column(
    target: Target, selection: Selection, j: int, missing: Sequence[int]
) -> Selection | None:
    """A column that nearly always has one value shows its weight in few rows, and one wrong row
    may have set it. So each of some others sets it in turn, and the most followed weight wins.
    """
    values = target.columns.values[j].numerators
    usual = target.columns.usual[j]
    unusual = [i for i in missing if values[i] != usual]
    shown = list(islice((i for i in selection.rows if values[i] != usual), len(unusual)))
    if len(unusual) <= max(len(shown), 1) or len(shown) > len(selection.rows) // 4:
        return None
    usual_rows = [i for i in selection.rows if values[i] == usual]
    base = thinned(usual_rows, target.columns.sample_size)
    best: list[int] = []
    for row in thinned(unusual, _RARE_TRIALS):
        used = target.independent([*base, row], [*selection.used, j])
        wrong = set(target.missing(target.model.squares([*base, row], used), unusual + shown))
        best = max(best, [i for i in unusual + shown if i not in wrong], key=len)
    if len(best) <= max(len(shown), 1):
        return None
    rows = sorted([*usual_rows, *best])
    return Selection(target.independent(rows, [*selection.used, j]), rows)

"""A rating: a score, the metrics that it is computed from, and where each row stands."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpz

from exactcone.exact.numbers import Vector
from exactcone.exact.precision import finest_digit
from exactcone.formulas.formula import leaves
from exactcone.formulas.incentives.frozen import Frozen
from exactcone.formulas.index import Index
from exactcone.formulas.intervals import ZERO, Cells, Interval, exact, meet
from exactcone.formulas.misfits import EXACT_SHARE
from exactcone.formulas.table import RoundedColumn

Level = fmpq | fmpz | int


class Standing(NamedTuple):
    """The worst and the best that a score and its level can be, signed so that more is better."""

    worst: fmpq
    best: fmpq
    worst_level: Level
    best_level: Level


class Metric:
    """A column's values, which move by whole steps until they reach an end of their range.

    ``sign`` is −1 if lower is better. ``deviation`` is the standard deviation, in whole steps.
    """

    def __init__(self, name: str, column: RoundedColumn, sign: int) -> None:
        self.name, self.sign = name, sign
        self.step = exact(finest_digit(column.values, column.gaps))
        numerators, denominator = column.values.numerators, column.values.denominator
        self.values = {
            i: fmpq(x, denominator) for i, x in enumerate(numerators) if i not in column.gaps
        }
        present = self.values.values()
        self.low, self.high = min(present, default=ZERO), max(present, default=ZERO)
        n, squares = len(present), sum((x * x for x in present), ZERO)
        variance = (n * squares - sum(present, ZERO) ** 2) / max(n * (n - 1), 1)
        self.deviation = max(int((4 * variance / self.step**2).floor().isqrt() + 1) // 2, 1)

    def after(self, row: int, steps: int) -> fmpq:
        return min(max(self.values[row] + steps * self.step, self.low), self.high)

    def room(self, row: int, way: int) -> int:
        """The steps that take a row to the high end, or for the way −1 to the low end."""
        distance = self.high - self.values[row] if way > 0 else self.values[row] - self.low
        return int((distance / self.step).ceil())


class Rating:
    """``standings`` has the rows that are judged, and ``left_out`` the others by their reason.

    A published score ``is_exact`` if the formulas give it with no allowance for rounding. It is a
    scale only if they give whole numbers, since nothing else says how a score becomes a level.
    """

    def __init__(self, index: Index, score: str, lower: Collection[str], cuts: Vector) -> None:
        self.index, self.score, self.cuts = index, score, list(map(exact, cuts))
        table, formulas, _ = index
        self.sign = -1 if score in lower else 1
        self.metrics = [
            Metric(name, table.columns[name], -1 if name in lower else 1)
            for name in leaves(formulas, table.columns)
        ]
        self.frozen = Frozen(table, formulas, score, None)
        self.scores, column = self.frozen.scores, table.columns.get(score)
        self._published = self.frozen.published(score) if column else []
        pairs = [
            (p, x)
            for row, (p, x) in enumerate(zip(self._published, self.scores, strict=False))
            if not (isinstance(p, str) or isinstance(x, str) or row in self.frozen.using_held)
        ]
        is_whole = all(end.q == 1 for _, x in pairs for end in x)
        is_scale = bool(column and column.is_scale and is_whole)
        self.is_scale = is_scale and not cuts
        fitting = sum(meet(*pair) for pair in pairs)
        self.is_exact = bool(pairs) and (is_scale or fitting >= EXACT_SHARE * len(pairs))
        self.standings: dict[int, Standing] = {}
        self.left_out: dict[str, list[int]] = {"unpublished": [], "no_score": [], "misfit": []}
        for row in range(table.height):
            if isinstance(found := self._judge(row), str):
                self.left_out[found].append(row)
            else:
                self.standings[row] = found

    def standing(self, score: Interval) -> Standing:
        low, high = score
        first: Level = low.floor() if self.is_scale else low
        last: Level = high.ceil() if self.is_scale else high
        if self.cuts:
            first, last = 1 + bisect_right(self.cuts, low), 1 + bisect_right(self.cuts, high)
        if self.sign > 0:
            return Standing(low, high, first, last)
        return Standing(-high, -low, -last, -first)

    def _judge(self, row: int) -> Standing | str:
        """Where a row stands, or why it is left out."""
        computed, published = self.scores[row], self._published[row] if self._published else None
        if isinstance(published, str):
            return "unpublished"
        if isinstance(computed, str) or row in self.frozen.using_held:
            return "no_score"
        ours = self.standing(computed)
        if published is None:
            return ours
        theirs = self.standing(published)
        if self.is_exact:
            return theirs if meet(published, computed) else "misfit"
        around, loose = (cells[row] for cells in self._loosely)
        if not (meet(around, computed) or meet(around, loose)):
            return "no_score" if isinstance(loose, str) else "misfit"
        if not self.cuts:
            return ours
        if not ours.worst_level <= theirs.best_level <= ours.best_level:
            return "misfit"
        return ours._replace(worst_level=theirs.best_level, best_level=theirs.best_level)

    @cached_property
    def _loosely(self) -> tuple[Cells, Cells]:
        """The published and the computed scores, where every value may have been rounded."""
        frozen = Frozen(self.index.table, self.index.formulas, self.score, self.frozen)
        return frozen.published(self.score), frozen.scores

    @cached_property
    def settings(self) -> dict[int, int]:
        """For each judged row, the first that would have its score if it had its metrics."""
        return self._firsts(self.frozen.particulars)

    @cached_property
    def twins(self) -> dict[int, int]:
        """For each judged row, the first for which every answer is the same."""
        columns = self.index.table.columns
        names = [x for x in (self.score, *(each.name for each in self.metrics)) if x in columns]
        rows = range(self.index.table.height)
        gaps = ([row in columns[name].gaps for row in rows] for name in names)
        return self._firsts([self.settings, *gaps, *(columns[x].values.numerators for x in names)])

    def _firsts(self, keys: Sequence[Sequence[object] | Mapping[int, int]]) -> dict[int, int]:
        first: dict[object, int] = {}
        return {row: first.setdefault(tuple(x[row] for x in keys), row) for row in self.standings}

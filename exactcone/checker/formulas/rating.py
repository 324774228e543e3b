"""A rating: a score, the metrics that it is computed from, and where each row stands."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil, floor, isqrt
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.formulas.expressions import among_in, names_in
from exactcone.checker.formulas.frozen import Frozen
from exactcone.checker.formulas.index import Index
from exactcone.checker.formulas.intervals import GAP, Cell, Interval, ends, meet, point
from exactcone.checker.formulas.table import Published

# The reasons for which a row is not judged.
LEFT_OUT = ("unpublished", "no_score", "misfit")
# With fewer decimals, a certificate's author could choose which comparisons stay open.
_LEAST_PLACES = 9


class Standing(NamedTuple):
    """The worst and the best that a score and its level can be, signed so that more is better."""

    worst: Fraction
    best: Fraction
    worst_level: Fraction | int
    best_level: Fraction | int


class Metric:
    """A column's values, which move by whole steps until they reach an end of their range."""

    def __init__(self, name: str, column: Published, step: Fraction | int, sign: int) -> None:
        self.name, self.step, self.sign = name, step, sign
        exact = {x: Fraction(x, column.denominator) for x in set(column.values) if x is not None}
        self.values = [None if x is None else exact[x] for x in column.values]
        self.low, self.high = (end(exact.values(), default=Fraction(0)) for end in (min, max))
        self.most_steps = ceil((self.high - self.low) / step)
        present = [x for x in column.values if x is not None]
        n, squares = len(present), sum(x * x for x in present)
        variance = Fraction(n * squares - sum(present) ** 2, max(n * (n - 1), 1))
        # The standard deviation, as the nearest whole number of steps.
        self.deviation = max((isqrt(4 * variance // (step * column.denominator) ** 2) + 1) // 2, 1)

    def after(self, row: int, steps: int) -> Fraction:
        own = self.values[row]
        assert own is not None
        return min(max(own + steps * self.step, self.low), self.high)

    def steps_to(self, row: int, value: Fraction | int) -> int:
        own = self.values[row]
        assert own is not None
        steps = ceil((value - own) / self.step) if value > own else (value - own) // self.step
        require(self.after(row, steps) == value, "a value is not reached in steps within its range")
        return steps


class Rating:
    """``standings`` has the rows that are judged, and ``left_out`` the others by their reason."""

    def __init__(self, problem: Any, version: int) -> None:
        index, self.score, lower, steps, cuts, scale, exact, told = read.fields(
            problem, "index", "score", "lower_is_better", "steps", "cuts", "scale", "exact", "rows"
        )
        index = Index(index, version, *read.texts([self.score]))
        self.table, self.source, self.formulas = index.table, index.source, index.ordered
        read.indices([] if told is None else told, self.table.height)
        given = {each.name for each in self.formulas}
        used = set[str]().union(*(names_in(each.expression) for each in self.formulas))
        require(given - used == {self.score}, "the score is not the top of the formulas")
        # Its gaps would be the published ones in one place, and the computed ones in another.
        gates = (among_in(each.expression) - {each.name} for each in self.formulas)
        require(all(map(given.isdisjoint, gates)), "a function is among a computed column's rows")
        names = [name for name in self.table.columns if name in used - given]
        require(names, "the score has no metric")
        require(set(read.texts(lower)) <= {self.score, *names}, "a direction is that of no metric")
        self.sign = -1 if self.score in lower else 1
        steps = read.rationals(steps, len(names))
        require(min(steps) > 0, "a step is not positive")
        self.metrics = [
            Metric(name, self.table.columns[name], step, -1 if name in lower else 1)
            for name, step in zip(names, steps, strict=True)
        ]
        numbers = (x for each in self.metrics for x in (each.step, *set(each.values)) if x)
        self.is_whole = all(x.denominator == 1 for x in numbers)
        self.cuts = read.rationals(cuts)
        self.is_scale, self.is_exact = read.flag(scale), read.flag(exact)
        require(all(a < b for a, b in pairwise(self.cuts)), "the cuts do not rise")
        require(not (self.cuts and self.is_scale), "a scale has cuts")
        self.grid = index.grid
        require(self.grid.places >= _LEAST_PLACES, "irrational values have too few decimals")
        self.frozen = Frozen(self.table, self.formulas, self.grid, None)
        self.scores = self.frozen.cells(self.score)
        self._using_held = self.frozen.using_held(self.score)
        self._standings: dict[Interval, Standing] = {}
        self.standings: dict[int, Standing] = {}
        self.left_out: dict[str, list[int]] = {reason: [] for reason in LEFT_OUT}
        column = self.table.columns.get(self.score)
        for row in range(self.table.height):
            found = self._judge(row, column)
            if isinstance(found, str):
                self.left_out[found].append(row)
            else:
                self.standings[row] = found
        require(self.standings, "no row is judged")

    def standing(self, score: Interval) -> Standing:
        if score not in self._standings:
            low, high = ends(score)
            first, last = (floor(low), ceil(high)) if self.is_scale else (low, high)
            if self.cuts:
                first, last = (1 + bisect_right(self.cuts, end) for end in (low, high))
            found = (low, high, first, last) if self.sign > 0 else (-high, -low, -last, -first)
            self._standings[score] = Standing(*found)
        return self._standings[score]

    def _judge(self, row: int, column: Published | None) -> Standing | str:
        """Where a row stands, or why it is left out."""
        computed = self.scores[row]
        if column and column.values[row] is None:
            return "unpublished"
        if isinstance(computed, str) or row in self._using_held:
            return "no_score"
        ours = self.standing(computed)
        if column is None:
            return ours
        value, half = column.values[row] or 0, column.halves[row]
        published = value, value, column.denominator
        theirs = self.standing(published)
        if self.is_exact:
            return theirs if meet(published, computed) else "misfit"
        around = value - half, value + half, column.denominator
        if not meet(around, computed):
            loose = self._loose_scores[row]
            if isinstance(loose, str):
                return "no_score"
            if not meet(around, loose):
                return "misfit"
        if not self.cuts:
            return ours
        if not ours.worst_level <= theirs.best_level <= ours.best_level:
            return "misfit"
        return ours._replace(worst_level=theirs.best_level, best_level=theirs.best_level)

    @cached_property
    def _loose_scores(self) -> list[Cell]:
        return Frozen(self.table, self.formulas, self.grid, self.frozen).cells(self.score)

    @cached_property
    def settings(self) -> dict[int, int]:
        """For each judged row, the first that would have its score if it had its metrics."""
        return self._firsts(self.frozen.particulars)

    @cached_property
    def twins(self) -> dict[int, int]:
        """For each judged row, the first for which every answer is the same."""
        names = [self.score, *(metric.name for metric in self.metrics)]
        columns = [self.table.columns[name].values for name in names if name in self.table.columns]
        return self._firsts([self.settings, *columns])

    def _firsts(self, keys: Sequence[Any]) -> dict[int, int]:
        first: dict[object, int] = {}
        return {row: first.setdefault(tuple(x[row] for x in keys), row) for row in self.standings}

    def tried(
        self, metric: Metric, trials: Sequence[tuple[int, Fraction | None]]
    ) -> list[Standing | str | None]:
        """Where each row would stand with that value of the metric, or None if its score stays."""
        cells: list[Cell] = [GAP if value is None else point(value) for _, value in trials]
        moved = self.frozen.moved(self.score, [row for row, _ in trials], {metric.name: cells})
        found = map(moved.get, range(len(trials)))
        return [x if x is None or isinstance(x, str) else self.standing(x) for x in found]

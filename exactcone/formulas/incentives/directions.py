"""Which values of each metric the score favours: proofs of a direction, and pairs that show one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

from flint import fmpq

from exactcone.checker.formulas.incentives import MAX_COMBINATIONS
from exactcone.formulas.definition import EITHER
from exactcone.formulas.expression import Constant, nodes
from exactcone.formulas.incentives.rating import Metric, Rating, Standing
from exactcone.formulas.incentives.trends import trends
from exactcone.formulas.incentives.trials import Trials
from exactcone.formulas.intervals import Cell, exact

# The combinations times the nodes of the formulas. More would strain the least work limit.
MOST_WORK = 400_000
# A pair that no row's own value shows is sought in so many rows, among so many values in each.
SCANNED_ROWS, SCANNED_VALUES = 20, 200

Values = Sequence[fmpq | None]


class Pair(NamedTuple):
    """If a row had these ``values``, moving one ``to`` another would surely better its score."""

    row: int
    values: Values
    to: fmpq
    before: fmpq
    after: fmpq


class Line(NamedTuple):
    """A row's scores for lists of values that differ only in one metric, which rises."""

    row: int
    values: Sequence[Values]
    scores: Sequence[Cell]


class Directions:
    """``possible`` has for each metric the signs of the changes that a rise in it may cause in the
    score, where better is positive.
    """

    def __init__(self, rating: Rating) -> None:
        self._rating, metrics = rating, rating.metrics
        trend = trends(rating.frozen, {x.name: (x.low, x.high) for x in metrics})[rating.score]
        self.possible = [{rating.sign * s for s in trend.slopes.get(x.name, ())} for x in metrics]
        self._lines: list[list[Line]] = [[] for _ in metrics]
        self.tried_combinations = EITHER in self.possible and self._try_combinations()

    def _scores(self, row: int, trials: Sequence[Values]) -> list[Cell]:
        changes: dict[str, list[Cell]] = {
            metric.name: ["gap" if x is None else (x, x) for x in column]
            for metric, column in zip(self._rating.metrics, zip(*trials, strict=True), strict=True)
        }
        moved = self._rating.frozen.moved([row] * len(trials), changes)
        return [moved.get(t, self._rating.scores[row]) for t in range(len(trials))]

    def _try_combinations(self) -> bool:
        """If the metrics are whole numbers with few combinations, try all, and with all gaps."""
        rating, metrics = self._rating, self._rating.metrics
        settings = dict.fromkeys(rating.settings.values())
        if any(x.q != 1 for each in metrics for x in (each.step, *each.values.values())):
            return False
        sizes = [int(each.high - each.low) + 2 for each in metrics]
        size = sum(1 for each in rating.index.formulas for _ in nodes(each.expression))
        if prod(sizes) * len(settings) > min(MAX_COMBINATIONS, MOST_WORK // size):
            return False
        options = ([None, *(x.low + n for n in range(int(x.high - x.low) + 1))] for x in metrics)
        trials = list(product(*options))
        for row in settings:
            scores = self._scores(row, trials)
            for j, lines in enumerate(self._lines):
                stride = prod(sizes[j + 1 :])
                for start in (t for t, values in enumerate(trials) if values[j] is None):
                    part = slice(start + stride, start + stride * sizes[j], stride)
                    lines.append(Line(row, trials[part], scores[part]))
        for signs, lines in zip(self.possible, self._lines, strict=True):
            signs.intersection_update(sign for line in lines for sign in self._changes(line))
        return True

    def _steps(self, line: Line) -> Iterator[tuple[tuple[Values, Standing], ...]]:
        """Each two neighbours among the values that have a score."""
        scored = zip(line.values, line.scores, strict=True)
        return pairwise((x, self._rating.standing(y)) for x, y in scored if not isinstance(y, str))

    def _changes(self, line: Line) -> Iterator[int]:
        if "undefined" in line.scores:
            yield from EITHER
        for (_, a), (_, b) in self._steps(line):
            if b.best > a.worst:
                yield 1
            if b.worst < a.best:
                yield -1

    def pair(self, j: int, way: int, trials: Trials) -> Pair | None:
        """A pair in which the j-th metric moves this way, if possible from a row's own values."""
        metric = self._rating.metrics[j]
        if found := self._own_pair(metric, way, trials):
            return found
        for line in self._lines_to_search(j, trials.rows):
            for step in self._steps(line):
                (start, before), (end, after) = step[::way]
                if before.best < after.worst and (to := end[j]) is not None:
                    return Pair(line.row, start, to, before.best, after.worst)
        return None

    def _own(self, row: int) -> list[fmpq | None]:
        return [each.values.get(row) for each in self._rating.metrics]

    def _own_pair(self, metric: Metric, way: int, trials: Trials) -> Pair | None:
        """Of the moves that were tried, the shortest that betters a level, or else the score."""
        rating, found = self._rating, []
        for (row, steps), new in trials.seen.items():
            own = rating.scores[row]
            if way * steps > 0 and isinstance(new, Standing) and not isinstance(own, str):
                before = rating.standing(own).best
                if before < new.worst:
                    found.append((not trials.rises(row, new), way * steps, row, before, new.worst))
        if not found:
            return None
        _, steps, row, before, after = min(found)
        return Pair(row, self._own(row), metric.after(row, way * steps), before, after)

    def _lines_to_search(self, j: int, rows: Sequence[int]) -> Iterator[Line]:
        """Some rows along the whole range, and next to each number in the formulas, where a rule
        may start. Then the combinations that have only such gaps as the judged rows show.
        """
        rating, metric = self._rating, self._rating.metrics[j]
        steps = int(((metric.high - metric.low) / metric.step).floor())
        ladder = {
            metric.low + steps * t // SCANNED_VALUES * metric.step
            for t in range(SCANNED_VALUES + 1)
        }
        inside = (node for each in rating.index.formulas for node in nodes(each.expression))
        for number in {exact(node.value) for node in inside if isinstance(node, Constant)}:
            below = metric.low + ((number - metric.low) / metric.step).floor() * metric.step
            ladder.update(below + n * metric.step for n in (-1, 0, 1))
        values = sorted(x for x in ladder if metric.low <= x <= metric.high)
        for row in rows[:: len(rows) // SCANNED_ROWS + 1]:
            own = self._own(row)
            trials = [[*own[:j], x, *own[j + 1 :]] for x in values]
            yield Line(row, trials, self._scores(row, trials))
        is_full = [each.values.keys() >= rating.standings.keys() for each in rating.metrics]
        for line in sorted(self._lines[j], key=lambda line: line.values[0].count(None)):
            if not any(x is None and full for x, full in zip(line.values[0], is_full, strict=True)):
                yield line

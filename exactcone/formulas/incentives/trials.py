"""What becomes of each row when one metric moves, and the nearest values that change its level."""

from collections.abc import Callable, Iterable, Sequence

from flint import fmpq

from exactcone.exact.run import Run
from exactcone.formulas.incentives.rating import Level, Metric, Rating, Standing
from exactcone.formulas.intervals import Cell, Lack

# Without a proven direction, so many evenly spaced values are tried on the way to each end of the
# range. That is every value of a scale.
PROBES = 12

# A new standing, a lack of a score, or None if the score surely stays.
Outcome = Standing | Lack | None


class Trials:
    """One metric in those judged ``rows`` that have it, but for rows with an earlier twin.

    ``seen`` has the outcome of each row and number of steps that was tried.
    """

    def __init__(self, rating: Rating, metric: Metric, run: Run, *, is_monotone: bool) -> None:
        self._rating, self._metric, self._run, self._is_monotone = rating, metric, run, is_monotone
        self.rows = [row for row in dict.fromkeys(rating.twins.values()) if row in metric.values]
        self.seen: dict[tuple[int, int], Outcome] = {}

    def _outcomes(self, rows: Sequence[int], cells: Sequence[Cell]) -> list[Outcome]:
        self._run.tick()
        moved = self._rating.frozen.moved(rows, {self._metric.name: cells})
        found = map(moved.get, range(len(rows)))
        return [x if x is None or isinstance(x, str) else self._rating.standing(x) for x in found]

    def after(self, moves: Iterable[tuple[int, int]]) -> dict[int, Outcome]:
        """The outcome for each row, once it has moved by its number of steps."""
        moves = list(moves)
        if new := [move for move in moves if move not in self.seen]:
            cells: list[Cell] = [(self._metric.after(*move),) * 2 for move in new]
            self.seen.update(zip(new, self._outcomes([row for row, _ in new], cells), strict=True))
        return {move[0]: self.seen[move] for move in moves}

    def without(self) -> dict[int, Outcome]:
        return dict(
            zip(self.rows, self._outcomes(self.rows, ["gap"] * len(self.rows)), strict=True)
        )

    def rises(self, row: int, new: Outcome) -> bool:
        """Whether the row surely reaches a better level."""
        return isinstance(new, Standing) and new.worst_level > self._level(row)

    def may_rise(self, row: int, new: Outcome) -> bool:
        if isinstance(new, Standing):
            return bool(new.best_level > self._rating.standings[row].worst_level)
        return new == "undefined"

    def _may_lose(self, row: int, new: Outcome) -> bool:
        return new.worst_level < self._level(row) if isinstance(new, Standing) else new is not None

    def _level(self, row: int) -> Level:
        return self._rating.standings[row].best_level

    def least(self, row: int, new: Outcome) -> fmpq | None:
        """The worst that the new score can be, where the old one counts at its best."""
        if isinstance(new, Standing):
            return new.worst
        return self._rating.standings[row].best if new is None else None

    def needs(self) -> dict[int, fmpq]:
        """The nearest value that was found to reach a better level, where there is one."""
        better, found = self._metric.sign, dict[int, int]()
        for way in -better, better:
            for row, steps in self._first(way, self.rises).items():
                if steps <= abs(found.get(row, steps)):
                    found[row] = way * steps
        return {row: self._metric.after(row, steps) for row, steps in found.items()}

    def may_fall_to(self) -> dict[int, fmpq]:
        """The last value before one that may cost the level, or else the worst of the range."""
        metric, worse = self._metric, -self._metric.sign
        losing = self._first(worse, self._may_lose)
        steps = {
            row: losing[row] - 1 if row in losing else metric.room(row, worse) for row in self.rows
        }
        return {row: metric.after(row, worse * each) for row, each in steps.items()}

    def _first(self, way: int, test: Callable[[int, Outcome], bool]) -> dict[int, int]:
        """For each row, a number of steps that passes a test while one step fewer does not.

        All rows are tried together: one step, then the end of the range, and then by bisection.
        """
        room = {row: steps for row in self.rows if (steps := self._metric.room(row, way))}
        failing, passing = dict.fromkeys(room, 0), dict[int, int]()

        def probe(steps: dict[int, int]) -> None:
            for row, new in self.after((row, way * n) for row, n in steps.items()).items():
                (passing if test(row, new) else failing)[row] = steps[row]

        probe(dict.fromkeys(room, 1))
        ends = self.after((row, way * n) for row, n in room.items() if row not in passing)
        # Where the end has no score, it does not tell what lies before it.
        unclear = [x for x, new in ends.items() if isinstance(new, str) or not self._is_monotone]
        for part in range(1, PROBES):
            probe({row: -(-room[row] * part // PROBES) for row in unclear if row not in passing})
        probe({row: room[row] for row in ends if row not in passing})
        while apart := [row for row, steps in passing.items() if steps - failing[row] > 1]:
            probe({row: (failing[row] + passing[row]) // 2 for row in apart})
        return passing

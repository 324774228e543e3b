"""What the words and the pictures of a rating both need: its levels, and how near each row is."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

from exactcone.documents.notation import amount, figure, name
from exactcone.results.incentives import Incentives, RowIncentives
from exactcone.results.result import fractions

# A level is near if one metric alone changes it by moving this share of its standard deviation,
# or by one step. The words for it are in ``NEAR_WORDS``.
NEAR = Fraction(1, 4)
NEAR_WORDS = "a quarter of its standard deviation, or one step if that is more"


class RatingView:
    """``rows`` has every judged row, even if only some were asked about."""

    def __init__(self, result: Incentives) -> None:
        self.result, self.rows, self.score = result, result._judged, name(result.score)
        self.problem = result.certificate["problem"]
        self._words = {x["name"]: x.get("levels") or () for x in self.problem["index"]["columns"]}
        self.has_levels = bool(result.cuts or self.problem["scale"])
        self.goal = "a better level" if self.has_levels else "a better score"

    def sign(self, column: str) -> int:
        return -1 if column in self.result.lower_is_better else 1

    def value(self, column: str, x: Fraction | int | None) -> str:
        """A declared level as its word. A metric is exact, and a score may be rounded."""
        words = self._words.get(column, ())
        if x is not None and x.denominator == 1 and 1 <= x <= len(words):
            return str(words[int(x) - 1])
        return "" if x is None else (figure if column == self.result.score else amount)(x)

    def move(self, column: str, start: Fraction | None, end: Fraction | None) -> str:
        return f"from {self.value(column, start)} to {self.value(column, end)}"

    def level(self, level: int) -> str:
        """The scores that make up a level."""
        if not self.result.cuts:
            return self.value(self.result.score, level)
        start, end = ["", *map(amount, self.result.cuts), ""][level - 1 : level + 1]
        if start and end:
            return f"{start} to below {end}"
        return f"{start} or more" if start else f"below {end}"

    def distance(self, row: RowIncentives, metric: str, to: Fraction | None) -> Fraction | None:
        """In standard deviations."""
        own = row.values[metric]
        return None if to is None or own is None else abs(to - own) / self.result.deviations[metric]

    def cheapest(self, row: RowIncentives) -> tuple[Fraction, str] | None:
        """The row's shortest way to a better level, with its metric."""
        ways = ((self.distance(row, x, to), x) for x, to in row.needs.items() if to is not None)
        return min(((far, x) for far, x in ways if far), key=lambda way: way[0], default=None)

    @cached_property
    def reach(self) -> dict[str, Fraction]:
        """By metric, the longest move that counts as near."""
        return {
            x: max(NEAR * each, self.result.steps[x]) for x, each in self.result.deviations.items()
        }

    def is_near_better(self, row: RowIncentives) -> bool:
        return any(
            to is not None and abs(to - (row.values[x] or 0)) <= self.reach[x]
            for x, to in row.needs.items()
        )

    def is_near_worse(self, row: RowIncentives) -> bool:
        """Whether the step after its last free one is near, and within the column's range."""
        return any(
            to is not None
            and to != self._worst[x]
            and abs(to - (row.values[x] or 0)) + self.result.steps[x] <= self.reach[x]
            for x, to in row.may_fall_to.items()
        )

    @cached_property
    def _worst(self) -> dict[str, Fraction]:
        worst = {}
        for column in self.problem["index"]["columns"]:
            values = fractions([*filter(None, set(column["values"]))] or ["0"])
            worst[column["name"]] = min(values) if self.sign(column["name"]) > 0 else max(values)
        return worst

    @cached_property
    def by_pay(self) -> list[str]:
        """The metrics, those first that pay most. On a scale the median gain is too coarse."""
        result, is_scale = self.result, self.problem["scale"]
        return sorted(
            result.metrics, key=lambda x: (-is_scale * result.lifted[x], -(result.gains[x] or 0))
        )

"""The range of each row's position, and what was varied."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactcone.results.formulas.index import CheckedIndex, TestedFormula
from exactcone.results.formulas.weighted_sum import TestedSum
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.parts import Part
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result
from exactcone.scores.positions.inputs import Inputs
from exactcone.scores.positions.top_formula import TopFormula


@dataclass(frozen=True)
class Range(Part):
    """A row, by index among the rows used and by name, with its ``position`` in its ``group``.

    The weights give it the positions ``best`` and ``worst``. No allowed weights pass the bounds.
    If it was asked for, ``without`` has by metric the position when that metric's weight is zero.
    """

    row: int
    name: str
    group: str | None
    position: int
    best: int
    worst: int
    best_bound: int
    worst_bound: int
    best_weights: Fractions
    worst_weights: Fractions
    without: dict[str, int] | None = field(default=None, hash=False)

    @property
    def exact(self) -> bool:
        """Whether both bounds are attained."""
        return (self.best, self.worst) == (self.best_bound, self.worst_bound)


@dataclass(frozen=True)
class Unranked(Part):
    """A row that was left out, with its ``position`` in its group by the published score."""

    name: str
    group: str | None
    position: int


@dataclass(frozen=True, repr=False)
class Ranges(Result):
    """The attributes that ``Positions`` describes."""

    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    weights: Fractions
    vary: Fraction | Literal["any"]
    exact: bool
    rows: tuple[Range, ...]
    by: str | None
    score_column: str | None
    formula: TestedSum | None
    formulas: tuple[TestedFormula, ...]
    logarithm_digits: int | None
    held: int
    left_out: tuple[Unranked, ...]
    input: Reading
    _scored: ScoredMetrics = field(compare=False, metadata=UNLISTED)
    _top: TopFormula | None = field(compare=False, metadata=UNLISTED)
    _index: CheckedIndex | None = field(compare=False, metadata=UNLISTED)
    _uncertain: tuple[str, ...] | None = field(default=None, compare=False, metadata=UNLISTED)


def uncertain_inputs(found: Ranges) -> tuple[str, ...]:
    """The inputs that are ranges in some rows. A certificate does not list them, so they are
    computed for a result that was loaded from one.
    """
    if found._uncertain is not None or not (found._index and found._top):
        return found._uncertain or ()
    inputs = Inputs(found._index.table, found._index.formulas, found._top, "pairwise")
    return tuple(inputs.uncertain(found.certificate["problem"]["top"]["rows"]))

"""The score that an audit's claims are about."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from exactcone.documents.notation import amount, figure
from exactcone.exact.evidence import Json
from exactcone.formulas.expression import WeightedSum
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Fractions, fraction_rows, fractions
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.shapes import AuditProblem

if TYPE_CHECKING:
    from exactcone.results.formulas.index import CheckedIndex, TestedFormula


@dataclass(frozen=True)
class Audited:
    """``values`` holds each claim as it was read, by key. ``brief`` asks for a first screen.

    The ``objective`` is what the audit's verdict is about.
    """

    scored: ScoredMetrics
    problem: AuditProblem
    version: int
    claims: Json
    values: Json = field(default_factory=dict)
    brief: bool = False
    index: CheckedIndex | None = None
    objective: str = "both"

    @cached_property
    def weights(self) -> tuple[Fractions, ...]:
        return fraction_rows(self.problem["score"].get("weights", []))

    @cached_property
    def _sums(self) -> list[WeightedSum]:
        return [WeightedSum.of(self.scored.names, weights) for weights in self.weights]

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.problem["score"].get("columns", ()))

    @cached_property
    def score_names(self) -> tuple[str, ...]:
        """The published columns as the table names them."""
        return tuple(ScoreName.recorded(title).column for title in self.columns)

    def score_name(self, title: str) -> ScoreName:
        """A score's name and direction. Its values times the sign are those that were published."""
        return ScoreName.recorded(title) if self.columns else ScoreName(title)

    @cached_property
    def score_tests(self) -> list[TestedFormula]:
        """The index's formulas for the published columns, unless no row could test them."""
        tests = self.index.tests if self.index else ()
        return [test for test in tests if test.column in self.score_names and test.tested]

    @property
    def untested_scores(self) -> list[str]:
        """The published columns that no formula of the index was tested against."""
        tested = {test.column for test in self.score_tests}
        return [column for column in self.score_names if column not in tested]

    @cached_property
    def titles(self) -> list[str]:
        if promise := self.problem.get("promise"):
            return promise["scores"]
        return list(self.columns or self.scored.score_titles(len(self.weights)))

    @cached_property
    def tolerance(self) -> dict[str, Fraction] | None:
        return self.scored.by_metric(self.problem["tolerance"])

    @property
    def beyond(self) -> str:
        """The words that must follow "falls" wherever a tolerance weakens improvement."""
        return " by more than its tolerance" if self.tolerance else ""

    @property
    def within(self) -> str:
        """The same for "improvement" itself."""
        return " within the tolerance" if self.tolerance else ""

    @property
    def pair(self) -> str:
        """What an ordered pair of rows is called."""
        return "move" if self.scored.kind.one_way else "ordered pair"

    def amount(self, x: Fraction) -> str:
        return figure(x) if self.brief else amount(x)

    def scores(self, point: Sequence[Fraction | None], row: int | None) -> Fractions:
        """The scores at a point of the domain, which on a table is this row."""
        if self.columns and row is not None:
            return fractions(self.problem["score"]["values"][row])
        return tuple(total.at(self.scored.as_scored(point)) for total in self._sums)

"""The score that an audit's claims are about."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactcone.exact.evidence import Json
from exactcone.exact.vectors import inner
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Fractions, fraction_rows, fractions
from exactcone.scores.shapes import AuditProblem


@dataclass(frozen=True)
class Audited:
    """``most`` cuts the table of a counterexample to the lines that matter most."""

    scored: ScoredMetrics
    problem: AuditProblem
    claims: Json
    most: int | None = None

    @cached_property
    def weights(self) -> tuple[Fractions, ...]:
        return fraction_rows(self.problem["score"].get("weights", []))

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.problem["score"].get("columns", ()))

    @cached_property
    def titles(self) -> list[str]:
        return list(self.columns or self.scored.score_titles(len(self.weights)))

    @cached_property
    def tolerance(self) -> dict[str, Fraction] | None:
        return self.scored.by_metric(self.problem["tolerance"])

    @property
    def beyond(self) -> str:
        """The words that must follow "falls" wherever a tolerance weakens improvement."""
        return " by more than its tolerance" if self.tolerance else ""

    def scores(self, point: Fractions, row: int | None) -> Fractions:
        """The scores at a point of the domain, which on a table is this row."""
        if self.columns and row is not None:
            return fractions(self.problem["score"]["values"][row])
        return tuple(Fraction(inner(weights, point)) for weights in self.weights)

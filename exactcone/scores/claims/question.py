"""What an audit is asked, which every claim starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from exactcone.exact.numbers import Number, Vector
from exactcone.formulas.index import ScoredIndex
from exactcone.scores.domains.domain import Domain, Ruling, Score
from exactcone.scores.shapes import VerdictClaim


@dataclass(frozen=True)
class Question:
    """``columns`` names a published score. With gaps, weights become unnamed columns too.

    ``mend`` asks for a repair. A published column is tested against ``stated_weights``, which are
    in the user's signs. ``half_units`` has by name the rounding of the columns for which it is
    known. ``index`` has the formulas around a published score. ``share`` is what a saved design
    promised to explain. ``found`` holds the claims drafted so far, by key.
    """

    score: Score
    columns: tuple[str, ...]
    objective: str = "both"
    tolerance: Vector | None = None
    mend: bool = True
    min_shared: int | None = None
    stated_weights: Vector | None = None
    half_units: Mapping[str, Number] = field(default_factory=dict)
    index: ScoredIndex | None = None
    share: Number | None = None
    found: dict[str, Any] = field(default_factory=dict)

    @property
    def domain(self) -> Domain:
        return self.score.domain

    @property
    def mendable(self) -> bool:
        """Within a tolerance, the ball's falls are irrational and no certificate bounds them."""
        inexact_ball = self.tolerance and self.domain.kind.is_round
        return (
            self.mend
            and "improvement" in self.found
            and not (inexact_ball or self.domain.incomplete)
        )

    def holds(self, key: str) -> bool:
        return key in self.found and self.found[key]["verdict"] == "holds"

    def verdict(self, ruling: Ruling) -> VerdictClaim:
        move = ruling.counterexample
        example = self.domain.claimed_move(move) if move else None
        return {"verdict": ruling.status, "counterexample": example}

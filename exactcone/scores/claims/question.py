"""What an audit is asked, which every claim starts from."""

from dataclasses import dataclass, field
from typing import Any

from exactcone.exact.numbers import Vector
from exactcone.scores.domains.domain import Domain, Ruling, Score
from exactcone.scores.shapes import VerdictClaim


@dataclass(frozen=True)
class Question:
    """``mend`` asks for a repair. ``found`` holds the claims drafted so far, by key."""

    score: Score
    objective: str
    tolerance: Vector | None
    mend: bool
    found: dict[str, Any] = field(default_factory=dict)

    @property
    def domain(self) -> Domain:
        return self.score.domain

    @property
    def mendable(self) -> bool:
        """Within a tolerance, the ball's falls are irrational and no certificate bounds them."""
        inexact_ball = self.tolerance and self.domain.kind.is_round
        return self.mend and "improvement" in self.found and not inexact_ball

    def holds(self, key: str) -> bool:
        return key in self.found and self.found[key]["verdict"] == "holds"

    def verdict(self, ruling: Ruling) -> VerdictClaim:
        example = self.domain.claimed_move(ruling.counterexample)
        return {"verdict": ruling.status, "counterexample": example}

"""Promises that no selection of the allowed metrics can keep."""

from typing import Any

from exactcone.exact.numbers import Number, Vector, show, show_all
from exactcone.scores.claims.improvement import worst_falls
from exactcone.scores.domains.domain import Domain
from exactcone.scores.shapes import ClaimDraft, ImpossibleClaim


class Impossible(Exception):
    """The ``evidence`` shows it. For improvement or a share, it is about the ``lost`` metric."""

    def __init__(self, evidence: Any, lost: int | None = None) -> None:
        super().__init__(evidence, lost)
        self.evidence, self.lost = evidence, lost

    def draft(
        self, objective: str, restriction: str, tolerance: Vector | None, share: Number | None
    ) -> ClaimDraft[ImpossibleClaim, Any]:
        claim: ImpossibleClaim = {
            "objective": objective,
            "restriction": restriction,
            "tolerance": show_all(tolerance) if tolerance else None,
            "explain": None if share is None else show(share),
            "lost": self.lost,
        }
        return ClaimDraft(claim, self.evidence)


def allowed_metrics(domain: Domain) -> list[int]:
    """The largest selection that obeys the constraints, without metrics that cannot help."""
    constraints = domain.constraints
    return sorted({*constraints.required, *constraints.optional(domain.varying)})


def require_improvement(domain: Domain, tolerance: Vector | None) -> None:
    """Raise ``Impossible`` unless all the allowed metrics together keep improvement."""
    if not domain.constraints.forbidden:
        return
    falls = worst_falls(domain.selection(allowed_metrics(domain)), tolerance)
    for j, fall in enumerate(falls):
        if fall.violation:
            raise Impossible(fall.violation.evidence, j)

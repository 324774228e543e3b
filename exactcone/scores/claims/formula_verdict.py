"""What follows from the claim that a published score is, or is not, a weighted sum."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactcone.checker.core.reading import rationals
from exactcone.formulas.policy import few

if TYPE_CHECKING:
    from exactcone.scores.claims.formula import FormulaClaim


def is_untested(source: str, rows: int, metrics: int) -> bool:
    """Whether the formula has as many free numbers as there are rows to meet."""
    return source == "recovered" and rows <= metrics + 1


def are_few(listed: int, count: int, rows: int) -> bool:
    """Whether the misfits are all listed, and few enough to be rows to look at."""
    return 0 < listed == count <= few(rows)


def verdict_of(claim: FormulaClaim, rows: int) -> str:
    whole = claim["whole"]
    if whole["fits"]:
        return "undecided" if is_untested(claim["source"], rows, len(whole["weights"])) else "holds"
    closest, allowance = rationals([claim["closest"] or "0", whole["allowance"]])
    return "fails" if whole["misfits"] or closest > allowance else "undecided"

"""Whether the audited score is a selection, monotone, and linear."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Bullets,
    Section,
)
from exactcone.results.claims.audited import Audited

if TYPE_CHECKING:
    from exactcone.scores.claims.restrictions import RestrictionsClaim


def read_claim(claim: RestrictionsClaim, evidence: Any, audited: Audited) -> dict[str, bool]:
    return {restriction: bool(is_met) for restriction, is_met in claim.items()}


def tell(restrictions: dict[str, bool], audited: Audited) -> Iterator[Section]:
    if audited.brief and audited.scored.kind.compares_rows:
        return
    met = [restriction for restriction, is_met in restrictions.items() if is_met]
    unmet = [restriction for restriction in restrictions if restriction not in met]
    words = f"Restrictions met: {', '.join(met) or 'none'}. Not met: {', '.join(unmet) or 'none'}."
    yield Section("properties", "Other properties", [Bullets([words])])

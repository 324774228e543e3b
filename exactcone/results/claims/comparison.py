"""The smallest selection with improvement, for comparison with the audited score."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactcone.documents.blocks import (
    Bullets,
    Section,
)
from exactcone.documents.notation import between, names
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.repair import Selection
from exactcone.results.design import selected
from exactcone.scores.shapes import DesignClaim


def read_claim(claim: DesignClaim, evidence: Any, audited: Audited) -> Selection:
    return Selection.of(selected(claim, audited.scored), claim["lower_bound"])


def tell(design: Selection, audited: Audited) -> Iterator[Section]:
    repair, every = audited.values["repair"], len(audited.scored.names)
    if audited.brief and repair and repair.lower_bound == every:
        return
    size = between(design.lower_bound, design.k)
    example = f": {names(design.metrics)}" if design.metrics else ""
    found = "" if design.minimal else f"; one with {design.k} is"
    words = f"The smallest selection of metrics with improvement{audited.within} has size "
    words += f"{size}{found}{example}."
    yield Section("mending", "For comparison", [Bullets([words])])

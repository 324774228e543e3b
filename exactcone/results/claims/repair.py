"""The metrics to add to a score so that improvement holds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from exactcone.documents.blocks import (
    Bullets,
    Paragraph,
    Section,
)
from exactcone.documents.notation import counted, names
from exactcone.results.claims.audited import Audited
from exactcone.results.parts import Part

if TYPE_CHECKING:
    from exactcone.scores.claims.repair import RepairClaim


@dataclass(frozen=True)
class Selection(Part):
    """Some metrics that do a job, and how many it takes at least."""

    metrics: tuple[str, ...]
    k: int
    lower_bound: int
    minimal: bool

    @classmethod
    def of(cls, metrics: tuple[str, ...], lower_bound: int) -> Selection:
        return cls(metrics, len(metrics), lower_bound, lower_bound == len(metrics))


def read_claim(claim: RepairClaim, evidence: Any, audited: Audited) -> Selection:
    return Selection.of(
        tuple(audited.scored.names[j] for j in claim["added"]), claim["lower_bound"]
    )


def tell(repair: Selection, audited: Audited) -> Iterator[Section]:
    if repair.minimal and repair.k == len(audited.scored.names):
        words = f"To get improvement{audited.within} by adding metrics, all of them must be added."
        yield Section("example", "", [Paragraph(words)])
        return
    fewest = "No fewer would do." if repair.minimal else f"It takes at least {repair.lower_bound}."
    total = counted(len(audited.titles) + repair.k, "score")
    words = (
        f"Add {counted(repair.k, 'metric')} to the score and improvement holds{audited.within}, "
        f"with {total} in all: {names(repair.metrics)}. {fewest}"
    )
    yield Section("mending", "How to mend it", [Bullets([words])])

"""The result of auditing a score, and the table of its claims."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.documents.blocks import (
    Block,
    Lines,
    Paragraph,
    Section,
    arranged,
    joined,
)
from exactcone.documents.notation import names
from exactcone.exact.evidence import Json
from exactcone.results.claims import (
    comparison,
    improvement,
    monotone,
    optimality,
    repair,
    restrictions,
    vacuity,
)
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.improvement import Improvement
from exactcone.results.claims.optimality import Optimality
from exactcone.results.claims.promises import Promise
from exactcone.results.claims.repair import Selection
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result


class Told(NamedTuple):
    """The attribute of ``Audit`` that holds a claim, how to read it, and its words."""

    attribute: str
    read: Callable[[Any, Any, Audited], Any]
    tell: Callable[[Any, Audited], Iterable[Section]]


CLAIMS = {
    "improvement": Told("improvement", improvement.read_claim, improvement.tell),
    "optimality": Told("optimality", optimality.read_claim, optimality.tell),
    "monotone": Told("monotonicity", monotone.read_claim, monotone.tell),
    "restrictions": Told("restrictions", restrictions.read_claim, restrictions.tell),
    "vacuous": Told("vacuous", vacuity.read_claim, vacuity.tell),
    "repair": Told("repair", repair.read_claim, repair.tell),
    "design": Told("design", comparison.read_claim, comparison.tell),
}
# The order in which sections are shown.
TOPICS = (
    "verdicts", "scope", "score", "improvement", "optimality", "falls", "best", "mending",
    "properties", "monotonicity",
)  # fmt: skip


@dataclass(frozen=True, repr=False)
class Audit(Result):
    """The verdicts on a score. ``repair`` lists metrics to add; ``design`` starts afresh."""

    domain: str
    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    k: int
    weights: tuple[Fractions, ...] | None
    score_columns: tuple[str, ...] | None
    tolerance: dict[str, Fraction] | None
    improvement: Improvement | None
    optimality: Optimality | None
    monotonicity: Promise
    restrictions: dict[str, bool]
    vacuous: tuple[str, ...]
    repair: Selection | None
    design: Selection | None
    input: Reading
    _audited: Audited = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Audit:
        scored, claims = ScoredMetrics(certificate), certificate["claims"]
        audited = Audited(scored, certificate["problem"], claims)
        found: Json = {
            told.attribute: None
            if claims.get(key) is None
            else told.read(claims[key], certificate["evidence"][key], audited)
            for key, told in CLAIMS.items()
        }
        return cls(
            domain=scored.kind.name,
            metrics=scored.names,
            lower_is_better=scored.lower,
            k=len(audited.titles),
            weights=None if audited.columns else audited.weights,
            score_columns=audited.columns or None,
            tolerance=audited.tolerance,
            input=scored.reading,
            _audited=audited,
            certificate=certificate,
            **found,
            **extra,
        )

    @property
    def verdict(self) -> str:
        """``fails`` if an audited objective does, else ``undecided`` if one is, else ``holds``."""
        verdicts = {promise.verdict for promise in (self.improvement, self.optimality) if promise}
        return next(
            (v for v in ("fails", "undecided") if v in verdicts),
            "holds" if verdicts else "undecided",
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def _blocks(self) -> list[Block]:
        return [*joined(sections_of(self)), *self._audited.scored.input_blocks()]


def sections_of(audit: Audit, most: int | None = None) -> list[Section]:
    """All that is said. Tables of over ``most`` lines keep those that matter most."""
    audited = replace(audit._audited, most=most)
    score: Block = Paragraph(f"{names(audited.titles)}, as published in the table.")
    if not audited.columns:
        score = Lines(audited.scored.score_lines(audited.weights, audited.titles) or ["(no rows)"])
    found = [
        Section("scope", "", [Paragraph(audited.scored.scope())]),
        Section("score", "The score", [score]),
    ]
    for told in CLAIMS.values():
        if (value := getattr(audit, told.attribute)) is not None:
            found += told.tell(value, audited)
    return arranged(found, TOPICS)

"""The result of designing a score."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactcone.documents.blocks import Block
from exactcone.exact.evidence import Json
from exactcone.results import design_text
from exactcone.results.metrics import Reading, Relation, ScoredMetrics
from exactcone.results.result import UNLISTED, Fractions, Result, fraction_rows, fractions


@dataclass(frozen=True, repr=False)
class Design(Result):
    """A score with ``k`` rows of ``weights``, which apply to the values as the user wrote them.

    ``multipliers`` has for each metric the nonnegative b with which its change (negated if lower
    is better) is Σ b·Δscore: exactly, or up to its ``max_drop``.
    """

    domain: str
    metrics: tuple[str, ...]
    lower_is_better: tuple[str, ...]
    objective: str
    restriction: str
    dimension: int
    k: int
    lower_bound: int
    minimal: bool
    weights: tuple[Fractions, ...]
    selected: tuple[str, ...] | None
    tolerance: dict[str, Fraction] | None
    max_drop: dict[str, Fraction] | None
    vacuous: tuple[str, ...]
    relations: tuple[Relation, ...]
    multipliers: tuple[Fractions, ...] | None
    input: Reading
    _scored: ScoredMetrics = field(compare=False, metadata=UNLISTED)

    @classmethod
    def of(
        cls, certificate: Json, position: int = 0, scored: ScoredMetrics | None = None, **extra: Any
    ) -> Design:
        scored = scored or ScoredMetrics(certificate)
        claim = certificate["claims"]["designs"][position]
        evidence = certificate["evidence"]["designs"][position]["improvement"]
        weights = fraction_rows(claim["weights"])
        tolerance, falls = (
            claim[key] and dict(zip(scored.names, fractions(claim[key]), strict=True))
            for key in ("tolerance", "max_drop")
        )
        explained = evidence is not None and scored.domain != "finite"
        return cls(
            domain=scored.domain,
            metrics=scored.names,
            lower_is_better=scored.lower,
            objective=claim["objective"],
            restriction=claim["restriction"],
            dimension=certificate["claims"]["dimension"],
            k=len(weights),
            lower_bound=claim["lower_bound"],
            minimal=claim["lower_bound"] == len(weights),
            weights=weights,
            selected=selected(claim, scored) if claim["restriction"] == "selection" else None,
            tolerance=tolerance,
            max_drop=falls,
            vacuous=tuple(claim["vacuous"]),
            relations=scored.relations,
            multipliers=scored.multipliers(weights, evidence) if explained else None,
            input=scored.reading,
            _scored=scored,
            certificate=certificate,
            **extra,
        )

    def _blocks(self) -> list[Block]:
        return design_text.one(self, self._scored)


def selected(claim: Json, scored: ScoredMetrics) -> tuple[str, ...]:
    rows = (zip(scored.names, fractions(row), strict=True) for row in claim["weights"])
    return tuple(metric for row in rows for metric, weight in row if weight)


@dataclass(frozen=True, repr=False)
class Designs(Result):
    """Several designs with one certificate. It can be indexed and iterated like ``designs``."""

    designs: tuple[Design, ...]

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Designs:
        scored, count = ScoredMetrics(certificate), len(certificate["claims"]["designs"])
        designs = tuple(Design.of(certificate, t, scored) for t in range(count))
        return cls(designs, certificate=certificate, **extra)

    def __len__(self) -> int:
        return len(self.designs)

    def __getitem__(self, position: int) -> Design:
        return self.designs[position]

    def __iter__(self) -> Iterator[Design]:
        return iter(self.designs)

    def _blocks(self) -> list[Block]:
        return design_text.several(self.designs, self.designs[0]._scored)

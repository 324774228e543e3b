"""What a design holds, for the files that put it into words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from exactcone.results.metrics import Relation, ScoredMetrics
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result
from exactcone.results.validation import Validation
from exactcone.scores.shapes import DesignEvidence

if TYPE_CHECKING:
    from exactcone.scores.design.explaining import ExplainingEvidence


@dataclass(frozen=True, repr=False)
class DesignFields(Result):
    """The attributes that ``Design`` describes."""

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
    _evidence: DesignEvidence | ExplainingEvidence = field(compare=False, metadata=UNLISTED)
    explain: Fraction | None = None
    explained: dict[str, Fraction] | None = None
    score_names: tuple[str, ...] = ()
    measure: str | None = None
    attained: Fraction | None = None
    bound: Fraction | None = None
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    pillars: dict[str, tuple[str, ...]] | None = None
    fills: dict[str, Fraction] | None = None
    by: str | None = None
    period: str | None = None
    validation: Validation | None = None
    negative_weights: bool = False
    nonnegative_bound: int | None = None
    _neighbours: Sequence[DesignFields] = field(default=(), compare=False, metadata=UNLISTED)

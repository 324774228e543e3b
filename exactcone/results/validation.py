"""The estimate of how a design does on new rows, and its words."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from exactcone.results.parts import Part


@dataclass(frozen=True)
class Validation(Part):
    """An estimate from making the design anew without each fold. It is no part of the proof.

    Attributes:
        folds: Into how many parts the rows were split.
        explained: By metric, the share that is explained on the rows left out, if the design
            promises a share.
        worst_falls: By metric, its largest fall among the ``pairs``.
        chosen: By metric, in how many folds it was selected. For sums, in how many it shared a
            score with the same metrics as in the design.
        pairs: The ordered pairs with a row in the fold in which no score falls, over all folds.
        violations: In how many of them a metric falls by more than the fold's design allows, unless
            the design promises a share.
    """

    folds: int
    explained: dict[str, Fraction] | None
    worst_falls: dict[str, Fraction]
    chosen: dict[str, int]
    pairs: int
    violations: int | None

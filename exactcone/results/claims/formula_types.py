"""A formula, how well it fits, and the rows that miss it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactcone.documents.notation import counted, name
from exactcone.formulas.expression import WeightedSum
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.parts import Part
from exactcone.results.result import UNLISTED, Fractions, fractions
from exactcone.results.tables import Grid, Tabular
from exactcone.scores.claims.formula_verdict import are_few, is_untested

if TYPE_CHECKING:
    from exactcone.exact.shapes import Texts


@dataclass(frozen=True)
class Misfit(Part):
    """A row, by index among the rows used and by name, with its two scores."""

    row: int
    name: str
    published: Fraction
    computed: Fraction


@dataclass(frozen=True)
class FormulaFit(Part):
    """A formula on so many ``rows``, of which ``misfit_count`` miss it by more than rounding
    explains. That ``allowance`` is a complete row's. ``misfits`` lists rows, the worst first.

    A ``standout`` is within the allowance, but nearly all other rows need none for the metrics.
    """

    source: str
    weights: Fractions
    constant: Fraction
    allowance: Fraction
    worst_miss: Fraction
    fits: bool
    misfits: tuple[Misfit, ...]
    misfit_count: int
    rows: int
    standout: Misfit | None

    @property
    def has_slips(self) -> bool:
        """Whether the misfits are few enough to be rows to look at."""
        return are_few(len(self.misfits), self.misfit_count, self.rows)

    @property
    def is_followed(self) -> bool:
        """Whether the rows bear the formula out, but for any slips."""
        return (self.fits or self.has_slips) and not self.is_untested

    @property
    def is_untested(self) -> bool:
        """Whether it has as many free numbers as there are rows to meet."""
        return is_untested(self.source, self.rows, len(self.weights))


@dataclass(frozen=True)
class FormulaPart(FormulaFit):
    """Part of a table. Where it is exactly the rows with some ``values`` of the ``column`` of
    groups or periods, these are given.
    """

    column: str | None
    values: tuple[str, ...]
    members: Sequence[int] = field(metadata=UNLISTED, repr=False)


@dataclass(frozen=True)
class Formula(FormulaFit, Tabular):
    """One formula on the whole table, in the user's signs.

    Every weighted sum misses some row by at least ``closest``. ``parts`` divide a table that
    follows other formulas than this. The ``dependent`` metric is nearly a sum of the others.
    ``half_units`` has the rounding of the score and then of each metric.
    """

    closest: Fraction | None
    parts: tuple[FormulaPart, ...]
    dependent: str | None
    half_units: Fractions
    verdict: str
    column: PublishedColumn = field(metadata=UNLISTED, repr=False, compare=False)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Why the recovered weights may not be the publisher's."""
        found, width = [], len(self.weights)
        if self.source == "stated" or not (self.fits or self.misfits):
            return ()
        if self.rows < 2 * (width + 1):
            found.append(
                f"too few rows: {counted(self.rows, 'row')} may not determine the weights of "
                f"{counted(width, 'metric')}; state the weights with --score"
            )
        if self.dependent is not None:
            found.append(
                f"the weights are not well determined: {name(self.dependent)} is constant or "
                "nearly a weighted sum of other metrics; leave it out, or state the weights with "
                "--score"
            )
        return tuple(found)

    def _grid(self) -> Grid:
        return Grid(
            ["metric", "weight"], list(zip(self.column.scored.names, self.weights, strict=True))
        )


class PublishedColumn(NamedTuple):
    """The column's ``title``, and its ``texts``, which are the user's values times ``sign``."""

    scored: ScoredMetrics
    title: str
    sign: int
    texts: Sequence[Texts]

    def compared(self, row: int, formula: WeightedSum) -> Misfit:
        """A row's published score, and what a formula gives for it."""
        computed = formula.at(self.scored.point(self.scored.points[row]))
        (published,) = fractions(self.texts[row])
        return Misfit(row, self.scored.label(row), self.sign * published, computed)

"""A published score as a weighted sum of the metrics, read from the claim ``formula``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactcone.documents.messages import Message
from exactcone.documents.notation import counted, name
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.policy import STANDOUT_HALF_UNITS, STANDOUT_SHARE, most_strays
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.parts import Part
from exactcone.results.result import UNLISTED, Fractions, fractions
from exactcone.results.tables import Listing, Tabular
from exactcone.scores.domains.metrics import ScoreName

if TYPE_CHECKING:
    from exactcone.exact.shapes import Texts
    from exactcone.scores.claims.weighted_sum import FitClaim, SumClaim


@dataclass(frozen=True)
class Misfit(Part):
    """A row, by index among the rows used and by name, with its two scores."""

    row: int
    name: str
    published: Fraction
    computed: Fraction


@dataclass(frozen=True)
class FormulaFit(Part):
    """A sum on so many ``rows``, of which ``misfit_count`` miss it by more than rounding explains.
    That ``allowance`` is a complete row's. ``misfits`` lists rows, the worst first.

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
        """Whether the misfits are all listed, and few enough to be rows to look at."""
        return 0 < len(self.misfits) == self.misfit_count <= most_strays(self.rows)

    @property
    def is_followed(self) -> bool:
        """Whether the rows bear the sum out, but for any slips."""
        return (self.fits or self.has_slips) and not self.is_untested

    @property
    def is_untested(self) -> bool:
        """Whether it has as many free numbers as there are rows to meet."""
        return self.source == "recovered" and self.rows <= len(self.weights) + 1


@dataclass(frozen=True)
class FormulaPart(FormulaFit):
    """Part of a table. Where it is exactly the rows with some ``values`` of the ``column`` of
    groups or periods, these are given.
    """

    column: str | None
    values: tuple[str, ...]
    members: Sequence[int] = field(metadata=UNLISTED, repr=False)


@dataclass(frozen=True)
class TestedSum(FormulaFit, Tabular):
    """One weighted sum on the whole table, in the user's signs.

    Every weighted sum misses some row by at least ``closest``. ``parts`` divide a table that
    follows other sums than this. The ``dependent`` metric is nearly a sum of the others.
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
        if self.source == "stated" or self.misfit_count > most_strays(self.rows):
            return ()
        if self.rows < 2 * (width + 1):
            found.append(
                Message(
                    "too few rows: {} may not determine the weights of {}; state the weights "
                    "with {--score}",
                    counted(self.rows, "row"),
                    counted(width, "metric"),
                )
            )
        if self.dependent is not None:
            found.append(
                Message(
                    "the weights are not well determined: {} is constant or nearly a weighted sum "
                    "of other metrics; leave it out, or state the weights with {--score}",
                    name(self.dependent),
                )
            )
        return tuple(found) if self.fits or self.misfit_count else ()

    def _listing(self) -> Listing:
        return Listing(
            ["metric", "weight"], list(zip(self.column.scored.names, self.weights, strict=True))
        )


class PublishedColumn(NamedTuple):
    """The column's ``title``, and its ``texts``, which are the user's values times ``sign``."""

    scored: ScoredMetrics
    title: str
    sign: int
    texts: Sequence[Texts]

    def compared(self, row: int, total: WeightedSum) -> Misfit:
        """A row's published score, and what a sum gives for it."""
        computed = total.at(self.scored.point(self.scored.points[row]))
        (published,) = fractions(self.texts[row])
        return Misfit(row, self.scored.label(row), self.sign * published, computed)


def read_sum(
    claim: SumClaim, scored: ScoredMetrics, title: str, values: Sequence[Texts]
) -> TestedSum:
    """``title`` and ``values`` are the published column as the certificate holds it."""
    score = ScoreName.recorded(title)
    column = PublishedColumn(scored, score.column, score.sign, values)
    halves = fractions(claim["half_units"])

    def fit_of(fit: FitClaim, rows: int) -> FormulaFit:
        own, first = (
            fractions([each["constant"], *each["weights"]]) for each in (fit, claim["whole"])
        )
        source = claim["source"] if own == first else "recovered"
        return _read_fit(fit, source, rows, column, halves[0])

    listed = [part["rows"] or [] for part in claim["parts"]]
    members = [sorted(set(range(len(values))).difference(*listed)), *listed[1:]] if listed else []
    parts = []
    for part, rows in zip(claim["parts"], members, strict=True):
        key, names = _shared_values(rows, scored)
        fit = vars(fit_of(part["fit"], len(rows)))
        parts.append(FormulaPart(**fit, column=key, values=names, members=rows))
    whole = fit_of(claim["whole"], len(values))
    closest = None if claim["closest"] is None else fractions([claim["closest"]])[0]
    return TestedSum(
        **vars(whole),
        closest=closest,
        parts=tuple(parts),
        dependent=None if claim["dependent"] is None else scored.names[claim["dependent"]],
        half_units=halves,
        verdict=_verdict(whole, closest),
        column=column,
    )


def _verdict(whole: FormulaFit, closest: Fraction | None) -> str:
    if whole.fits:
        return "undecided" if whole.is_untested else "holds"
    return "fails" if whole.misfits or (closest or 0) > whole.allowance else "undecided"


def _read_fit(
    fit: FitClaim, source: str, rows: int, column: PublishedColumn, own: Fraction
) -> FormulaFit:
    weights = tuple(column.sign * w for w in fractions(fit["weights"]))
    constant, allowance, worst = fractions([fit["constant"], fit["allowance"], fit["worst_miss"]])
    constant *= column.sign
    total = WeightedSum.of(column.scored.names, weights, constant)
    misfits = tuple(column.compared(i, total) for i in fit["misfits"])
    stands_out = fit["fits"] and worst > max(STANDOUT_HALF_UNITS * own, STANDOUT_SHARE * allowance)
    stands_out = stands_out and fit["inexact"] <= min(most_strays(rows), rows // 4)
    standout = column.compared(fit["worst_row"], total) if stands_out else None
    return FormulaFit(
        source,
        weights,
        constant,
        allowance,
        worst,
        fit["fits"],
        misfits,
        fit["count"],
        rows,
        standout,
    )


def _shared_values(
    rows: Sequence[int], scored: ScoredMetrics
) -> tuple[str | None, tuple[str, ...]]:
    """The column of periods or groups and some of its values, if just these rows have them."""
    labellings = []
    if periods := scored.problem.get("periods"):
        order = periods["order"]
        labellings.append((periods["column"], [order[t] for t in periods["positions"]], order))
    if groups := scored.problem.get("groups"):
        labellings.append((groups["column"], groups["values"], groups["values"]))
    for column, keys, order in labellings:
        inside, everywhere = Counter(keys[i] for i in rows), Counter(keys)
        if all(everywhere[key] == count for key, count in inside.items()):
            return column, tuple(key for key in dict.fromkeys(order) if key in inside)
    return None, ()

"""Whether a published score follows a formula, and which rows miss it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.documents.blocks import Section
from exactcone.documents.notation import counted, name
from exactcone.exact.vectors import inner
from exactcone.formats.tables.options import NEGATED
from exactcone.results.claims.audited import Audited
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import UNLISTED, Fractions, fractions
from exactcone.scores.claims.formula_fits import few

if TYPE_CHECKING:
    from exactcone.exact.shapes import Texts
    from exactcone.scores.claims.formula import FitClaim, FormulaClaim


@dataclass(frozen=True)
class Misfit:
    """A row, by index among the rows used and by name, with its two scores."""

    row: int
    name: str
    published: Fraction
    computed: Fraction


@dataclass(frozen=True)
class FormulaFit:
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
        return 0 < len(self.misfits) == self.misfit_count <= few(self.rows)

    @property
    def is_followed(self) -> bool:
        """Whether the rows bear the formula out, but for any slips."""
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
class Formula(FormulaFit):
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


class PublishedColumn(NamedTuple):
    """The column's ``title``, and its ``texts``, which are the user's values times ``sign``."""

    scored: ScoredMetrics
    title: str
    sign: int
    texts: Sequence[Texts]

    def compared(self, row: int, weights: Fractions, constant: Fraction) -> Misfit:
        """A row's published score, and what a formula gives for it."""
        point = self.scored.point(self.scored.points[row])
        total = Fraction(inner(weights, [x or 0 for x in point]))
        if total and None in self.scored.points[row]:
            present = sum(abs(w) for w, x in zip(weights, point, strict=True) if x is not None)
            total = total * sum(map(abs, weights)) / present
        (published,) = fractions(self.texts[row])
        return Misfit(row, self.scored.label(row), self.sign * published, constant + total)


def read_claim(claim: FormulaClaim, evidence: Any, audited: Audited) -> Formula:
    values = audited.problem["score"]["values"]
    return read_formula(claim, audited.scored, audited.columns[0], values)


def read_formula(
    claim: FormulaClaim, scored: ScoredMetrics, title: str, values: Sequence[Texts]
) -> Formula:
    """``title`` and ``values`` are the published column as the certificate holds it."""
    sign = -1 if title.endswith(NEGATED) else 1
    column = PublishedColumn(scored, title.removesuffix(NEGATED), sign, values)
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
        key, names = _named(rows, scored)
        fit = vars(fit_of(part["fit"], len(rows)))
        parts.append(FormulaPart(**fit, column=key, values=names, members=rows))
    whole = fit_of(claim["whole"], len(values))
    closest = None if claim["closest"] is None else fractions([claim["closest"]])[0]
    if whole.fits:
        verdict = "undecided" if whole.is_untested else "holds"
    else:
        verdict = "fails" if whole.misfits or (closest or 0) > whole.allowance else "undecided"
    return Formula(
        **vars(whole),
        closest=closest,
        parts=tuple(parts),
        dependent=None if claim["dependent"] is None else scored.names[claim["dependent"]],
        half_units=halves,
        verdict=verdict,
        column=column,
    )


def _read_fit(
    fit: FitClaim, source: str, rows: int, column: PublishedColumn, own: Fraction
) -> FormulaFit:
    weights = tuple(column.sign * w for w in fractions(fit["weights"]))
    constant, allowance, worst = fractions([fit["constant"], fit["allowance"], fit["worst_miss"]])
    constant *= column.sign
    misfits = tuple(column.compared(i, weights, constant) for i in fit["misfits"])
    stands_out = fit["fits"] and worst > max(4 * own, allowance / 10)
    stands_out = stands_out and fit["inexact"] <= min(few(rows), rows // 4)
    standout = column.compared(fit["worst_row"], weights, constant) if stands_out else None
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


def _named(rows: Sequence[int], scored: ScoredMetrics) -> tuple[str | None, tuple[str, ...]]:
    """A column and some of its values, if just these rows have them."""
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


def tell(formula: Formula, audited: Audited) -> Iterator[Section]:
    from exactcone.results.claims.formula_words import blocks_of

    yield Section("formula", "The formula", list(blocks_of(formula, brief=audited.brief)))

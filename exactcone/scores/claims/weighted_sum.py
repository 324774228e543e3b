"""Whether a published score is a weighted sum of the metrics, and which rows miss it.

The sum is stated, or else is derived from the formula that was found for the score.

Weights are those of the formula that was found for the score, if that is linear in the metrics. If
not, they are the best that the same search proposes, or else those of least squares. In a table of
up to 60 rows, the plain sum and mean of the metrics compete with these. A metric that earlier ones
give to within rounding, such as a subtotal, is used only if the others do not serve.

Parts are the periods or groups for which the search finds different sums, with a last part for
those that follow none. Failing that, they are the complete rows and those with gaps, or the misfits
and the rest if the misfits follow a sum of their own.

The bound comes from the rows that hold up the least worst miss; y is computed exactly, and a long ε
is rounded down to nine digits. It is sought where there is a misfit, and up to 200 metrics. Least
squares shrinks the weight of a metric that spans fewer than eight steps, and so the allowance. A
bound that larger weights on such metrics could explain is withheld, unless a row is named.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypedDict

from exactcone.checker.formulas.limits import MOST_LISTED
from exactcone.checker.scores.fits import SMALL_SHARE
from exactcone.exact.digits import last_place, significant
from exactcone.exact.evidence import sparse
from exactcone.exact.fitting import CONSTANT, regressions
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Column, Number, Vector, show, show_all
from exactcone.exact.shapes import Sparse, Texts
from exactcone.exact.vectors import dot, negated
from exactcone.formulas.expression import Expression
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import fraction
from exactcone.formulas.policy import LEAST_LEVELS
from exactcone.formulas.rounding import index_table
from exactcone.formulas.search import nearest
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.selection import Target
from exactcone.formulas.table import IndexTable
from exactcone.formulas.weighted_sum import MeasuredSum, as_sums, constant_of, sum_of
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.shapes import ClaimDraft

# The numbers of a witness grow with the metrics, and its cost with their fourth power.
_WIDEST_WITNESS = 200
# A bound and the weights of a relation are cut to so many digits, to keep a certificate short.
_DIGITS = 9


class FitClaim(TypedDict):
    weights: Texts
    constant: str
    allowance: str
    worst_miss: str
    worst_row: int
    count: int
    misfits: list[int]
    inexact: int
    fits: bool


class PartClaim(TypedDict):
    rows: list[int] | None
    fit: FitClaim


class SumClaim(TypedDict):
    source: str
    half_units: Texts
    whole: FitClaim
    parts: list[PartClaim]
    closest: str | None
    dependent: int | None


class SumEvidence(TypedDict):
    closest: Sparse | None
    dependent: Texts | None


SumDraft = ClaimDraft[SumClaim, SumEvidence]


class PublishedScore(NamedTuple):
    """A score's ``column`` on the rows of a domain, negated if lower is better.

    ``half_units`` has by name the rounding of those columns for which it is known already.
    """

    domain: Domain
    name: ScoreName
    column: Column
    half_units: Mapping[str, Number]

    def table(self) -> IndexTable:
        """The metrics and last the score, with the signs that they were published with."""
        domain, problem = self.domain, self.domain.problem
        names, signs = [*problem["metrics"], self.name.column], [*domain.signs, self.name.sign]
        values, gaps = [*domain.table.columns, self.column], [*domain.gaps, frozenset[int]()]
        columns = {
            name: (x if sign > 0 else replace(x, numerators=negated(x.numerators)), rows)
            for name, sign, x, rows in zip(names, signs, values, gaps, strict=True)
        }
        table = index_table(columns, [""] * len(self.column), stated=self.half_units)
        # The claim has one half unit for each column: its largest, where those of its cells differ.
        uniform = {name: replace(x, cell_half_units=()) for name, x in table.columns.items()}
        table = replace(table, columns=uniform)
        if periods := problem.get("periods"):
            members = tuple(periods["order"][t] for t in periods["positions"])
            return replace(table, by=periods["column"], groups=members)
        groups = problem.get("groups")
        return replace(table, by=groups["column"], groups=(*groups["values"],)) if groups else table


def draft_claim(question: Question) -> SumDraft | None:
    if len(question.columns) != 1:
        return None
    name, (column,) = ScoreName.recorded(question.columns[0]), question.score.published
    score = PublishedScore(question.domain, name, column, question.half_units)
    found = question.index.found_for(name.column) if question.index else []
    return draft_sum(score, question.stated_weights, found)[0]


def draft_sum(
    score: PublishedScore,
    weights: Vector | None = None,
    found: Sequence[Formula] = (),
    *,
    keep_found: bool = False,
) -> tuple[SumDraft, MeasuredSum]:
    """Test a score against stated ``weights``, or else against the sum that is nearest to it.

    ``found`` has the formulas that the search has found for it, on the rows of the domain. Where
    one uses a subtotal, the sum is written in that subtotal's inputs, unless ``keep_found`` is set.
    The sum is returned beside the claim.
    """
    columns = Columns(score.table(), score.domain.run)
    *metrics, _ = columns.names
    stated = None if weights is None else sum_of(dict(zip(metrics, weights, strict=True)))
    sums = as_sums(found, metrics)
    whole, parts = _whole_and_parts(columns, stated, sums)
    dependent, relation = (None if stated else _dependent(columns, whole, score)) or (None, None)
    if keep_found and sums and sums[0].expression != whole.expression:
        whole, parts = nearest.measured(columns, sums[0].expression), []
    fit = _fit_claim(score, whole, stated, naming=not parts)
    bound = _closest(columns, whole, is_decided=bool(fit["misfits"])) if whole.misfits else None
    closest, witness = bound or (None, None)
    claim: SumClaim = {
        "source": "stated" if stated else "recovered",
        "half_units": show_all([columns.halves[-1], *columns.halves[:-1]]),
        "whole": fit,
        "parts": [
            {
                "rows": part.rows if t else None,
                "fit": _fit_claim(score, part, stated, naming=part.nearly_holds),
            }
            for t, part in enumerate(parts)
        ],
        "closest": closest,
        "dependent": dependent,
    }
    return ClaimDraft(claim, {"closest": witness, "dependent": relation}), whole


def _whole_and_parts(
    columns: Columns, stated: Expression | None, found: Sequence[Formula]
) -> tuple[MeasuredSum, list[MeasuredSum]]:
    """The sum for all rows, and any parts. Unless it is stated, it is that of the first part."""
    periods = [each for each in found if each.where]
    if given := stated or (periods and periods[0].expression):
        whole = nearest.measured(columns, given)
    else:
        whole = nearest.nearest_sum(columns, found[0].expression if found else None)
    if not whole.misfits:
        return whole, []
    if not found:
        periods = nearest.by_period(columns, whole, is_stated=bool(stated))
    parts = nearest.parts_of(columns, whole, periods, is_stated=bool(stated))
    if parts and not stated and parts[0].expression != whole.expression:
        whole = nearest.measured(columns, parts[0].expression)
    return whole, parts if whole.misfits else []


def _fit_claim(
    score: PublishedScore, total: MeasuredSum, stated: Expression | None, *, naming: bool
) -> FitClaim:
    """With ``naming``, a sum that was found lists the misfits that the policy names."""
    is_stated, sign = total.expression == stated, score.name.sign
    if is_stated and (naming or len(total.rows) == len(score.column)):
        listed = [each.row for each in total.misfits[: None if total.nearly_holds else MOST_LISTED]]
    else:
        listed = total.named() if naming else []
    names = score.domain.problem["metrics"]
    return {
        "weights": show_all([sign * total.weights.get(name, 0) for name in names]),
        "constant": show(sign * constant_of(total.expression)),
        "allowance": show(total.allowance),
        "worst_miss": show(fraction(total.worst.size)),
        "worst_row": total.worst.row,
        "count": len(total.misfits),
        "misfits": listed,
        "inexact": total.inexact,
        "fits": total.fits or (is_stated and not total.inexact),
    }


def _closest(
    columns: Columns, total: MeasuredSum, *, is_decided: bool
) -> tuple[str, Sparse] | None:
    """A bound on the worst miss of every sum, and its witness.

    A bound above the allowance fails the score. So unless that is decided already, one that coarse
    rounding could explain is lowered to the allowance.
    """
    width = len(columns.names) - 1
    rows = columns.complete(range(width), total.rows)
    if not rows or width > _WIDEST_WITNESS:
        return None
    complete = columns.on(rows) if len(rows) < len(total.rows) else columns
    *metrics, score = complete.values
    model = regressions(complete.values, complete.gaps, columns.run).of(width, "zero")
    places = range(len(rows))
    used = model.independent(places, dict.fromkeys([CONSTANT, *range(width)], 0))
    _, support = model.minimax(places, used)
    # Any two rows more than there are metrics have a combination that cancels every sum.
    others = [t for t in places[: width + 2] if t not in support]
    for chosen in (support, [*support, *others][: width + 2]):
        matrix = [(1,) * len(chosen), *(tuple(x.numerators[t] for t in chosen) for x in metrics)]
        scores = [score.numerators[t] for t in chosen]
        bounds = [
            (Fraction(abs(dot(y, scores)), sum(map(abs, y)) * score.denominator), y)
            for y in row_space(matrix, len(chosen)).normals()
        ]
        bound, y = max(bounds, default=(Fraction(0), ()))
        if not is_decided and 0 < bound - total.allowance <= _coarse_slack(columns):
            bound = Fraction(total.allowance)
        if bound:
            if bound.denominator > 10**_DIGITS:
                bound -= bound % last_place(bound, _DIGITS)
            return show(bound), sparse({rows[t]: x for t, x in zip(chosen, y, strict=True) if x})
    return None


def _coarse_slack(columns: Columns) -> Number:
    """How much more of a miss the coarsely rounded metrics could explain than their weights say.

    Least squares shrinks their weights, and the allowance with them. Each may really have any
    weight at which it spans no more than the score does.
    """
    *spans, whole = (Fraction(x.ends[1] - x.ends[0], x.denominator) for x in columns.values)
    pairs = zip(spans, map(Fraction, columns.halves), strict=False)
    return whole * sum(h / max(span, 2 * h) for span, h in pairs if span < 2 * h * LEAST_LEVELS)


def _dependent(
    columns: Columns, total: MeasuredSum, score: PublishedScore
) -> tuple[int, Texts] | None:
    """The first metric that the others nearly give, and their relation in the checker's signs.

    There is none if the sum needs such a metric, for then the rows do tell it from the others.
    """
    domain, independent = score.domain, nearest.independent_metrics(columns)
    dependent = [j for j in range(domain.width) if j not in independent]
    if not dependent or any(columns.names[j] in total.weights for j in dependent):
        return None
    j, rows = dependent[0], columns.complete(range(domain.width), total.rows)
    target, sample = Target(columns, j), columns.complete(range(domain.width), columns.sample)
    fitted = target.model.squares(sample, target.independent(sample, independent))
    others = {t: significant(w, _DIGITS) for t, w in fitted.items() if columns.ranges[j]}
    relation = [1 if t == j else -others.get(t, 0) for t in range(domain.width)]
    weights = domain.oriented([domain.signs[j] * weight for weight in relation])
    column, (sums, scale) = columns.values[j], domain.table.values(weights)
    left, whole = (
        max(x) - min(x) for x in ([c[i] for i in rows] for c in (sums, column.numerators))
    )
    holds = Fraction(left, scale) <= SMALL_SHARE * Fraction(whole, column.denominator)
    return (j, show_all(weights)) if holds else None

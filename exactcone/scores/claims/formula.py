"""Whether a published score is a weighted sum of the metrics, and which rows miss it."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from typing import TypedDict

from exactcone.exact.digits import last_place
from exactcone.exact.evidence import sparse
from exactcone.exact.fitting import CONSTANT, Weights, regressions
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Column, Number, Vector, show, show_all
from exactcone.exact.shapes import Sparse, Texts
from exactcone.exact.vectors import dot
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.policy import LEAST_LEVELS
from exactcone.formulas.shares import linear_weights
from exactcone.scores.claims.formula_fits import Fit, Published, complete_rows
from exactcone.scores.claims.formula_parts import divided
from exactcone.scores.claims.formula_recovery import recover
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.metrics import ScoreName
from exactcone.scores.shapes import ClaimDraft

# Where many rows miss stated weights, only the worst are listed.
_MOST_LISTED = 1000
# The numbers of a witness grow with the metrics, and its cost with their fourth power.
_WIDEST_WITNESS = 200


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


class FormulaClaim(TypedDict):
    source: str
    half_units: Texts
    whole: FitClaim
    parts: list[PartClaim]
    closest: str | None
    dependent: int | None


class FormulaEvidence(TypedDict):
    closest: Sparse | None
    dependent: Texts | None


FormulaDraft = ClaimDraft[FormulaClaim, FormulaEvidence]


def draft_claim(question: Question) -> FormulaDraft | None:
    if len(question.columns) != 1:
        return None
    (column,) = question.score.published
    return draft_formula(
        question.domain,
        column,
        question.stated_weights,
        question.rounding,
        question.half_units,
        _known_weights(question),
    )


def _known_weights(question: Question) -> Weights | None:
    """Those of the score's found formula, if it has just one and that is a sum of the metrics."""
    if not question.index or question.index.whole.source != "found":
        return None
    score, domain = ScoreName.recorded(question.columns[0]), question.domain
    formulas = [each for each in question.index.whole.formulas if each.name == score.column]
    if len(formulas) != 1 or formulas[0].where:
        return None
    expression, names = formulas[0].expression, domain.problem["metrics"]
    weights = linear_weights(expression)
    if not weights or not weights.keys() <= set(names):
        return None
    oriented = domain.oriented([score.sign * weights.get(name, 0) for name in names])
    constant = score.sign * expression.constant if isinstance(expression, WeightedSum) else 0
    return {j: w for j, w in [(CONSTANT, constant), *enumerate(oriented)] if w}


def draft_formula(
    domain: Domain,
    column: Column,
    stated: Vector | None = None,
    rounding: Number | None = None,
    half_units: Sequence[Number | None] = (),
    known: Weights | None = None,
) -> FormulaDraft:
    """Test a column against weights in the user's signs, or recover them."""
    published = Published.of(domain, column, rounding, half_units)
    rows = range(len(column))
    given = None if stated is None else domain.weighted_sum(domain.oriented(stated))
    fit, relation = (
        recover(published, rows, known) if given is None else (published.fit(given, rows), None)
    )
    parts = divided(fit, given)
    if parts and given is None:
        fit = published.fit(parts[0].formula, rows)
    whole = _fit_claim(fit, given, naming=not parts)
    bound = _closest(fit, is_decided=bool(whole["misfits"])) if fit.misfits else None
    closest, witness = bound or (None, None)
    dependent, weights = (_dependent(domain, *relation) if relation else None) or (None, None)
    claim: FormulaClaim = {
        "source": "recovered" if given is None else "stated",
        "half_units": show_all(published.halves),
        "whole": whole,
        "parts": [
            {"rows": list(part.misses) if t else None, "fit": _fit_claim(part, given)}
            for t, part in enumerate(parts)
        ],
        "closest": closest,
        "dependent": dependent,
    }
    return ClaimDraft(claim, {"closest": witness, "dependent": weights})


def _fit_claim(fit: Fit, stated: WeightedSum | None, *, naming: bool = True) -> FitClaim:
    """Stated weights have their worst misfits listed, and recovered ones those that are named."""
    if fit.formula == stated:
        most = len(fit.misfits) if fit.nearly_holds else _MOST_LISTED
        listed = nlargest(most, fit.misfits, fit.misses.__getitem__)
    else:
        listed = fit.named() if naming else []
    return {
        "weights": fit.published.domain.in_user_signs(fit.formula.weights),
        "constant": show(fit.formula.constant),
        "allowance": show(fit.published.allowance(fit.formula)),
        "worst_miss": show(fit.miss(fit.worst_row)),
        "worst_row": fit.worst_row,
        "count": len(fit.misfits),
        "misfits": listed,
        "inexact": fit.inexact,
        "fits": not fit.misfits and (fit.is_tight or (fit.formula == stated and not fit.inexact)),
    }


def _closest(fit: Fit, *, is_decided: bool) -> tuple[str, Sparse] | None:
    """A bound on every formula's worst miss, from the rows that hold up the least one.

    A bound above the allowance fails the score. So none is given that rounding could hide.
    """
    published, domain = fit.published, fit.published.domain
    rows = complete_rows(domain)
    if not rows or domain.width > _WIDEST_WITNESS:
        return None
    table = published.table
    table = table.on(rows, table.columns) if domain.incomplete else table
    *metrics, score = (each.values for each in table.columns.values())
    gaps = [frozenset[int]()] * len(table.columns)
    model = regressions([*metrics, score], gaps, domain.run).of(domain.width, "zero")
    places, columns = range(len(rows)), [Column([1] * len(rows)), *metrics]
    used = model.independent(places, dict.fromkeys([CONSTANT, *range(domain.width)], 0))
    _, support = model.minimax(places, used)
    # Any two rows more than there are metrics have a combination that cancels every formula.
    others = [t for t in range(min(len(rows), domain.width + 2)) if t not in support]
    for chosen in (support, [*support, *others][: domain.width + 2]):
        matrix = [tuple(column.numerators[t] for t in chosen) for column in columns]
        scores = [score.numerators[t] for t in chosen]
        bounds = [
            (Fraction(abs(dot(y, scores)), sum(map(abs, y)) * score.denominator), y)
            for y in row_space(matrix, len(chosen)).normals()
        ]
        bound, y = max(bounds, default=(Fraction(0), ()))
        allowance = published.allowance(fit.formula)
        if not is_decided and allowance < bound <= allowance + _hidden(published):
            return None
        if bound:
            if bound.denominator > 10**9:
                bound -= bound % last_place(bound, 9)
            return show(bound), sparse({rows[t]: x for t, x in zip(chosen, y, strict=True) if x})
    return None


def _hidden(published: Published) -> Number:
    """How much of a miss the coarsely rounded metrics could explain.

    Least squares shrinks their weights, and the allowance with them. Each may really have any
    weight at which it spans no more than the score does.
    """

    def span(column: Column) -> Fraction:
        return Fraction(max(column.numerators) - min(column.numerators), column.denominator)

    pairs = zip(map(span, published.domain.table.columns), published.halves[1:], strict=True)
    shares = (h / max(size, 2 * Fraction(h)) for size, h in pairs if size < 2 * h * LEAST_LEVELS)
    return span(published.column) * sum(shares)


def _dependent(domain: Domain, j: int, formula: WeightedSum) -> tuple[int, Texts] | None:
    """The metric and its relation, if that is within a tenth of its range on the complete rows."""
    weights = tuple(1 if t == j else -w for t, w in enumerate(formula.weights))
    column, rows = domain.table.columns[j], complete_rows(domain)
    sums, scale = domain.table.values(weights)
    spreads = [max(x) - min(x) for x in ([c[i] for i in rows] for c in (sums, column.numerators))]
    holds = 10 * spreads[0] * column.denominator <= spreads[1] * scale
    return (j, show_all(weights)) if holds else None

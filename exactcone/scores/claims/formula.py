"""Whether a published score is a weighted sum of the metrics, and which rows miss it."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from typing import TypedDict

from exactcone.exact.digits import last_place
from exactcone.exact.evidence import sparse
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import Column, Number, Vector, show, show_all
from exactcone.exact.regression import regression
from exactcone.exact.shapes import Sparse, Texts
from exactcone.exact.vectors import dot
from exactcone.formulas.expression import WeightedSum
from exactcone.scores.claims.formula_columns import columns_on
from exactcone.scores.claims.formula_fits import Fit, Published, complete_rows
from exactcone.scores.claims.formula_parts import divided, is_followed
from exactcone.scores.claims.formula_rounding import widened
from exactcone.scores.claims.formula_search import recover
from exactcone.scores.claims.question import Question
from exactcone.scores.domains.domain import Domain
from exactcone.scores.shapes import ClaimDraft

# Where too many rows miss a formula to be slips, only the worst are listed.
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
        question.domain, column, question.stated_weights, question.rounding, question.half_units
    )


def draft_formula(
    domain: Domain,
    column: Column,
    stated: Vector | None = None,
    rounding: Number | None = None,
    half_units: Sequence[Number | None] = (),
) -> FormulaDraft:
    """Test a column against weights in the user's signs, or recover them."""
    published = Published.of(domain, column, rounding, half_units)
    rows = range(len(column))
    given = None if stated is None else domain.weighted_sum(domain.oriented(stated))
    fit, relation = (
        recover(published, rows) if given is None else (published.fit(given, rows), None)
    )
    wider = fit if given else widened(fit, dependent=relation is not None)
    # Where rounding may hide quite another formula, nothing is held against the score.
    is_open = wider is None
    fit = wider or fit
    parts = divided(fit, given)
    is_open = is_open and not (parts and all(part.is_sharp for part in parts))
    parts = [] if is_open else parts
    if parts and given is None:
        fit = published.fit(parts[0].formula, rows)
    whole = _fit_claim(fit, given, listing=bool(parts) or given is not None)
    whole["misfits"] = [] if is_open else whole["misfits"]
    bound = _closest(published) if fit.misfits and not is_open else None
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


def _fit_claim(fit: Fit, stated: WeightedSum | None, *, listing: bool = False) -> FitClaim:
    """Misfits are listed if they are slips, or else the worst of them for a ``listing``."""
    listed = len(fit.misfits) if is_followed(fit, stated) else _MOST_LISTED * listing
    return {
        "weights": fit.published.domain.in_user_signs(fit.formula.weights),
        "constant": show(fit.formula.constant),
        "allowance": show(fit.published.allowance(fit.formula)),
        "worst_miss": show(fit.miss(fit.worst_row)),
        "worst_row": fit.worst_row,
        "count": len(fit.misfits),
        "misfits": nlargest(listed, fit.misfits, fit.misses.__getitem__),
        "inexact": fit.inexact,
        "fits": not fit.misfits and (fit.is_tight or (fit.formula == stated and not fit.inexact)),
    }


def _closest(published: Published) -> tuple[str, Sparse] | None:
    """A bound on every formula's worst miss, from the rows that hold up the least one."""
    domain, rows = published.domain, complete_rows(published.domain)
    if not rows or domain.width > _WIDEST_WITNESS:
        return None
    *columns, score = columns_on(published, rows)
    model = regression(columns, score, domain.run, domain.run.floats)
    _, support = model.minimax(range(len(rows)), range(len(columns)))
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
        if bound:
            if bound.denominator > 10**9:
                bound -= bound % last_place(bound, 9)
            return show(bound), sparse({rows[t]: x for t, x in zip(chosen, y, strict=True) if x})
    return None


def _dependent(domain: Domain, j: int, formula: WeightedSum) -> tuple[int, Texts] | None:
    """The metric and its relation, if that is within a tenth of its range on the complete rows."""
    weights = tuple(1 if t == j else -w for t, w in enumerate(formula.weights))
    column, rows = domain.table.columns[j], complete_rows(domain)
    sums, scale = domain.table.values(weights)
    spreads = [max(x) - min(x) for x in ([c[i] for i in rows] for c in (sums, column.numerators))]
    holds = 10 * spreads[0] * column.denominator <= spreads[1] * scale
    return (j, show_all(weights)) if holds else None

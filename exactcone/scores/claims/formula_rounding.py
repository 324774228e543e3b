"""Weights that rounding hides from a fit.

Least squares shrinks the weight of a coarsely rounded metric, and the allowance with it. For given
signs of the weights, whether a formula is within its own allowance is a linear program.
"""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest

from exactcone.exact.digits import significant
from exactcone.exact.numbers import Number, Vector
from exactcone.exact.programs import Optimum, Program
from exactcone.exact.vectors import primitive
from exactcone.scores.claims.formula_fits import Fit, few

# Among many metrics the errors cancel, and the allowance has room to spare.
_WIDEST = 10


def widened(fit: Fit, *, dependent: bool) -> Fit | None:
    """The fit, or a like one that takes in its misfits; None if only quite another would.

    Rows far from a formula that stands are left out. Among ``dependent`` metrics, wild weights
    explain anything, so those do not count.
    """
    published, domain = fit.published, fit.published.domain
    is_exact = fit.inexact <= few(len(fit.misses)) and 4 * published.halves[0] <= _slack(fit)
    if not fit.misfits or is_exact or domain.width > _WIDEST or not any(published.halves[1:]):
        return fit
    far = 4 * published.allowance(fit.formula) * fit.scale if fit.stands else None
    rows = [
        i
        for i, miss in fit.misses.items()
        if i not in domain.incomplete and (far is None or miss <= far)
    ]
    if not set(rows).intersection(fit.misfits):
        return fit
    start = fit.on(rows)
    columns = enumerate(domain.table.columns, 1)
    varying = [j for j, c in columns if any(c.numerators[i] != c.numerators[rows[0]] for i in rows)]
    found = tuple(-1 if w < 0 else 1 for w in (fit.formula.constant, *fit.formula.weights))
    for signs in dict.fromkeys([found, (1,) * len(found)]):
        if other := _least_slack(start, varying, signs, 0):
            if _slack(other) <= 2 * _slack(fit):
                return published.fit(other.formula, list(fit.misses))
            if not dependent or _slack(other) <= 5 * _slack(fit):
                return None
    # A metric that is rounded to one value shows no weight, but may have one like the others'.
    halves = (h for j, h in enumerate(published.halves) if j and j not in varying)
    hidden = 3 * max(max(w, -w) for w in fit.formula.weights) * sum(halves)
    return None if hidden and _least_slack(start, varying, found, hidden) else fit


def _slack(fit: Fit) -> Number:
    return fit.published.allowance(fit.formula) - fit.published.halves[0]


def _least_slack(fit: Fit, used: list[int], signs: Sequence[int], extra: Number) -> Fit | None:
    """The formula with the least allowance that covers these rows, given ``extra`` to spare."""
    own, *others = fit.published.halves
    published = fit.published._replace(halves=(own + extra, *others))
    domain, rows = published.domain, list(fit.misses)
    # A hundredth of each half unit is kept back, so that the weights can be shortened.
    shifts: list[Number] = [0, *(signs[j] * published.halves[j] * Fraction(99, 100) for j in used)]
    fit, constraints = published.fit(fit.formula, rows), list[Sequence[int]]()
    while fit.misfits:
        for i in nlargest(4 * len(used) + 8, fit.misfits, fit.misses.__getitem__):
            values: list[Number] = [1, *(domain.table.columns[j - 1][i] for j in used)]
            for side in (1, -1):
                left = (side * x - shift for x, shift in zip(values, shifts, strict=True))
                constraints.append(primitive([*left, side * published.column[i] + own + extra]))
        program = Program([tuple(row[:-1]) for row in constraints], len(shifts), domain.run)
        answer = program.minimize([row[-1] for row in constraints], primitive([-x for x in shifts]))
        if not isinstance(answer, Optimum):
            return None
        weights = dict(zip([0, *used], answer.dual, strict=True))
        exact: Vector = tuple(weights.get(j, 0) for j in range(len(signs)))
        fit = published.fit(published.formula(exact), rows)
    coefficients = (fit.formula.constant, *fit.formula.weights)
    shorter = (tuple(significant(w, digits) for w in coefficients) for digits in (2, 3, 4, 6, 9))
    fits = (published.fit(published.formula(each), rows) for each in shorter)
    return next((each for each in fits if not each.misfits), fit)

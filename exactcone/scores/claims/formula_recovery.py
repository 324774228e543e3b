"""The best weighted sum of an audit's metrics, from the search that finds an index's formulas.

Nothing here is a verdict. ``Published.fit`` measures whatever is found.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.digits import significant
from exactcone.exact.fitting import CONSTANT, Weights
from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.selection import Selection, Target
from exactcone.formulas.search.sums import Scope, weighted_sums
from exactcone.formulas.search.weights import best_weights, plain_weights
from exactcone.scores.claims.formula_fits import Fit, Published

# A metric depends on earlier ones if they miss it by at most so many of its half units. That
# counts as no less than the first share of its spread, and no more than the second.
_DEPENDENT_HALF_UNITS = Fraction(3, 2)
_DEPENDENT_SHARES = Fraction(1, 500), Fraction(1, 50)
_RELATION_DIGITS = 9


class Recovered(NamedTuple):
    """``relation`` is a metric that the others nearly determine, and the formula that gives it."""

    fit: Fit
    relation: tuple[int, WeightedSum] | None


def recover(published: Published, rows: Sequence[int], known: Weights | None = None) -> Recovered:
    """The formula that most of these rows follow, or failing that the one of least squares.

    ``known`` weights spare the search. A dependent metric is used only if the others do not serve.
    """
    width = published.domain.width
    columns = Columns(published.table, published.domain.run)
    columns = columns if len(rows) == columns.table.height else columns.on(rows)
    complete = columns.complete(range(width), columns.sample)
    plain = _independent(columns, complete) if len(complete) > width + 1 else list(range(width))
    fit = None
    if known and known.keys() <= {CONSTANT, *plain}:
        fit = published.fit(published.formula(known), rows)
    fit = fit or _searched(published, rows, columns, plain)
    needs_more = len(plain) < width and not (fit and fit.nearly_holds)
    if needs_more and (wider := _searched(published, rows, columns, range(width))):
        return Recovered(wider, None)
    fit = fit or published.fit(published.formula(_least_squares(columns, plain)), rows)
    j = next((j for j in range(width) if j not in plain), None)
    if j is None:
        return Recovered(fit, None)
    target = Target(columns, j)
    weights = target.model.squares(complete, target.independent(complete, plain))
    relation = {k: significant(w, _RELATION_DIGITS) for k, w in weights.items()}
    return Recovered(fit, (j, published.formula(relation if columns.ranges[j] else {})))


def _independent(columns: Columns, rows: Sequence[int]) -> list[int]:
    """A metric that is constant on these rows may show its weight in a few others."""
    score = len(columns.names) - 1
    noise = {}
    for j, spread in enumerate(columns.spreads[:score]):
        least, most = (share * spread for share in _DEPENDENT_SHARES)
        noise[j] = max(least, min(most, _DEPENDENT_HALF_UNITS * columns.halves[j]))
    chosen = Target(columns, score).model.independent(rows, {CONSTANT: 0, **noise})
    rare = (j for j in noise if not columns.ranges[j] and columns.distinct[j] > 1)
    return sorted({*chosen, *rare} - {CONSTANT})


def _searched(
    published: Published, rows: Sequence[int], columns: Columns, among: Sequence[int]
) -> Fit | None:
    def fits() -> Iterator[Fit]:
        for signed in (False, True) if among else ():
            for weights in weighted_sums(columns, published.domain.width, among, Scope(signed)):
                yield published.fit(published.formula(weights), rows)

    best = None
    for fit in fits():
        if not best or len(fit.misfits) < len(best.misfits):
            best = fit
        if not best.misfits:
            break
    return best


def _least_squares(columns: Columns, among: Sequence[int]) -> Weights:
    """Gaps count as in a mean, unless there are enough complete rows."""
    target = Target(columns, len(columns.names) - 1, "target")
    rows = columns.complete(among, range(columns.table.height))
    rows = rows if len(rows) > len(among) + 1 else columns.sample
    selection = Selection(target.independent(rows, among), rows)
    if len(rows) <= columns.sample_size:
        return best_weights(target, selection, rows)
    return next(plain_weights(target, selection))

"""The weighted sum that is nearest to a score, even if the policy would keep no formula for it.

The score is the last column of the table, and the others are its metrics.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactcone.exact.fitting import CONSTANT, Weights
from exactcone.formulas.expression import Expression, names_in
from exactcone.formulas.formula import Formula
from exactcone.formulas.policy import most_strays
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.periods import divisions
from exactcone.formulas.search.selection import SHORT_TABLE, Selection, Target
from exactcone.formulas.search.sums import Scope, weighted_sums
from exactcone.formulas.search.trials import Trial, best, tried
from exactcone.formulas.search.weights import best_weights, plain_weights
from exactcone.formulas.weighted_sum import MeasuredSum, sum_of

# A metric depends on earlier ones if they miss it by at most so many of its half units. That
# limit is kept between these two shares of the metric's spread.
_DEPENDENT_HALF_UNITS = Fraction(3, 2)
_DEPENDENT_SHARES = Fraction(1, 500), Fraction(1, 50)
# Misfits are searched for a sum of their own only if there are so many for each metric, and so
# many more. Fewer rows would fit some sum by chance.
_ROWS_A_METRIC, _SPARE_ROWS = 3, 10
# The score's range must then be so many allowances, or rows would meet either sum by chance.
_SHARP = 50


def independent_metrics(columns: Columns) -> list[int]:
    """The metrics that earlier ones do not nearly give, if there are enough rows to tell.

    One that is constant in the sample counts too, since other rows may show its weight.
    """
    score = len(columns.names) - 1
    rows = columns.complete(range(score), columns.sample)
    if len(rows) <= score + 1:
        return list(range(score))
    noise = {}
    for j, spread in enumerate(columns.spreads[:score]):
        least, most = (share * spread for share in _DEPENDENT_SHARES)
        noise[j] = max(least, min(most, _DEPENDENT_HALF_UNITS * columns.halves[j]))
    chosen = Target(columns, score).model.independent(rows, {CONSTANT: 0, **noise})
    rare = (j for j in noise if not columns.ranges[j] and columns.distinct[j] > 1)
    return sorted({*chosen, *rare} - {CONSTANT})


def measured(columns: Columns, expression: Expression) -> MeasuredSum:
    """A sum for the score, on all rows."""
    table = columns.table
    return MeasuredSum.of(table, columns.names[-1], expression, range(table.height))


def nearest_sum(columns: Columns, found: Expression | None = None) -> MeasuredSum:
    """The sum that most rows follow, or failing that the one of least squares.

    A sum that the search has ``found`` already is taken. But a metric that depends on others is
    used only if those do not serve.
    """
    independent, everything = independent_metrics(columns), range(len(columns.names) - 1)
    if found and set(names_in(found)) <= {columns.names[j] for j in independent}:
        return measured(columns, found)
    chosen = _fewest_misfits(columns, independent)
    if len(independent) < len(everything) and not (chosen and chosen.nearly_holds):
        wider = measured(columns, found) if found else _fewest_misfits(columns, everything)
        chosen = wider or chosen
    if columns.table.height > SHORT_TABLE:
        return chosen or measured(columns, found or _least_squares(columns, independent))
    return _best_in_short(columns, chosen, found or _least_squares(columns, independent))


def _best_in_short(columns: Columns, chosen: MeasuredSum | None, fitted: Expression) -> MeasuredSum:
    """Few rows may mislead the search, so its choice competes with the plain sum and mean of the
    metrics, and with the weights that are ``fitted`` to all rows.
    """
    *metrics, _ = columns.names
    weights = 1, Fraction(1, len(metrics))
    equal = [measured(columns, sum_of(dict.fromkeys(metrics, weight))) for weight in weights]
    for total in equal:
        # Free weights could bend far enough to take in the rows that miss so close a match.
        if total.inexact <= most_strays(len(total.rows)) and total.is_determined:
            return total
    if chosen and chosen.is_followed and chosen.is_determined:
        return chosen
    options = [*filter(None, [chosen]), measured(columns, fitted), *equal]
    sound = [total for total in options if total.nearly_holds and total.is_determined]
    return min(sound, key=lambda total: len(total.misfits), default=options[0])


def _sums(columns: Columns, among: Sequence[int]) -> Iterator[Expression]:
    for signed in (False, True) if among else ():
        for weights in weighted_sums(columns, len(columns.names) - 1, among, Scope(signed)):
            yield _expression(columns, weights)


def _expression(columns: Columns, weights: Weights) -> Expression:
    by_name = {columns.names[j]: weights[j] for j in sorted(weights) if j != CONSTANT}
    return sum_of(by_name, weights.get(CONSTANT, 0))


def _fewest_misfits(columns: Columns, among: Sequence[int]) -> MeasuredSum | None:
    chosen = None
    for expression in _sums(columns, among):
        other = measured(columns, expression)
        if not chosen or len(other.misfits) < len(chosen.misfits):
            chosen = other
        if not chosen.misfits:
            break
    return chosen


def _least_squares(columns: Columns, among: Sequence[int]) -> Expression:
    """It is fitted on the rows without gaps. If those are too few, gaps count as in a mean."""
    target = Target(columns, len(columns.names) - 1, "target")
    rows = columns.complete(among, range(columns.table.height))
    rows = rows if len(rows) > len(among) + 1 else columns.sample
    selection = Selection(target.independent(rows, among), rows)
    if len(rows) <= columns.sample_size:
        return _expression(columns, best_weights(target, selection, rows))
    return _expression(columns, next(plain_weights(target, selection)))


def by_period(columns: Columns, whole: MeasuredSum, *, is_stated: bool) -> list[Formula]:
    """A sum for each year or group, if these do better than the one for the whole table."""
    score = len(columns.names) - 1
    trial = tried(columns, score, whole.expression)

    def search(part: Columns) -> Trial | None:
        return best(tried(part, score, each) for each in _sums(part, independent_metrics(part)))

    known = trial if is_stated or trial.is_kept else None
    options = (division.formulas(score, known, search) for division in divisions(columns))
    return next(filter(None, options), [])


def parts_of(
    columns: Columns, whole: MeasuredSum, periods: Sequence[Formula], *, is_stated: bool
) -> list[MeasuredSum]:
    """Parts of the table that account for the misfits of a sum, or none.

    ``periods`` are the sums of the years or groups, if they differ. Where a stated sum fails
    throughout, the one part is the table, with the sum that it does follow.
    """
    table, everyone = columns.table, whole.rows
    if periods:
        members: dict[Expression, set[int]] = {}
        for formula in periods:
            members.setdefault(formula.expression, set()).update(formula.rows(table.height))
        return _divided(columns, members, whole.expression if is_stated else None)
    if is_stated and not whole.nearly_holds and (other := nearest_sum(columns)).is_followed:
        return [other]
    complete = columns.complete(range(len(columns.names)), everyone)
    if min(len(complete), len(everyone) - len(complete)) > len(columns.names) + 2:
        part, rest = whole.on(complete), whole.on(set(everyone).difference(complete))
        if (part.nearly_holds if is_stated else part.is_followed) and not rest.nearly_holds:
            return [part, rest]
    # The table may mix editions although no column tells them apart.
    misfits = sorted(each.row for each in whole.misfits)
    enough = _ROWS_A_METRIC * (len(columns.names) - 1) + _SPARE_ROWS
    is_sharp = _SHARP * whole.allowance <= columns.ranges[-1]
    if is_sharp and enough <= len(misfits) <= len(everyone) // 2:
        other = nearest_sum(columns.on(misfits))
        if other.is_followed and other.weights != whole.weights:
            moved = {misfits[row] for row in other.following.rows}
            first = whole.on(set(everyone) - moved)
            return [first, measured(columns, other.expression).on(moved)]
    return []


def _divided(
    columns: Columns, members: dict[Expression, set[int]], stated: Expression | None
) -> list[MeasuredSum]:
    """The stated sum comes first, or else the one with most rows. Rows that have no sum join the
    first, but make up a last part if many of them miss it.
    """
    order = sorted(members, key=lambda each: (each != stated, -len(members[each])))
    first, *others = (measured(columns, each) for each in order)
    parts = [each.on(members[each.expression]) for each in others]
    rest = first.on(set(first.rows).difference(*members.values()))
    parts += [] if rest.nearly_holds else [rest]
    taken = {row for part in parts for row in part.rows}
    return [first.on(set(first.rows) - taken), *parts] if parts else []

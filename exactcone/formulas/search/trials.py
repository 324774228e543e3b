"""Trying expressions for one column, and choosing among them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from typing import NamedTuple

from flint import fmpq

from exactcone.exact.fitting import CONSTANT, Indices, Weights
from exactcone.formulas import policy
from exactcone.formulas.expression import Expression
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import ZERO
from exactcone.formulas.misfits import EXACT_SHARE
from exactcone.formulas.residuals import reads_whole_column, residuals, thinned
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.products import products
from exactcone.formulas.search.sums import Scope, weighted_sums, with_gap_rules

# So many rows with gaps are added to the sample, to tell the rules for gaps apart.
_ROWS_WITH_GAPS = 100


class Trial(NamedTuple):
    """A formula on a sample: the rows that miss it, and the sum of the other rows' misses."""

    formula: Formula
    misfits: list[int]
    noise: fmpq
    is_exact: bool
    is_kept: bool


def tried(
    columns: Columns,
    index: int,
    expression: Expression,
    doubted: Mapping[str, Set[int]] | None = None,
) -> Trial:
    """Where nearly all rows follow without any rounding, the others count as misfits."""
    table, formula = columns.table, Formula(columns.names[index], expression)
    if reads_whole_column(formula):
        found = residuals(table, formula, range(table.height), doubted)
    else:
        lacking = set[int]().union(*(table.columns[name].gaps for name in formula.inputs))
        extra = thinned(sorted(lacking - columns.gaps[index]), _ROWS_WITH_GAPS)
        found = residuals(table, formula, sorted({*columns.sample, *extra}))
    is_exact = sum(not each.size for each in found) >= EXACT_SHARE * len(found)
    is_exact = is_exact and not reads_whole_column(formula)
    misfits = [
        each.row for each in found if not each.follows or (is_exact and each.size > each.own)
    ]
    noise = sum((each.size for each in found if each.follows), ZERO)
    return Trial(formula, misfits, noise, is_exact, policy.is_kept(table, formula, found))


def best(trials: Iterable[Trial | None]) -> Trial | None:
    """The first kept formula with the fewest misfits. One without any ends the search.

    An exact formula gives way only to another, since the allowance of a long sum hides much.
    """
    chosen = None
    for trial in trials:
        if not trial or not trial.is_kept:
            continue
        if not chosen or (
            trial.is_exact >= chosen.is_exact and len(trial.misfits) < len(chosen.misfits)
        ):
            chosen = trial
        if not chosen.misfits:
            break
    return chosen


def best_arithmetic(columns: Columns, index: int, among: Indices, scope: Scope) -> Trial | None:
    """The best sum or product of several columns. A near copy is passed over."""
    found = best(_arithmetic(columns, index, among, scope)) if len(among) > 1 else None
    if found and len(found.formula.inputs) == 1:
        others = [j for j in among if columns.names[j] not in found.formula.inputs]
        return best_arithmetic(columns, index, others, scope)
    return found


def as_copy(columns: Columns, index: int, original: int) -> Trial | None:
    return best(
        _arithmetic(
            columns, index, [original], Scope(signed=True, products=False, is_thorough=False)
        )
    )


def _arithmetic(columns: Columns, index: int, among: Indices, scope: Scope) -> Iterator[Trial]:
    seen = []
    for weights in weighted_sums(columns, index, among, scope):
        if weights not in seen:
            seen.append(weights)
            yield _with_best_rule(columns, index, weights)
    for expression in products(columns, index, among, scope):
        yield tried(columns, index, expression)


def _with_best_rule(columns: Columns, index: int, weights: Weights) -> Trial:
    """A rule for gaps replaces a plainer one only if it mends most of that one's misfits with gaps,
    or if it has none of its own and is closer.
    """
    chosen, *others = (tried(columns, index, x) for x in with_gap_rules(columns, index, weights))
    inputs = [j for j in weights if j != CONSTANT]

    def with_gaps(trial: Trial) -> int:
        return len(trial.misfits) - len(columns.complete(inputs, trial.misfits))

    for other in others:
        is_closer = not with_gaps(other) and other.noise < chosen.noise
        mends = 2 * with_gaps(other) < with_gaps(chosen)
        if (is_closer or mends) and other.is_exact >= chosen.is_exact:
            chosen = other
    return chosen

"""Trying expressions for one column, and choosing the one that describes it in the fewest bits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.fitting import Indices, Weights
from exactcone.formulas import policy
from exactcone.formulas.expression import Expression
from exactcone.formulas.formula import Formula
from exactcone.formulas.residuals import reads_whole_column, residuals
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.products import products
from exactcone.formulas.search.sums import Scope, weighted_sums, with_gap_rules
from exactcone.formulas.search.weights import near_grids
from exactcone.formulas.shares import input_weights


class Trial(NamedTuple):
    """A formula on the ``rows`` that judge it: the bits that it saves, and the rows that miss it.

    ``untested`` counts the published values for which it gives none. It ``is_exact`` if no row
    needs an allowance for the rounding of its inputs.
    """

    formula: Formula
    rows: frozenset[int]
    saved: int
    misfits: list[int]
    untested: int
    is_exact: bool
    is_kept: bool

    @property
    def unexplained(self) -> int:
        return len(self.misfits) + self.untested


def tried(
    columns: Columns,
    index: int,
    expression: Expression,
    doubted: Mapping[str, Set[int]] | None = None,
    within: Set[int] | None = None,
) -> Trial:
    """In the loose or the tight reading, whichever gives the shorter description."""
    formula, judged = Formula(columns.names[index], expression), within or set(columns.judged)
    rows = range(columns.table.height) if reads_whole_column(formula) else sorted(judged)
    differ = any(columns.table.columns[name].tight_half_units for name in formula.names)
    trials = []
    for table in (columns.table, columns.tight) if differ else (columns.table,):
        found = [each for each in residuals(table, formula, rows, doubted) if each.row in judged]
        misfits = [each.row for each in found if not each.follows]
        is_exact = all(each.size <= each.own for each in found)
        saved = policy.saved_bits(table, formula, found)
        untested = len(columns.present(index, judged)) - len(found)
        is_kept = policy.is_kept(table, formula, found)
        tested = frozenset(each.row for each in found)
        trials.append(Trial(formula, tested, saved, misfits, untested, is_exact, is_kept))
    return best(trials) or trials[0]


def best(trials: Iterable[Trial | None]) -> Trial | None:
    """The first of the kept formulas that save most."""
    kept = (trial for trial in trials if trial and trial.is_kept)
    return max(kept, key=lambda trial: trial.saved, default=None)


def best_arithmetic(columns: Columns, index: int, among: Indices, scope: Scope) -> Trial | None:
    """The best sum or product of several columns. A copy of the column is passed over."""
    found = _leanest(columns, index, among, scope) if len(among) > 1 else None
    if not found or len(found.formula.inputs) > 1:
        return found
    others = [j for j in among if columns.names[j] not in found.formula.inputs]
    other = best_arithmetic(columns, index, others, scope)
    return None if other and found.misfits and _outdoes(columns, found, other) else other


def _outdoes(columns: Columns, shorter: Trial, longer: Trial) -> bool:
    """Also on the longer one's own rows, for its gaps may take the misfits out of the test."""
    if shorter.saved <= longer.saved and not shorter.rows <= longer.rows:
        index = columns.names.index(shorter.formula.name)
        shorter = tried(columns, index, shorter.formula.expression, within=longer.rows)
    return shorter.saved > longer.saved


def _leanest(columns: Columns, index: int, among: Indices, scope: Scope) -> Trial | None:
    """The best formula whose weakest input is worth its bits."""
    found = best(_arithmetic(columns, index, among, scope))
    if not found or len(found.formula.inputs) == 1:
        return found
    weights = input_weights(found.formula.expression)
    if weights and found.is_exact and not found.unexplained and policy.is_plain(weights.values()):
        return found

    def strength(j: int) -> Fraction:
        return abs(Fraction(weights.get(columns.names[j], 1))) * columns.spreads[j]

    inputs = sorted(map(columns.names.index, found.formula.inputs), key=strength)
    shorter = _leanest(columns, index, sorted(inputs[1:]), scope)
    return shorter if shorter and _outdoes(columns, shorter, found) else found


def _arithmetic(columns: Columns, index: int, among: Indices, scope: Scope) -> Iterator[Trial]:
    """Nothing is tried after a plain sum that gives every row."""

    def with_best_rule(weights: Weights) -> Trial | None:
        return best(tried(columns, index, x) for x in with_gap_rules(columns, index, weights))

    seen = []
    for weights in weighted_sums(columns, index, among, scope):
        found = None if weights in seen else with_best_rule(weights)
        seen.append(weights)
        if not found:
            continue
        yield found
        plainest = next(near_grids(weights), weights)
        other = found if plainest == weights else with_best_rule(plainest)
        if other and len(other.misfits) <= len(found.misfits):
            yield other
        if not found.unexplained and policy.is_plain(weights.values()):
            return
    for expression in products(columns, index, among, scope):
        yield tried(columns, index, expression)

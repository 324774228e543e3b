"""The order in which columns are explained, so that their formulas form a tree."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from exactcone.exact.errors import TimeLimitError
from exactcone.exact.run import Run
from exactcone.formulas import policy
from exactcone.formulas.expression import Name, names_in
from exactcone.formulas.formula import Formula
from exactcone.formulas.residuals import reads_whole_column, residuals
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.copies import copies
from exactcone.formulas.search.orders import OrderSearch
from exactcone.formulas.search.periods import divisions
from exactcone.formulas.search.sums import Scope
from exactcone.formulas.search.trials import Trial, as_copy, best, best_arithmetic, tried
from exactcone.formulas.shares import input_weights
from exactcone.formulas.table import IndexTable

# With negative weights, each column of a relation gives the others. Only a name can tell the total.
_TOTAL = re.compile(r"total|overall|score|index|sum\b", re.IGNORECASE)
# Any other column gets negative weights only if they miss at most one row in so many.
_ROWS_A_MISFIT = 100
# Most other columns have no formula, so less is tried on them, without and with negative weights.
_QUICK_SCOPES = (
    Scope(False, ("target", "zero"), is_thorough=False),
    Scope(True, ("zero",), products=False, is_thorough=False),
)


def find_formulas(
    table: IndexTable, run: Run, first: str | None = None, *, alone: bool = False
) -> list[Formula]:
    """The formulas that the columns seem to follow, in the order of the columns.

    The column ``first`` is explained before any other, and never as a copy. With ``alone``, no
    other is. At the time limit, the result has the formulas found so far.
    """
    tree = _Tree(Columns(table, run), first)
    try:
        steps = list(tree.steps(alone))
        for done, step in enumerate(steps):
            if run.expired():
                break
            run.report("looking for formulas", done, len(steps))
            step()
    except TimeLimitError:
        run.expired()
    return [formula for j in sorted(tree.found) for formula in tree.found[j]]


def _has_negative_weight(formula: Formula) -> bool:
    return any(weight < 0 for weight in input_weights(formula.expression).values())


class _Tree:
    """``found`` has the formulas of each column that has any so far."""

    def __init__(self, columns: Columns, first: str | None) -> None:
        self._columns = columns
        self._first = None if first is None else columns.names.index(first)
        self._divisions = list(divisions(columns))
        self.found: dict[int, list[Formula]] = {}
        self._trials: dict[int, Trial] = {}
        self._usable: list[int] = []
        self._orders: dict[int, OrderSearch] = {}

    def steps(self, alone: bool) -> Iterator[Callable[[], None]]:
        """Negative weights come last, when a part can no longer be explained by its own total."""
        columns, first = self._columns, self._first
        varying = [
            j
            for j, column in enumerate(columns.table.columns.values())
            if j == first or (columns.distinct[j] > 1 and not policy.is_year(column))
        ]
        groups = copies(columns, sorted(varying, key=lambda j: j != first))
        self._usable = sorted(group[0] for group in groups)
        if first is not None:
            yield partial(self._explain_order, first)
            yield partial(self._explain, first, signed=False)
            yield partial(self._explain, first, signed=True)
            yield partial(self._explain_hidden_order, first)
        if alone:
            return
        targets = [j for j in self._usable if columns.distinct[j] >= policy.LEAST_EXACT_VALUES]
        targets = [j for j in targets if j != first]
        totals_first = sorted(targets, key=lambda j: (not _TOTAL.search(columns.names[j]), -j))
        yield from (partial(self._explain_order, j) for j in targets)
        yield from (partial(self._explain, j, signed=False) for j in targets)
        yield from (partial(self._explain, j, signed=True) for j in totals_first)
        yield from (partial(self._use_subtotals, j) for j in [first, *targets] if j is not None)
        yield from (partial(self._explain_order, j) for j in [first, *targets] if j is not None)
        yield from (partial(self._explain_hidden_order, j) for j in targets)
        yield from (partial(self._explain_copies, group) for group in groups if len(group) > 1)

    def _inputs_for(self, index: int) -> list[int]:
        """The columns that are not made from this one."""
        names = self._columns.names
        above, size = {names[index]}, 0
        while size < len(above):
            size = len(above)
            formulas = (formula for found in self.found.values() for formula in found)
            above.update([each.name for each in formulas if not above.isdisjoint(each.inputs)])
        return [j for j in self._usable if names[j] not in above]

    def _is_settled(self, index: int) -> bool:
        trial = self._trials.get(index)
        return index in self.found and not (trial and trial.misfits)

    def _offer(self, index: int, trial: Trial | None) -> None:
        if trial and best([self._trials.get(index), trial]) is trial:
            self._trials[index], self.found[index] = trial, [trial.formula]

    def _explain(self, index: int, *, signed: bool) -> None:
        if self._is_settled(index):
            return
        is_total = index == self._first or _TOTAL.search(self._columns.names[index])
        is_likely = is_total or index in self.found
        scope = Scope(signed) if is_likely else _QUICK_SCOPES[signed]
        among = self._inputs_for(index)
        if self._first not in self.found:
            # The score is a result. A sum that had it as an input would blame its errors on others.
            among = [j for j in among if j != self._first]
        search = partial(best_arithmetic, index=index, among=among, scope=scope)
        trial = search(self._columns)
        if trial and not is_likely and _has_negative_weight(trial.formula):
            # Negative weights turn round any relation that is merely close.
            most = 1 + len(self._columns.sample) // _ROWS_A_MISFIT
            trial = trial if len(trial.misfits) <= most else None
        self._offer(index, trial)
        if signed and not is_likely:
            return
        for division in self._divisions:
            whole = self._trials.get(index)
            if self._is_settled(index):
                return
            if formulas := division.formulas(index, whole, search):
                self._trials.pop(index, None)
                self.found[index] = formulas

    def _use_subtotals(self, index: int) -> None:
        """The lasso may have taken a subtotal's inputs for it, if they are much alike."""
        names = self._columns.names
        for j in self._inputs_for(index) if index in self._trials else ():
            trial, below = self._trials[index], self._trials.get(j)
            if not below or reads_whole_column(trial.formula):
                continue
            inputs = {names[j], *trial.formula.inputs}.difference(below.formula.inputs)
            if len(inputs) < len(trial.formula.inputs):
                among = sorted(map(names.index, inputs))
                other = best_arithmetic(self._columns, index, among, Scope(signed=True))
                if other and set(other.misfits) <= {*trial.misfits, *below.misfits}:
                    self._trials[index], self.found[index] = other, [other.formula]

    def _order(self, index: int) -> OrderSearch:
        if index not in self._orders:
            self._orders[index] = OrderSearch(self._columns, index)
        return self._orders[index]

    def _explain_order(self, index: int) -> None:
        """A wrong score upsets many ranks, so this is tried again once its row is known."""
        if self._is_settled(index) or not self._order(index).forms:
            return
        options = self._order(index).of_columns(self._inputs_for(index))
        trials = (tried(self._columns, index, x, self._doubted(names_in(x))) for x in options)
        self._offer(index, best(trials))

    def _doubted(self, names: Sequence[str]) -> dict[str, set[int]]:
        table, doubted = self._columns.table, {}
        for name in names:
            formulas = self.found.get(self._columns.names.index(name), [])
            doubted[name] = {
                each.row
                for formula in formulas
                for each in residuals(table, formula, formula.rows(table.height))
                if not each.follows
            }
        return doubted

    def _explain_hidden_order(self, index: int) -> None:
        if index not in self.found and self._order(index).forms:
            options = self._order(index).of_sums(self._inputs_for(index))
            self._offer(index, best(tried(self._columns, index, each) for each in options))

    def _explain_copies(self, group: Sequence[int]) -> None:
        """A subtotal of one input stands before it in most files, so it gets the formula."""
        columns, (original, *others) = self._columns, group
        for j in others:
            trial = as_copy(columns, j, original)
            is_same = trial and trial.formula.expression == Name(columns.names[original])
            if is_same and original not in self.found and original != self._first:
                self._offer(original, tried(columns, original, Name(columns.names[j])))
                original = j
            else:
                self._offer(j, trial)

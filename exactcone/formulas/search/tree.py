"""The order in which columns are explained, so that their formulas form a tree."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial

from exactcone.exact.errors import TimeLimitError
from exactcone.exact.run import Run
from exactcone.formulas import policy
from exactcone.formulas.companions import interval_around
from exactcone.formulas.expression import Name, calls, names_in
from exactcone.formulas.formula import Formula
from exactcone.formulas.functions import FUNCTIONS
from exactcone.formulas.residuals import reads_whole_column, residuals
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.orders import OrderSearch
from exactcone.formulas.search.pairs import band, lines
from exactcone.formulas.search.periods import divisions
from exactcone.formulas.search.sums import Scope
from exactcone.formulas.search.trials import Trial, best, best_arithmetic, tried
from exactcone.formulas.shares import input_weights
from exactcone.formulas.table import IndexTable

# A column with fewer values than this is not searched for a sum.
_LEAST_VALUES = 4
# A copy is a rounding of its original if its steps are so many times as coarse.
_COARSER = 5
# Most columns that do not look like totals have no formula, so less is tried on them, without and
# with negative weights.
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
    kept = [j for j in sorted(tree.found) if not alone or tree.names[j] == first]
    return [formula for j in kept for formula in tree.found[j]]


class _Tree:
    """``found`` has the formulas of each column that has any so far."""

    def __init__(self, columns: Columns, first: str | None) -> None:
        self._columns, self.names = columns, columns.names
        self._first = None if first is None else columns.names.index(first)
        self._divisions = list(divisions(columns))
        self.found: dict[int, list[Formula]] = {}
        self._trials: dict[int, Trial] = {}
        self._order = cache(partial(OrderSearch, columns))
        self._varying = [
            j
            for j, column in enumerate(columns.table.columns.values())
            if j == self._first or (columns.distinct[j] > 1 and not policy.is_year(column))
        ]
        # The ends of an interval around a score come from that score, and are inputs of nothing.
        self._ends = {x for name in self.names for x in interval_around(columns.table, name)}

    def steps(self, alone: bool) -> Iterator[Callable[[], None]]:
        """Relations of two columns come first, since they tell inputs from results. But a band
        waits for the sums, lest an answer pass for a band of its own subtotal. Negative weights
        wait too, until a part can no longer be explained by its own total.
        """
        first = [j for j in self._varying if j == self._first]
        others = [] if alone else [j for j in self._varying if j != self._first]
        targets = first + [j for j in others if self._columns.distinct[j] >= _LEAST_VALUES]
        stages: list[tuple[Callable[[int], None], list[int]]] = [
            (self._explain_order, targets),
            (self._link, self._varying),
            (self._explain, first),
            (partial(self._explain, signed=True), first),
            (self._explain, targets[len(first) :]),
            (self._explain_band, first + others),
            (partial(self._explain, signed=True), targets[len(first) :][::-1]),
            (self._use_other_levels, targets),
            (self._explain_order, targets),
            (self._explain_hidden_order, targets),
        ]
        return (partial(step, j) for step, columns in stages for j in columns)

    def _inputs_for(self, index: int) -> list[int]:
        """The columns that are not made from this one."""
        above, size = {self.names[index]}, 0
        while size < len(above):
            size = len(above)
            formulas = (formula for found in self.found.values() for formula in found)
            above.update([each.name for each in formulas if not above.isdisjoint(each.inputs)])
        return [j for j in self._varying if self.names[j] not in above | self._ends]

    def _terms_for(self, index: int) -> list[int]:
        """Those that may stand in its sum. A rank may not, and a score stands for its raw value."""
        among, passed = self._inputs_for(index), set[str]()
        for formula in (self._trials[j].formula for j in among if j in self._trials):
            functions = [call.definition for call in calls(formula.expression)]
            if any(each.is_rank for each in functions):
                passed.add(formula.name)
            elif len(formula.inputs) == 1 and functions in ([], [FUNCTIONS["scale"]]):
                passed.update(formula.inputs)
        if self._first is not None and self._first not in self.found:
            # The score is a result. A sum that had it as an input would blame its errors on others.
            passed.add(self.names[self._first])
        return [j for j in among if self.names[j] not in passed]

    def _is_total(self, index: int) -> bool:
        return index == self._first or policy.looks_like_total(self.names[index])

    def _is_settled(self, index: int) -> bool:
        trial = self._trials.get(index)
        # A score has no goalposts where its raw value is missing, and needs no other formula there.
        has_gaps = trial and trial.untested and len(trial.formula.inputs) > 1
        return index in self.found and not (trial and (trial.misfits or has_gaps))

    def _is_sure(self, trial: Trial) -> bool:
        missed = trial.unexplained if len(trial.formula.inputs) > 1 else len(trial.misfits)
        return missed <= 1 + len(self._columns.judged) // policy.ROWS_A_MISFIT

    def _offer(self, trials: Iterable[Trial | None]) -> None:
        if trial := best(trials):
            index = self.names.index(trial.formula.name)
            if best([self._trials.get(index), trial]) is trial:
                self._trials[index], self.found[index] = trial, [trial.formula]

    def _link(self, index: int) -> None:
        """Relate a column to an earlier one of which it is a copy, in other units or cut off."""
        columns, earlier = self._columns, [j for j in self._varying if j < index]
        options = []
        for other, _ in columns.partners(index, earlier):
            ways = [
                trial
                for y, x in ((index, other), (other, index))
                if y not in self.found and x in self._inputs_for(y)
                if (trial := best(tried(columns, y, each) for each in lines(columns, y, x)))
            ]
            options += sorted(filter(self._is_sure, ways), key=self._as_result)[-1:]
        self._offer(options)

    def _as_result(self, trial: Trial) -> tuple[int, bool, bool, int]:
        """Which of two columns is the result: the clipped one, which the other cannot follow, or
        else the more coarsely rounded, or else the later. But a subtotal that equals its one input
        stands before it in most files.
        """
        columns, formula = self._columns, trial.formula
        index, source = map(self.names.index, formula.names)
        place = -index if isinstance(formula.expression, Name) else index
        own, other = (columns.halves[j] / (columns.ranges[j] or 1) for j in (index, source))
        is_too_fine = _COARSER * own <= other and not trial.is_exact
        return -trial.unexplained, index != self._first, not is_too_fine, place

    def _explain_band(self, index: int) -> None:
        columns = self._columns
        if columns.table.columns[self.names[index]].is_scale and not self._is_settled(index):
            partners = columns.partners(index, self._inputs_for(index))
            trials = (tried(columns, index, band(columns, index, *each)) for each in partners)
            self._offer(trial for trial in trials if self._is_sure(trial))

    def _explain(self, index: int, *, signed: bool = False) -> None:
        if self._is_settled(index):
            return
        is_likely = self._is_total(index) or index in self.found
        scope = Scope(signed) if is_likely else _QUICK_SCOPES[signed]
        search = partial(best_arithmetic, index=index, among=self._terms_for(index), scope=scope)
        trial = search(self._columns)
        weights = input_weights(trial.formula.expression).values() if trial else ()
        if trial and (min(weights, default=0) < 0 or not policy.is_plain(weights)):
            trial = self._turned(trial)
        self._offer([trial])
        for division in self._divisions if is_likely or not signed else ():
            if self._is_settled(index):
                return
            if formulas := division.formulas(index, self._trials.get(index), search):
                self._trials.pop(index, None)
                self.found[index] = formulas

    def _turned(self, trial: Trial) -> Trial | None:
        """Each column of a sum gives the others, and only plain positive weights show which is the
        result. Else it is the score, or one that looks like a total, or the one best explained.
        """
        members = list(map(self.names.index, trial.formula.names))
        ways = {members[0]: trial}
        for j in members[1:] if members[0] != self._first else ():
            if j not in self.found and self._is_total(j) >= self._is_total(members[0]):
                among = [k for k in self._inputs_for(j) if k in members]
                if other := best_arithmetic(self._columns, j, among, _QUICK_SCOPES[True]):
                    ways[j] = other
        index = max(ways, key=lambda j: (j == self._first, self._is_total(j), ways[j].saved))
        chosen = ways[index]
        is_positive = min(input_weights(chosen.formula.expression).values(), default=0) >= 0
        is_likely = self._is_total(index) or index in self.found or is_positive
        # Free weights bring most rows within the half step of any scale.
        is_scale = self._columns.table.columns[self.names[index]].is_scale
        return chosen if self._is_sure(chosen) or (is_likely and not is_scale) else None

    def _use_other_levels(self, index: int) -> None:
        """Put a subtotal in place of its inputs, or a column in place of its rescaled copy, if
        that is shorter to write. The allowance is no guide, since the lower level may have more
        digits.
        """
        for j in self._inputs_for(index) if index in self._trials else ():
            trial, below = self._trials[index], self._trials.get(j)
            if not below or reads_whole_column(trial.formula) or reads_whole_column(below.formula):
                continue
            own, lower = set(trial.formula.inputs), set(below.formula.inputs)
            is_line = len(lower) == 1 and not any(calls(below.formula.expression))
            is_copy = self.names[j] in own and is_line
            inputs = own - {self.names[j]} | lower if is_copy else own - lower | {self.names[j]}
            if is_copy or len(inputs) < len(own):
                among = sorted(map(self.names.index, inputs))
                other = best_arithmetic(self._columns, index, among, Scope(signed=True))
                known = {*trial.misfits, *below.misfits}
                if other and other.rows >= trial.rows and known.issuperset(other.misfits):
                    old, new = (
                        policy.length_of(x.formula, len(self.names)) for x in (trial, other)
                    )
                    if new < old:
                        self._trials[index], self.found[index] = other, [other.formula]

    def _explain_order(self, index: int) -> None:
        """A wrong score upsets many ranks, so this is tried again once its row is known."""
        if not self._is_settled(index) and self._order(index).forms:
            options = self._order(index).of_columns(self._inputs_for(index))
            self._offer(tried(self._columns, index, x, self._doubted(names_in(x))) for x in options)

    def _doubted(self, names: Sequence[str]) -> dict[str, set[int]]:
        table = self._columns.table
        return {
            name: {
                each.row
                for formula in self.found.get(self.names.index(name), [])
                for each in residuals(table, formula, formula.rows(table.height))
                if not each.follows
            }
            for name in names
        }

    def _explain_hidden_order(self, index: int) -> None:
        if index not in self.found and self._order(index).forms:
            options = self._order(index).of_sums(self._terms_for(index))
            self._offer(tried(self._columns, index, each) for each in options)

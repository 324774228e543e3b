"""A score computed from its metrics alone, and what it becomes when one row has other values."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from itertools import compress, repeat

from flint import fmpq

from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import (
    Call,
    Expression,
    Name,
    WeightedSum,
    as_weighted_sum,
    calls,
    children,
    names_in,
)
from exactcone.formulas.formula import Formula, from_below, names_under
from exactcone.formulas.intervals import ONE, ZERO, Cell, Cells, Interval, exact, limit_values
from exactcone.formulas.linear import weighted_sum
from exactcone.formulas.table import IndexTable
from exactcone.formulas.whole_columns import Peers

# The cells that may differ from those of the table, each under the number of its trial.
Moved = dict[int, Cell]


class Frozen(Evaluation):
    """Every name that has a formula is computed, even if it is a column too.

    A function of a whole column looks at the rows that have a value, and they stay as they are.
    If it is open whether some row has one, the function is undefined in all of that row's group.
    Such rows are the ``open_peers``. Under such a function, a published value stands where the
    formulas surely give none.

    Given the same ``as_written``, values have their half units.
    ``particulars`` are lists of all that a row's values depend on, besides its metrics.
    """

    def __init__(
        self, table: IndexTable, formulas: Sequence[Formula], top: str, as_written: "Frozen | None"
    ) -> None:
        super().__init__(table, as_written=as_written is None)
        self._as_written, self.open_peers = as_written, set[int]()
        self.formulas = self._computed = from_below(formulas)
        self._top, self.height = top, table.height
        self._under = {top: {each.name for each in formulas}}
        self._covered = [each.where and set(each.where.rows) for each in self.formulas]
        self.particulars: list[Sequence[object]] = [
            [row in rows for row in range(table.height)] for rows in self._covered if rows
        ]
        self._holdable = _published_peers(self.formulas, table)
        self._held: dict[str, set[int]] = {}
        # These are by the id of a node of the formulas.
        self._kept: dict[int | str, Cells] = {}
        # The rows in which a node is undefined and yet may have a value.
        self._open: dict[int | str, set[int]] = {}
        self._forms: dict[int, dict[int, Callable[[Interval], Cell]]] = {}
        self._is_out: dict[int, list[bool]] = {}
        self._factors: dict[int, dict[int, fmpq]] = {}
        self.scores = self.cells(Name(top))

    def _cells(self, expression: Expression) -> Cells:
        if (key := _key(expression)) not in self._kept:
            cells = self._kept[key] = super()._cells(expression)
            undefined = _undefined_rows(cells) if self._as_written is None else set()
            self._open[key] = self._open_rows(expression, undefined) if undefined else set()
            if isinstance(expression, Name) and expression.name in self._holdable:
                self._kept[key] = self._with_held(expression.name, cells)
        return self._kept[key]

    def _with_held(self, name: str, cells: Cells) -> Cells:
        published = self.published(name)
        if self._as_written:
            held = self._as_written._held[name]
        else:
            lacking = {row for row, x in enumerate(cells) if isinstance(x, str)}
            held = lacking - self._open[name] - self._table.columns[name].gaps
        self._held[name] = held
        return [published[row] if row in held else x for row, x in enumerate(cells)]

    @cached_property
    def using_held(self) -> set[int]:
        """The rows whose score uses such a published value of their own, which no metric moves."""
        found = dict(self._held)

        def using(node: Expression) -> set[int]:
            if isinstance(node, Name):
                return found.get(node.name, set())
            is_summary = isinstance(node, Call) and node.definition.is_summary
            return set() if is_summary else set[int]().union(*map(using, children(node)))

        for formula in self.formulas:
            rows = using(formula.expression).intersection(formula.rows(self.height))
            found[formula.name] = found.get(formula.name, set()) | rows
        return found[self._top]

    def _open_rows(self, node: Expression, undefined: set[int]) -> set[int]:
        if isinstance(node, Name):
            found: set[int] = set()
            for formula in (each for each in self.formulas if each.name == node.name):
                found |= self._open[_key(formula.expression)] & set(formula.rows(self.height))
            return found
        columns = list(map(self._cells, children(node)))
        found = set[int]().union(*(self._open[_key(child)] for child in children(node)))
        if isinstance(node, Call):
            found |= {i for i in undefined if not _has_no_value(node, [x[i] for x in columns])}
        return found & undefined

    def _without_value(self, node: Expression) -> set[int]:
        return _undefined_rows(self._cells(node)) - self._open[_key(node)]

    def _by_group(self, function: Callable[..., Cells], call: Call) -> Cells:
        assert call.definition.frozen
        cells = self._cells(call.arguments[0])
        among = cells if call.among is None else self.published(call.among)
        is_out = self._is_out[id(call)] = [x == "gap" for x in among]
        own: Cells = ["gap" if out else x for x, out in zip(cells, is_out, strict=True)]
        forms = self._forms[id(call)] = {}
        without_value = (self._as_written or self)._without_value(call.arguments[0])
        open_rows = _undefined_rows(own) - without_value
        for group in self._table.members():
            known = [x for row in group if not isinstance(x := own[row], str)]
            if unsure := open_rows.intersection(group):
                self.open_peers.update(unsure)
                known = []
            peers = Peers(known, len(known), False, self._grid)
            form = call.definition.frozen(peers, *call.numbers) if known else _undefined
            forms.update({row: partial(form, own[row]) for row in group})
        self.particulars += [self._table.groups] if self._table.groups else []
        if call.definition.is_summary:
            return [forms[row]((ZERO, ZERO)) for row in range(self.height)]
        self.particulars += [own, is_out]
        return self.applied(call, range(self.height), [own])

    def applied(self, node: WeightedSum | Call, rows: Sequence[int], columns: list[Cells]) -> Cells:
        """A node's value in these rows, if its arguments have these cells there."""
        if linear := as_weighted_sum(node):
            return weighted_sum(linear, columns, len(rows))
        assert isinstance(node, Call)
        if forms := self._forms.get(id(node)):
            pairs = zip(rows, columns[0], strict=True)
            return [x if isinstance(x, str) else forms[row](x) for row, x in pairs]
        cells = self._by_row(node, columns)
        limit_values(end for cell in cells if not isinstance(cell, str) for end in cell)
        return cells

    def moved(self, rows: Sequence[int], changes: Mapping[str, Sequence[Cell]]) -> Moved:
        """The score, if in trial t just the row ``rows[t]`` has the t-th cell of each change.

        A trial is left out if the score surely stays.
        """

        def other(expression: Expression, cells: Moved) -> Moved:
            """Equal ranges may hold different values, so only points and lacks are the same."""
            before = self._cells(expression)
            return {
                t: x
                for t, x in cells.items()
                if x != before[rows[t]] or not (isinstance(x, str) or x[0] == x[1])
            }

        def moved(node: Expression) -> Moved:
            if not isinstance(node, WeightedSum | Call):
                return found.get(node.name, {}) if isinstance(node, Name) else {}
            if isinstance(node, Call) and node.definition.is_summary:
                return {}
            inner = list(map(moved, children(node)))
            among = node.among if isinstance(node, Call) else None
            gate = {} if among is None else metrics.get(among, {})
            if not (gate or any(inner)):
                return {}
            cells = self._shifted(node, rows, inner)
            if trials := list(set(gate).union(*inner) - cells.keys()):
                columns = [
                    [new.get(t) or before[rows[t]] for t in trials]
                    for new, before in zip(inner, map(self._cells, children(node)), strict=True)
                ]
                for place, t in enumerate(() if among is None else trials):
                    if gate[t] == "gap" if t in gate else self._is_out[id(node)][rows[t]]:
                        columns[0][place] = "gap"
                values = self.applied(node, [rows[t] for t in trials], columns)
                cells.update(zip(trials, values, strict=True))
            return other(node, cells)

        metrics = {name: other(Name(name), dict(enumerate(x))) for name, x in changes.items()}
        found = dict(metrics)
        for formula, covered in zip(self.formulas, self._covered, strict=True):
            cells = moved(formula.expression)
            if covered is not None:
                cells = {t: x for t, x in cells.items() if rows[t] in covered}
            found[formula.name] = found.get(formula.name, {}) | cells
        return found[self._top]

    def _shifted(self, node: WeightedSum | Call, rows: Sequence[int], inner: list[Moved]) -> Moved:
        """A short cut for a sum in which one term moves and no gap opens: add the term's change."""
        moving = [j for j, cells in enumerate(inner) if cells]
        if len(moving) != 1 or not (linear := as_weighted_sum(node)):
            return {}
        if id(node) not in self._factors:
            terms = map(self._cells, linear.terms) if linear.gaps == "rescale" else None
            gaps = [{row for row, x in enumerate(each) if x == "gap"} for each in terms or ()]
            factors = linear.rescaling(gaps) if gaps else {}
            self._factors[id(node)] = {row: exact(x) for row, x in factors.items() if x}
        (j,), factor_of, sums = moving, self._factors[id(node)], self._cells(node)
        weight, before = exact(linear.weights[j]), self._cells(linear.terms[j])
        least, most = (0, 1) if weight >= 0 else (1, 0)
        found: Moved = {}
        for t, new in inner[j].items():
            old, total = before[rows[t]], sums[rows[t]]
            if not (isinstance(new, str) or isinstance(old, str) or isinstance(total, str)):
                share = weight * factor_of.get(rows[t], ONE)
                low, high = new[least] - old[least], new[most] - old[most]
                found[t] = total[0] + share * low, total[1] + share * high
        return found


def _published_peers(formulas: Sequence[Formula], table: IndexTable) -> set[str]:
    """The columns that have a formula, and lie under a function of a whole column."""
    whole = (x for each in formulas for x in calls(each.expression) if x.definition.of_column)
    names = {name for call in whole for name in names_in(call.arguments[0])}
    under = {each for name in names for each in names_under(formulas, name)}
    return under & {each.name for each in formulas} & table.columns.keys()


def _key(node: Expression) -> int | str:
    return node.name if isinstance(node, Name) else id(node)


def _undefined_rows(cells: Cells) -> set[int]:
    return {row for row, cell in enumerate(cells) if cell == "undefined"}


def _has_no_value(call: Call, arguments: Cells) -> bool:
    """Whether a call that is undefined for these arguments is so for any values in them.

    Otherwise the intervals may just be too wide to tell, or the result too large to compute.
    """
    definition, first = call.definition, arguments[0]
    if definition.chooses:
        return isinstance(first, str) or first[0] == first[1]
    if definition.of_column:
        return first == "undefined" and not definition.is_summary
    if "undefined" in arguments:
        return True
    counted = compress(arguments, call.weights or repeat(True))
    return definition.is_outside(*(x for x in counted if not isinstance(x, str)))


def _undefined(*_: Cell) -> Cell:
    return "undefined"

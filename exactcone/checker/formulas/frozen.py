"""A score computed from its metrics alone, and what it becomes when one row has other values."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import compress, repeat

from exactcone.checker.formulas.evaluation import Evaluation
from exactcone.checker.formulas.expressions import Call, Expression, Formula, whole_column_arguments
from exactcone.checker.formulas.intervals import GAP, UNDEFINED, Cell, Grid, Interval, meet
from exactcone.checker.formulas.table import Table
from exactcone.checker.formulas.whole_columns import Peers

# The cells that may differ from those of the table, each under the number of its trial.
Moved = dict[int, Cell]


class Frozen(Evaluation):
    """Every name that has a formula is computed, even if it is a column too.

    A function of a whole column looks at the rows that have a value, and they stay as they are.
    If it is open whether some row has one, it is undefined in all of that row's group. Under such
    a function, a published value stands where the formulas surely give none. ``held`` has those
    rows, by column.

    Given the same ``as_written``, it reads the values with their half units.
    """

    def __init__(
        self, table: Table, formulas: Sequence[Formula], grid: Grid, as_written: "Frozen | None"
    ) -> None:
        super().__init__(table, formulas, {}, grid, "loose" if as_written else "written")
        self._as_written = as_written
        self._computed = list(formulas)
        self._covered = [None if x.condition is None else set(x.rows) for x in formulas]
        arguments = (x for each in formulas for x in whole_column_arguments(each.expression))
        given = {each.name for each in formulas} & table.columns.keys()
        self._holdable = given & set[str]().union(*map(self.reads, arguments))
        self.held: dict[str, set[int]] = {}
        self._kept: dict[object, list[Cell]] = {}
        # For each expression, the rows in which it is undefined and yet may have a value.
        self._open: dict[object, set[int]] = {}
        # For each call of a function of a whole column, its form in each row.
        self._forms: dict[int, dict[int, Callable[[Interval], Cell]]] = {}
        self._is_out: dict[int, list[bool]] = {}
        # Lists with an entry for each row: all that its values depend on, besides its metrics.
        self.particulars: list[Sequence[object]] = [
            [row in rows for row in range(table.height)] for rows in self._covered if rows
        ]

    def _cells(self, expression: Expression) -> list[Cell]:
        if (key := _key(expression)) not in self._kept:
            cells = self._kept[key] = super()._cells(expression)
            is_asked = self._as_written is None and UNDEFINED in cells
            self._open[key] = self._open_rows(expression, cells) if is_asked else set()
            if isinstance(expression, str) and expression in self._holdable:
                self._kept[key] = self._with_held(expression, cells)
        return self._kept[key]

    def _with_held(self, name: str, cells: list[Cell]) -> list[Cell]:
        published = self._table.cells(name, self._reading)
        if self._as_written:
            held = self._as_written.held[name]
        else:
            lacking = {row for row, x in enumerate(cells) if isinstance(x, str)}
            held = {row for row in lacking - self._open[_key(name)] if published[row] != GAP}
        self.held[name] = held
        return [published[row] if row in held else x for row, x in enumerate(cells)]

    def using_held(self, top: str) -> set[int]:
        """The rows in which a name uses a held value of their own, which no metric can move."""
        found = dict(self.held)

        def using(expression: Expression) -> set[int]:
            if not isinstance(expression, Call):
                return found.get(expression, set()) if isinstance(expression, str) else set()
            arguments = () if expression.definition.is_summary else expression.arguments
            return set[int]().union(*map(using, arguments))

        for name, expression, rows, _ in self._computed:
            found[name] = found.get(name, set()) | using(expression).intersection(rows)
        return found[top]

    def _open_rows(self, expression: Expression, cells: list[Cell]) -> set[int]:
        if not isinstance(expression, Call):
            sources = (each for each in self._computed if each.name == expression)
            return {row for x in sources for row in self._open[_key(x.expression)] & set(x.rows)}
        columns = list(map(self._cells, expression.arguments))
        inherited = set[int]().union(*(self._open[_key(each)] for each in expression.arguments))
        return {
            row
            for row, cell in enumerate(cells)
            if cell == UNDEFINED
            and (row in inherited or not _has_no_value(expression, [x[row] for x in columns]))
        }

    def _without_value(self, expression: Expression) -> set[int]:
        """The rows in which it is undefined, and not open."""
        undefined = {row for row, x in enumerate(self._cells(expression)) if x == UNDEFINED}
        return undefined - self._open[_key(expression)]

    def _by_group(self, function: Callable[..., Sequence[Cell]], call: Call) -> list[Cell]:
        assert call.definition.frozen
        cells = self._cells(call.arguments[0])
        among = cells if call.among is None else self._table.cells(call.among, "written")
        is_out = self._is_out[id(call)] = [x == GAP for x in among]
        own = [GAP if out else x for x, out in zip(cells, is_out, strict=True)]
        forms = self._forms[id(call)] = {}
        groups = [0] * len(own)
        without_value = (self._as_written or self)._without_value(call.arguments[0])
        for group in self._table.members:
            known = [x for row in group if not isinstance(x := own[row], str)]
            if any(own[row] == UNDEFINED and row not in without_value for row in group):
                known = []
            peers = Peers(known, len(known), False, self._grid)
            form = call.definition.frozen(peers, *call.numbers) if known else lambda *_: UNDEFINED
            for row in group:
                forms[row], groups[row] = partial(form, own[row]), group[0]
        self.particulars += [groups] if call.definition.is_summary else [groups, own, is_out]
        # A summary takes no notice of the row's own value, and is there in a row without one too.
        values: list[Cell] = [(0, 0, 1)] * len(own) if call.definition.is_summary else own
        return self.applied(call, range(len(own)), [values])

    def applied(self, call: Call, rows: Sequence[int], columns: list[list[Cell]]) -> list[Cell]:
        """A call's value in these rows, if its arguments have these cells there."""
        if not call.definition.of_column:
            return self._by_row(call, columns)
        forms, pairs = self._forms[id(call)], zip(rows, columns[0], strict=True)
        return self._limited([x if isinstance(x, str) else forms[row](x) for row, x in pairs])

    def moved(self, top: str, rows: Sequence[int], changes: Mapping[str, Sequence[Cell]]) -> Moved:
        """A name's cells, if in trial t just the row ``rows[t]`` has the t-th cell of each change.

        A trial is left out if the value surely stays. ``cells(top)`` must have been called.
        """

        def other(expression: Expression, cells: Moved) -> Moved:
            before = self._cells(expression)
            return {t: x for t, x in cells.items() if not _is_same(x, before[rows[t]])}

        def moved(expression: Expression) -> Moved:
            if not isinstance(expression, Call):
                return found.get(expression, {}) if isinstance(expression, str) else {}
            if expression.definition.is_summary:
                return {}
            inner = list(map(moved, expression.arguments))
            among = metrics.get(expression.among, {}) if expression.among is not None else {}
            if not (trials := list(set(among).union(*inner))):
                return {}
            columns = [
                [cells.get(t) or before[rows[t]] for t in trials]
                for cells, before in zip(inner, map(self._cells, expression.arguments), strict=True)
            ]
            if expression.among is not None:
                was_out = self._is_out[id(expression)]
                for place, t in enumerate(trials):
                    if among[t] == GAP if t in among else was_out[rows[t]]:
                        columns[0][place] = GAP
            cells = self.applied(expression, [rows[t] for t in trials], columns)
            return other(expression, dict(zip(trials, cells, strict=True)))

        metrics = {name: other(name, dict(enumerate(cells))) for name, cells in changes.items()}
        found = dict(metrics)
        for formula, covered in zip(self._computed, self._covered, strict=True):
            cells = moved(formula.expression)
            if covered is not None:
                cells = {t: x for t, x in cells.items() if rows[t] in covered}
            found[formula.name] = found.get(formula.name, {}) | cells
        return found[top]


def _key(expression: Expression) -> object:
    return id(expression) if isinstance(expression, Call) else (expression,)


def _has_no_value(call: Call, arguments: Sequence[Cell]) -> bool:
    """Whether a call that is undefined for these arguments is so for any values in them.

    Otherwise the intervals may just be too wide to tell, or the result too large to compute.
    """
    if call.definition.chooses:
        return isinstance(condition := arguments[0], str) or condition[0] == condition[1]
    if call.definition.of_column or UNDEFINED in arguments:
        return not call.definition.is_summary and UNDEFINED in arguments
    counted = compress(arguments, call.weights or repeat(True))
    return call.definition.is_outside(*(x for x in counted if not isinstance(x, str)))


def _is_same(x: Cell, y: Cell) -> bool:
    """Equal ranges may hold different values, so only points and lacks are ever the same."""
    if isinstance(x, str) or isinstance(y, str):
        return x == y
    return x[0] == x[1] and y[0] == y[1] and meet(x, y)

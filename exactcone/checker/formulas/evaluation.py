"""An expression on a table: for each row, an interval that holds every possible result."""

from collections.abc import Callable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

from exactcone.checker.core.arithmetic import cleared
from exactcone.checker.formulas.definition import Definition
from exactcone.checker.formulas.expressions import Call, Expression, Formula, names_in
from exactcone.checker.formulas.intervals import DOUBTED, GAP, UNDEFINED, Cell, Grid, bits, point
from exactcone.checker.formulas.table import Reading, Table
from exactcone.checker.formulas.whole_columns import Peers


class Evaluation:
    """A column has its published cells, and a computed name those of its formulas.

    The ``formulas`` come each after those of its inputs. ``doubted`` has for a column the rows in
    which it misses its own formula. ``replaced`` has cells that stand for a column's own.
    """

    def __init__(
        self,
        table: Table,
        formulas: Sequence[Formula],
        doubted: Mapping[str, Set[int]],
        grid: Grid,
        reading: Reading = "loose",
        replaced: Mapping[str, list[Cell]] | None = None,
    ) -> None:
        self._table, self._doubted, self._grid = table, doubted, grid
        self._reading = reading
        self._known = dict(replaced or {})
        self._computed = [each for each in formulas if each.name not in table.columns]

    def reads(self, expression: Expression) -> set[str]:
        """The names in an expression, and those under the computed ones."""
        names = names_in(expression)
        for formula in reversed(self._computed):
            if formula.name in names:
                names |= names_in(formula.expression)
        return names

    def cells(self, expression: Expression) -> list[Cell]:
        wanted = self.reads(expression) - self._known.keys()
        for name, source, rows, _ in self._computed:
            if name in wanted:
                found = self._cells(source)
                cells = self._known.setdefault(name, [UNDEFINED] * len(found))
                for row in rows:
                    cells[row] = found[row]
        return self._cells(expression)

    def _cells(self, expression: Expression) -> list[Cell]:
        if isinstance(expression, str):
            return self._known.get(expression) or self._table.cells(expression, self._reading)
        if not isinstance(expression, Call):
            return [point(expression)] * self._table.height
        if of_column := expression.definition.of_column:
            return self._limited(self._by_group(of_column, expression))
        if expression.definition.is_linear and (names := self._plain_columns(expression)):
            weights = expression.weights
            if expression.definition.is_mean:
                weights = [Fraction(weight) / sum(expression.weights) for weight in weights]
            return self._limited(self._table.sums(names, weights, self._reading))
        return self._by_row(expression, list(map(self._cells, expression.arguments)))

    def _plain_columns(self, call: Call) -> list[str]:
        """Its arguments, if they all stand as published, with no gap and one half unit."""
        names = [x for x in call.arguments if isinstance(x, str) and x not in self._known]
        are_plain = all(self._table.is_plain(name, self._reading) for name in names)
        return names if len(names) == len(call.arguments) and are_plain else []

    def _limited(self, cells: list[Cell]) -> list[Cell]:
        self._grid.limit(max((bits(x) for x in cells if not isinstance(x, str)), default=0))
        return cells

    def _by_row(self, call: Call, columns: Sequence[Sequence[Cell]]) -> list[Cell]:
        """Apply a function to each row of its arguments' cells, by its rule for gaps."""
        definition = call.definition
        weights, divisor = cleared(call.weights or [1] * len(columns))

        def with_lacks(row: Sequence[Cell]) -> Cell:
            lack = next(lack for lack in (UNDEFINED, DOUBTED, GAP) if lack in row)
            present = [t for t, x in enumerate(row) if x != GAP]
            if lack != GAP or not present or definition.gaps == "spread":
                return lack
            function = self._function(definition, [weights[t] for t in present], divisor)
            return function([row[t] for t in present])

        of_all = self._function(definition, weights, divisor)
        lacking = {i for column in columns for i, x in enumerate(column) if isinstance(x, str)}
        cells = [
            with_lacks(row) if i in lacking and definition.gaps != "own" else of_all(row)
            for i, row in enumerate(zip(*columns, strict=True))
        ]
        return self._limited(cells)

    def _function(
        self, definition: Definition, weights: list[int], divisor: int
    ) -> Callable[[Any], Cell]:
        """The function of a row's cells, whose weights are ``weights`` over ``divisor``."""
        if of_row := definition.of_row:
            return lambda row: of_row(self._grid, *row)
        assert definition.with_weights
        divisor = sum(weights) if definition.is_mean else divisor
        return definition.with_weights(self._grid, weights, divisor) if divisor else lambda _: GAP

    def _by_group(self, function: Callable[..., Sequence[Cell]], call: Call) -> list[Cell]:
        """Apply a function of a whole column to each group of rows."""
        argument = call.arguments[0]
        cells = list(self._cells(argument))
        for name in self.reads(argument):
            for row in self._doubted.get(name, ()):
                if not isinstance(cells[row], str):
                    cells[row] = DOUBTED
        keep_order = self._keeps_order(argument)
        among = self._table.cells(call.among, self._reading) if call.among is not None else None
        is_summary = call.definition.is_summary
        result: list[Cell] = [GAP] * len(cells)
        for group in self._table.members:
            counted = cells if is_summary else among
            members = [row for row in group if counted is None or counted[row] != GAP]
            known = {row: x for row in members if not isinstance(x := cells[row], str)}
            peers = Peers(list(known.values()), len(members), keep_order, self._grid)
            found = function(peers, *call.numbers) if known else []
            if is_summary:
                values = dict.fromkeys(group if members else (), found[0] if found else UNDEFINED)
            else:
                values = {row: cells[row] for row in members} | dict(zip(known, found, strict=True))
            for row, cell in values.items():
                result[row] = cell
        return result

    def _keeps_order(self, expression: Expression) -> bool:
        """Whether it is one column, or a multiple of one plus numbers."""
        if not isinstance(expression, Call):
            return expression in self._table.columns
        varying = [each for each in expression.arguments if isinstance(each, str | Call)]
        return expression.function == "+" and len(varying) == 1 and self._keeps_order(varying[0])

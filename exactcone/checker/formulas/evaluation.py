"""An expression on a table: for each row, an interval that holds every possible result."""

from collections.abc import Mapping, Sequence, Set

from exactcone.checker.core.arithmetic import cleared
from exactcone.checker.formulas import whole_columns
from exactcone.checker.formulas.expressions import (
    OF_WHOLE_COLUMN,
    Call,
    Expression,
    Formula,
    names_in,
)
from exactcone.checker.formulas.functions import of_row
from exactcone.checker.formulas.intervals import (
    DOUBTED,
    GAP,
    UNDEFINED,
    Cell,
    Grid,
    Interval,
    point,
)
from exactcone.checker.formulas.table import Table

_PASS_OVER_GAPS = ("sum", "mean", "geomean", "min", "max")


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
        as_written: bool = False,
        replaced: Mapping[str, list[Cell]] | None = None,
    ) -> None:
        self._table, self._doubted, self._grid = table, doubted, grid
        self._as_written = as_written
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
            return self._known.get(expression) or self._table.cells(expression, self._as_written)
        if not isinstance(expression, Call):
            return [point(expression)] * self._table.height
        function, arguments, weights = expression
        if function in OF_WHOLE_COLUMN:
            return self._by_group(function, arguments[0])
        columns = list(map(self._cells, arguments))
        rows = zip(*columns, strict=True)
        if function == "fill":
            return [value if x == GAP else x for x, value in rows]
        factors, divisor = cleared(weights or [1] * len(arguments))
        complete = of_row(function, factors, divisor, self._grid)
        lacking = {i for column in columns for i, x in enumerate(column) if isinstance(x, str)}
        return [
            self._with_lacks(function, factors, divisor, row) if i in lacking else complete(row)
            for i, row in enumerate(rows)
        ]

    def _with_lacks(
        self, function: str, weights: list[int], divisor: int, row: Sequence[Cell]
    ) -> Cell:
        """The one place where gaps are passed over, or spread."""
        lack = next(lack for lack in (UNDEFINED, DOUBTED, GAP) if lack in row)
        present = [t for t, x in enumerate(row) if x != GAP]
        if lack != GAP or not present or function not in _PASS_OVER_GAPS:
            return lack
        left = [weights[t] for t in present]
        if function in ("mean", "geomean") and not any(left):
            return GAP
        return of_row(function, left, divisor, self._grid)([row[t] for t in present])

    def _by_group(self, function: str, argument: Expression) -> list[Cell]:
        cells = list(self._cells(argument))
        for name in self.reads(argument):
            for row in self._doubted.get(name, ()):
                if not isinstance(cells[row], str):
                    cells[row] = DOUBTED
        keep_order = self._keeps_order(argument)
        for members in self._table.members:
            known = {row: x for row in members if not isinstance(x := cells[row], str)}
            if known:
                found = self._in_group(function, list(known.values()), len(members), keep_order)
                for row, cell in zip(known, found, strict=True):
                    cells[row] = cell
        return cells

    def _in_group(
        self, function: str, known: list[Interval], size: int, keep_order: bool
    ) -> Sequence[Cell]:
        if function == "minmax":
            return whole_columns.minmax(known, size)
        if function == "zscore":
            return whole_columns.zscores(self._grid, known, size)
        ranks = whole_columns.places(known, size, keep_order)
        return ranks if function == "rank" else whole_columns.percentiles(ranks, size)

    def _keeps_order(self, expression: Expression) -> bool:
        """Whether it is one column, or a multiple of one plus numbers."""
        if not isinstance(expression, Call):
            return expression in self._table.columns
        varying = [each for each in expression.arguments if isinstance(each, str | Call)]
        return expression.function == "+" and len(varying) == 1 and self._keeps_order(varying[0])

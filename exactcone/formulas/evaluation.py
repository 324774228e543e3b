"""An expression on a table: for each row, an interval that holds every possible result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Set
from functools import lru_cache, partial

from flint import fmpq

from exactcone.formulas.expression import (
    Call,
    Constant,
    Expression,
    Name,
    WeightedSum,
    as_weighted_sum,
    children,
    names_in,
)
from exactcone.formulas.formula import Formula, from_below
from exactcone.formulas.intervals import (
    Cell,
    Cells,
    Grid,
    Interval,
    exact,
    first_lack,
    limit_values,
)
from exactcone.formulas.linear import sum_of_columns, weighted_sum
from exactcone.formulas.table import IndexTable
from exactcone.formulas.whole_columns import Peers


class Evaluation:
    """The values of names on a table. A column has its published cells, and a computed name those
    of its ``formulas``.

    ``doubted`` has for a column the rows in which it misses its formula. With ``as_written``, no
    value is taken to be rounded. ``replaced`` has cells that stand for a column's own.
    """

    def __init__(
        self,
        table: IndexTable,
        formulas: Sequence[Formula] = (),
        doubted: Mapping[str, Set[int]] | None = None,
        *,
        places: int | None = None,
        as_written: bool = False,
        replaced: Mapping[str, Cells] | None = None,
    ) -> None:
        self._table = table.as_written() if as_written else table
        self._doubted = {} if doubted is None else doubted
        self._grid = Grid.of(table.places if places is None else places)
        self._known = dict(replaced or {})
        self._computed = [each for each in from_below(formulas) if each.name not in table.columns]
        # For each computed name, all the names under it.
        self._under: dict[str, set[str]] = {}
        for formula in self._computed:
            self._under.setdefault(formula.name, set()).update(self.reads(formula.expression))

    def reads(self, expression: Expression) -> set[str]:
        """The names in an expression, and those under the computed ones."""
        names = names_in(expression)
        return set(names).union(*(self._under.get(name, ()) for name in names))

    def published(self, name: str) -> Cells:
        column = self._table.columns[name]
        halves = list(map(exact, column.cell_half_units or column.half_units))
        numerators, denominator = column.values.numerators, column.values.denominator

        def around(numerator: int, half: fmpq) -> Interval:
            value = fmpq(numerator, denominator)
            return value - half, value + half

        if column.cell_half_units:
            cells: Cells = list(map(around, numerators, halves))
        elif len(set(halves)) == 1:
            by_value = {each: around(each, halves[0]) for each in set(numerators)}
            cells = list(map(by_value.__getitem__, numerators))
        else:
            cells = list(map(around, numerators, map(halves.__getitem__, self._table.blocks)))
        for row in column.gaps:
            cells[row] = "gap"
        return cells

    def cells(self, expression: Expression) -> Cells:
        wanted = self.reads(expression) - self._known.keys()
        for formula in self._computed:
            if formula.name in wanted:
                found = self._cells(formula.expression)
                cells = self._known.setdefault(formula.name, ["undefined"] * len(found))
                for row in formula.rows(len(found)):
                    cells[row] = found[row]
        return self._cells(expression)

    def _cells(self, expression: Expression) -> Cells:
        height = self._table.height
        if isinstance(expression, Constant):
            return [(exact(expression.value),) * 2] * height
        if isinstance(expression, Name):
            return self._known.get(expression.name) or self.published(expression.name)
        cells = self._function_cells(expression)
        limit_values(end for cell in cells if not isinstance(cell, str) for end in cell)
        return cells

    def _function_cells(self, expression: WeightedSum | Call) -> Cells:
        if linear := as_weighted_sum(expression):
            return self._linear(linear)
        assert isinstance(expression, Call)
        if of_column := expression.definition.of_column:
            return self._by_group(of_column, expression)
        arguments = list(map(self._cells, expression.arguments))
        if all(isinstance(each, Constant) for each in expression.arguments):
            return self._by_row(expression, [each[:1] for each in arguments]) * self._table.height
        return self._by_row(expression, arguments)

    def _by_row(self, call: Call, arguments: list[Cells]) -> Cells:
        """Apply a function to each row, by its rule for gaps."""
        definition = call.definition

        @lru_cache(maxsize=1024)
        def function_of(present: Sequence[int]) -> Callable[..., Cell]:
            if definition.of_row:
                return partial(definition.of_row, self._grid)
            assert definition.with_weights
            weights = tuple(call.weights[j] for j in present)
            if definition.is_mean and not any(weights):
                return lambda *_: "gap"
            return definition.with_weights(self._grid, weights)

        def with_lacks(row: Sequence[Cell]) -> Cell:
            lack = first_lack(row)
            present = tuple(j for j, cell in enumerate(row) if cell != "gap")
            if lack != "gap" or not present or definition.gaps == "spread":
                return lack
            return function_of(present)(*(row[j] for j in present))

        of_all = function_of(range(len(arguments)))
        return [
            of_all(*row)
            if definition.gaps == "own" or str not in map(type, row)
            else with_lacks(row)
            for row in zip(*arguments, strict=True)
        ]

    def _linear(self, formula: WeightedSum) -> Cells:
        table = self._table
        names = [term.name for term in formula.terms if isinstance(term, Name)]
        columns = [table.columns[name] for name in names if name not in self._known]
        if len(columns) < len(formula.terms) or any(x.cell_half_units for x in columns):
            return weighted_sum(formula, map(self._cells, formula.terms), table.height)
        return sum_of_columns(formula, columns, table.blocks or [0] * table.height)

    def _by_group(self, function: Callable[..., Cells], call: Call) -> Cells:
        """Apply a function of a whole column to each group of rows."""
        argument = call.arguments[0]
        cells = list(self._cells(argument))
        for name in self.reads(argument):
            for row in self._doubted.get(name, ()):
                if not isinstance(cells[row], str):
                    cells[row] = "doubted"
        keep_order = self._keeps_order(argument)
        among = None if call.among is None else self.published(call.among)
        is_summary = call.definition.is_summary
        result: Cells = ["gap"] * len(cells)
        for group in self._table.members():
            counted = cells if is_summary else among
            members = [row for row in group if counted is None or counted[row] != "gap"]
            known = {row: x for row in members if not isinstance(x := cells[row], str)}
            peers = Peers(list(known.values()), len(members), keep_order, self._grid)
            found = function(peers, *call.numbers) if known else []
            if is_summary:
                values = dict.fromkeys(group if members else (), found[0] if found else "undefined")
            else:
                values = {row: cells[row] for row in members} | dict(zip(known, found, strict=True))
            for row, cell in values.items():
                result[row] = cell
        return result

    def _keeps_order(self, expression: Expression) -> bool:
        """Whether it is one column, or a multiple of one plus a number, as ``-cost`` is."""
        if isinstance(expression, Name):
            return expression.name in self._table.columns
        if not isinstance(expression, WeightedSum) or expression.gaps != "spread":
            return False
        varying = [each for each in children(expression) if not isinstance(each, Constant)]
        return len(varying) == 1 and self._keeps_order(varying[0])

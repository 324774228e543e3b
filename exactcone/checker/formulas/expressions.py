"""Formulas out of their JSON trees, and back into words."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import Rationals, Rejected, require
from exactcone.checker.formulas.definition import Definition
from exactcone.checker.formulas.functions import FUNCTIONS
from exactcone.checker.formulas.limits import MAX_DEPTH
from exactcone.checker.formulas.table import Table


class Call(NamedTuple):
    function: str
    arguments: list[Expression]
    weights: Rationals
    # A column. Only the rows that have a value in it count in a function of a whole column.
    among: str | None = None

    @property
    def definition(self) -> Definition:
        return FUNCTIONS[self.function]

    @property
    def numbers(self) -> Rationals:
        """The arguments after the first that are plain numbers."""
        return [each for each in self.arguments[1:] if not isinstance(each, str | Call)]


# A name, a number, or a function of expressions.
Expression = str | Fraction | int | Call


class Formula(NamedTuple):
    """``name = expression`` on all ``rows``, or on those that a ``condition`` describes."""

    name: str
    expression: Expression
    rows: Sequence[int]
    condition: str | None


def read_formulas(value: Any, table: Table, version: int, *tops: str) -> list[Formula]:
    """A computed name must be used by a formula, or be one of the ``tops``."""
    formulas = []
    covered: dict[str, set[int]] = {}
    for each in read.items(value):
        name, tree, where = read.fields(each, "name", "expression", "where")
        read.texts([name])
        condition = None
        rows: Sequence[int] = range(table.height)
        if where is not None:
            condition, listed = read.fields(where, "text", "rows")
            read.texts([condition])
            rows = sorted(read.indices(listed, table.height))
        require(covered.setdefault(name, set()).isdisjoint(rows), "a cell has two formulas")
        covered[name].update(rows)
        formulas.append(Formula(name, _read_expression(tree, 1, table, version), rows, condition))
    used = {name for formula in formulas for name in names_in(formula.expression)}
    require(used <= covered.keys() | table.columns.keys(), "a formula uses an unknown name")
    require(covered.keys() <= {*used, *table.columns, *tops}, "a computed name is never used")
    return formulas


def from_below(formulas: Sequence[Formula]) -> list[int]:
    """The positions of the formulas, each after those of its inputs."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for formula in formulas:
        sorter.add(formula.name, *names_in(formula.expression))
    try:
        place = {name: t for t, name in enumerate(sorter.static_order())}
    except CycleError:
        raise Rejected("the formulas form a cycle") from None
    return sorted(range(len(formulas)), key=lambda t: place[formulas[t].name])


def _read_expression(tree: Any, depth: int, table: Table, version: int) -> Expression:
    read.limit(depth, MAX_DEPTH, "levels in a formula")
    if read.has(tree, "number"):
        return read.rationals(read.fields(tree, "number"))[0]
    if read.has(tree, "name"):
        return read.texts(read.fields(tree, "name"))[0]
    tree, (among,) = read.optional(tree, version > 3, "among")
    function, listed, weights = read.fields(tree, "function", "arguments", "weights")
    known = [name for name, each in FUNCTIONS.items() if each.since <= version]
    definition = FUNCTIONS[read.choice(function, *known)]
    listed = read.items(listed, None if definition.takes_more else definition.least)
    arguments = [_read_expression(each, depth + 1, table, version) for each in listed]
    require(len(arguments) >= definition.least, "a function has too few arguments")
    if definition.with_weights:
        weights = read.rationals(weights, len(arguments))
    else:
        read.absent(weights)
    if definition.is_mean:
        require(min(weights) >= 0 and any(weights), "the weights of a mean are not positive")
    if definition.parameter:
        low, high, is_whole = definition.parameter
        number, place = arguments[1], f"the second argument of {function}"
        if isinstance(number, str | Call):
            raise Rejected(f"{place} is no number")
        require(low <= number <= high, f"{place} is out of range")
        require(not is_whole or number.denominator == 1, f"{place} is not whole")
    if among is not None:
        require(definition.takes_among, f"{function} is not taken among some rows")
        require(read.texts([among])[0] in table.columns, "a function is taken among no column")
    return Call(function, arguments, weights or (), among)


def names_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call):
        return set[str]().union(*map(names_in, expression.arguments))
    return {expression} if isinstance(expression, str) else set()


def among_in(expression: Expression) -> set[str | None]:
    """The columns among whose rows its functions are taken. None stands for all rows."""
    if isinstance(expression, Call):
        return {expression.among}.union(*map(among_in, expression.arguments))
    return set()


def whole_column_arguments(expression: Expression) -> list[Expression]:
    """The arguments of its outermost functions of a whole column."""
    if not isinstance(expression, Call):
        return []
    if expression.definition.of_column:
        return [expression.arguments[0]]
    return [x for each in expression.arguments for x in whole_column_arguments(each)]


def functions_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call):
        return {expression.function}.union(*map(functions_in, expression.arguments))
    return set()


def written(expression: Expression) -> str:
    """The expression as text. Names are quoted, so that none can pass for part of a formula."""
    if not isinstance(expression, Call):
        return repr(expression) if isinstance(expression, str) else show(expression)
    function, arguments, weights, among = expression
    if function == "+":
        terms = [
            ("- " if w < 0 else "+ ") + ("" if w in (1, -1) else f"{show(max(w, -w))} * ") + x
            for w, x in zip(weights, map(_operand, arguments), strict=True)
        ]
        return " ".join(terms).removeprefix("+ ")
    if _is_operator(function):
        return f" {function} ".join(map(_operand, arguments))
    texts = list(map(written, arguments))
    if set(weights) - {1}:
        texts = [f"{text}: {show(w)}" for text, w in zip(texts, weights, strict=True)]
    if among is not None:
        texts.append(f"among the rows that have {among!r}")
    return f"{function}({', '.join(texts)})"


def _is_operator(function: str) -> bool:
    return function in ("and", "or") or not function.isidentifier()


def _operand(expression: Expression) -> str:
    text = written(expression)
    if isinstance(expression, Call):
        return f"({text})" if _is_operator(expression.function) else text
    return text if isinstance(expression, str) or text.isdigit() else f"({text})"

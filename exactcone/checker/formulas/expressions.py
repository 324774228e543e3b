"""Formulas out of their JSON trees, and back into words."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import Rationals, Rejected, require
from exactcone.checker.formulas.limits import MAX_DEPTH, MAX_EXPONENT
from exactcone.checker.formulas.table import Table

WEIGHTED = ("+", "sum", "mean", "geomean")
OF_WHOLE_COLUMN = ("rank", "percentile", "minmax", "zscore")
# The number of arguments, or None for a list.
_ARITY: dict[str, int | None] = {
    **dict.fromkeys((*WEIGHTED, "min", "max", "band")),
    **dict.fromkeys(("log", "exp", "sqrt", *OF_WHOLE_COLUMN), 1),
    **dict.fromkeys(("*", "/", "^", "round", "fill"), 2),
    "scale": 3,
}


class Call(NamedTuple):
    function: str
    arguments: list[Expression]
    weights: Rationals


# A name, a number, or a function of expressions.
Expression = str | Fraction | int | Call


class Formula(NamedTuple):
    """``name = expression`` on all ``rows``, or on those that a ``condition`` describes."""

    name: str
    expression: Expression
    rows: Sequence[int]
    condition: str | None


def read_formulas(value: Any, table: Table) -> list[Formula]:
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
        formulas.append(Formula(name, _read_expression(tree, 1), rows, condition))
    used = {name for formula in formulas for name in names_in(formula.expression)}
    require(used <= covered.keys() | table.columns.keys(), "a formula uses an unknown name")
    require(covered.keys() <= used | table.columns.keys(), "a computed name is never used")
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


def _read_expression(tree: Any, depth: int) -> Expression:
    read.limit(depth, MAX_DEPTH, "levels in a formula")
    if read.has(tree, "number"):
        return read.rationals(read.fields(tree, "number"))[0]
    if read.has(tree, "name"):
        return read.texts(read.fields(tree, "name"))[0]
    function, listed, weights = read.fields(tree, "function", "arguments", "weights")
    listed = read.items(listed, _ARITY[read.choice(function, *_ARITY)])
    arguments = [_read_expression(each, depth + 1) for each in listed]
    require(len(arguments) > (function == "band"), "a function has too few arguments")
    if function in WEIGHTED:
        weights = read.rationals(weights, len(arguments))
    else:
        read.absent(weights)
    if function in ("mean", "geomean"):
        require(min(weights) >= 0 and any(weights), "the weights of a mean are not positive")
    if function in ("^", "round"):
        number = arguments[1]
        if isinstance(number, str | Call):
            raise Rejected("an exponent or a count of digits is no number")
        require(-MAX_EXPONENT <= number <= MAX_EXPONENT, "an exponent is out of range")
        require(function == "^" or number.denominator == 1, "a count of digits is not whole")
    return Call(function, arguments, weights or ())


def names_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call):
        return set[str]().union(*map(names_in, expression.arguments))
    return {expression} if isinstance(expression, str) else set()


def functions_in(expression: Expression) -> set[str]:
    if isinstance(expression, Call):
        return {expression.function}.union(*map(functions_in, expression.arguments))
    return set()


def written(expression: Expression) -> str:
    """Names are quoted, so that none can pass for part of a formula."""
    if not isinstance(expression, Call):
        return repr(expression) if isinstance(expression, str) else show(expression)
    function, arguments, weights = expression
    if function == "+":
        terms = [
            ("- " if w < 0 else "+ ") + ("" if w in (1, -1) else f"{show(max(w, -w))} * ") + x
            for w, x in zip(weights, map(_operand, arguments), strict=True)
        ]
        return " ".join(terms).removeprefix("+ ")
    if not function.isalpha():
        return f" {function} ".join(map(_operand, arguments))
    texts = list(map(written, arguments))
    if set(weights) - {1}:
        texts = [f"{text}: {show(w)}" for text, w in zip(texts, weights, strict=True)]
    return f"{function}({', '.join(texts)})"


def _operand(expression: Expression) -> str:
    text = written(expression)
    if isinstance(expression, Call):
        return text if expression.function.isalpha() else f"({text})"
    return text if isinstance(expression, str) or text.isdigit() else f"({text})"

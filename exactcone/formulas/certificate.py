"""Formulas, their table and their tests as a certificate holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypedDict

from exactcone.checker.core.arithmetic import common
from exactcone.checker.core.reading import quotients, rationals
from exactcone.exact.numbers import Column, show, show_all
from exactcone.exact.shapes import GroupsShape, Texts
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, in_language
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.table import IndexTable, RoundedColumn

Source = Literal["stated", "found"]


class ColumnShape(TypedDict):
    name: str
    values: list[str | None]
    half_units: Texts


class ConditionShape(TypedDict):
    text: str
    rows: list[int]


class FormulaShape(TypedDict):
    name: str
    expression: Any
    where: ConditionShape | None


class IndexProblem(TypedDict):
    columns: list[ColumnShape]
    labels: Texts
    groups: GroupsShape | None
    blocks: list[int] | None
    places: int
    source: Source
    formulas: list[FormulaShape]


class ScoredIndexShape(TypedDict):
    problem: IndexProblem
    rows: list[int] | None


class MisfitClaim(TypedDict):
    row: int
    low: str
    high: str
    slight: bool
    assumes_exact: bool
    explained_by: str | None


class FormulaTest(TypedDict):
    tested: int
    untested: dict[str, int]
    resolution: str | None
    as_counts: bool
    count: int
    assuming_exact: int
    slight: int
    misfits: list[MisfitClaim]


def state_index(
    table: IndexTable, formulas: Sequence[Formula], source: Source, places: int
) -> IndexProblem:
    return {
        "columns": [
            {"name": name, "values": texts_of(each), "half_units": show_all(each.half_units)}
            for name, each in table.columns.items()
        ],
        "labels": list(table.labels),
        "groups": None if table.by is None else {"column": table.by, "values": list(table.groups)},
        "blocks": list(table.blocks) or None,
        "places": places,
        "source": source,
        "formulas": [
            {
                "name": each.name,
                "expression": _tree(each.expression),
                "where": each.where and {"text": each.where.text, "rows": list(each.where.rows)},
            }
            for each in formulas
        ],
    }


def texts_of(column: RoundedColumn) -> list[str | None]:
    texts: list[str | None] = [*column.values.texts()]
    for row in column.gaps:
        texts[row] = None
    return texts


def _tree(expression: Expression) -> Any:
    match in_language(expression):
        case Constant(value):
            return {"number": show(value)}
        case Name(name):
            return {"name": name}
        case WeightedSum(arguments, weights):
            function = "+"
        case Call(function, arguments, weights):
            pass
    return {
        "function": function,
        "arguments": list(map(_tree, arguments)),
        "weights": show_all(weights) or None,
    }


def formulas_of(problem: IndexProblem) -> list[Formula]:
    """The formulas in a problem that the checker has accepted."""
    return [
        Formula(each["name"], _expression(each["expression"]), _condition(each["where"]))
        for each in problem["formulas"]
    ]


def _condition(where: ConditionShape | None) -> Condition | None:
    return None if where is None else Condition(where["text"], tuple(sorted(where["rows"])))


def _expression(tree: Any) -> Expression:
    if "number" in tree:
        return Constant(*rationals([tree["number"]]))
    if "name" in tree:
        return Name(tree["name"])
    arguments = tuple(map(_expression, tree["arguments"]))
    weights = tuple(rationals(tree["weights"] or []))
    if tree["function"] == "+":
        return WeightedSum(arguments, weights)
    return Call(tree["function"], arguments, weights)


def table_of(problem: IndexProblem) -> IndexTable:
    """The table in a problem that the checker has accepted."""
    columns = {}
    for each in problem["columns"]:
        values = Column(*common(*quotients([text or "0" for text in each["values"]])))
        gaps = frozenset(row for row, text in enumerate(each["values"]) if text is None)
        columns[each["name"]] = RoundedColumn(values, gaps, tuple(rationals(each["half_units"])))
    groups = problem["groups"]
    return IndexTable(
        columns,
        tuple(problem["labels"]),
        groups["column"] if groups else None,
        tuple(groups["values"] if groups else ()),
        tuple(problem["blocks"] or ()),
    )

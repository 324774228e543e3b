"""Formulas, their table and their tests as a certificate holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict

from exactcone.checker.core.arithmetic import common
from exactcone.checker.core.reading import quotients, rationals
from exactcone.exact.numbers import Column, show, show_all
from exactcone.exact.shapes import GroupsShape, Texts
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, in_language
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.table import IndexTable, Origin, RoundedColumn

Source = Literal["stated", "found"]


class ColumnShape(TypedDict):
    name: str
    values: list[str | None]
    half_units: Texts
    cell_half_units: NotRequired[Texts]
    tight_half_units: NotRequired[Texts]
    scale: NotRequired[bool]
    levels: NotRequired[Texts]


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
    origin: NotRequired[Origin]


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
    tight_rows: NotRequired[int]
    count: int
    assuming_exact: int
    slight: int
    misfits: list[MisfitClaim]


def state_index(
    table: IndexTable, formulas: Sequence[Formula], source: Source, places: int
) -> IndexProblem:
    problem: IndexProblem = {
        "columns": [_column(name, each) for name, each in table.columns.items()],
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
    if table.origin:
        problem["origin"] = table.origin
    return problem


def _column(name: str, column: RoundedColumn) -> ColumnShape:
    texts: list[str | None] = [*column.values.texts()]
    for row in column.gaps:
        texts[row] = None
    shape: ColumnShape = {"name": name, "values": texts, "half_units": show_all(column.half_units)}
    if column.cell_half_units:
        shape["cell_half_units"] = show_all(column.cell_half_units)
    if column.tight_half_units:
        shape["tight_half_units"] = show_all(column.tight_half_units)
    if column.is_scale:
        shape["scale"] = True
    if column.levels:
        shape["levels"] = list(column.levels)
    return shape


def _tree(expression: Expression) -> Any:
    match in_language(expression):
        case Constant(value):
            return {"number": show(value)}
        case Name(name):
            return {"name": name}
        case WeightedSum(arguments, weights):
            function, among = "+", None
        case Call(function, arguments, weights, among):
            pass
    return {
        "function": function,
        "arguments": list(map(_tree, arguments)),
        "weights": show_all(weights) or None,
        **({} if among is None else {"among": among}),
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
    return Call(tree["function"], arguments, weights, tree.get("among"))


def table_of(problem: IndexProblem) -> IndexTable:
    """The table in a problem that the checker has accepted."""
    columns = {}
    for each in problem["columns"]:
        values = Column(*common(*quotients([text or "0" for text in each["values"]])))
        gaps = frozenset(row for row, text in enumerate(each["values"]) if text is None)
        halves = tuple(rationals(each["half_units"]))
        # The checker takes no half unit to be above that of its block.
        blocks = problem["blocks"] or [0] * len(values)
        own = map(min, rationals(each.get("cell_half_units") or []), (halves[t] for t in blocks))
        tight = map(min, rationals(each.get("tight_half_units") or []), halves)
        columns[each["name"]] = RoundedColumn(
            values,
            gaps,
            halves,
            tuple(own),
            tuple(tight),
            bool(each.get("scale")),
            tuple(each.get("levels") or ()),
        )
    groups = problem["groups"]
    return IndexTable(
        columns,
        tuple(problem["labels"]),
        groups["column"] if groups else None,
        tuple(groups["values"] if groups else ()),
        tuple(problem["blocks"] or ()),
    )

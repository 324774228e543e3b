"""An index as a tree: each column under the formula that uses it, with its weight and result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactcone.documents.blocks import Block, Paragraph, Section, Table
from exactcone.documents.notation import coefficient, counted, name, percent
from exactcone.documents.shortening import MOST_ITEMS
from exactcone.exact.numbers import Number
from exactcone.formulas.expression import Call, Expression, WeightedSum, children
from exactcone.formulas.formula import Formula, inputs_by_name
from exactcone.formulas.shares import input_weights, leaf_shares, linear_weights, totals
from exactcone.results.formulas.index import CheckedIndex


@dataclass
class Node:
    """A name in the tree. ``number`` is its place, such as 2.1, and ``weight`` is in its parent.

    ``share`` is that of a leaf in the total, and ``kind`` says what the node's own formula is.
    """

    name: str
    number: str
    depth: int
    weight: str
    share: str = ""
    kind: str = ""
    result: str = ""
    tone: Literal["good", "bad", "plain"] = "plain"
    children: list[Node] = field(default_factory=list)

    def walk(self) -> Iterator[Node]:
        """The node and all below it, each parent before its children."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.children)


def trees(index: CheckedIndex) -> list[Node]:
    """A tree for each total, and then one for each rank or band beside them.

    A name that several formulas use has its inputs only where it first stands.
    """
    inputs = inputs_by_name(index.formulas)
    by_name: dict[str, list[Formula]] = {}
    for formula in index.formulas:
        by_name.setdefault(formula.name, []).append(formula)
    tops, found, seen = totals(index.formulas), list[Node](), set[str]()
    for top in [*tops, *inputs]:
        if top in seen:
            continue
        shares = (leaf_shares(index.formulas, top) if top in tops else None) or {}
        found.append(Node(top, str(len(found) + 1), 0, ""))
        # The walk takes in a node's children only after they have been added here.
        for node in found[-1].walk():
            node.share = _signed_percent(shares.pop(node.name)) if node.name in shares else ""
            if node.name in inputs and node.name in seen:
                node.result = "see above"
            elif node.name in inputs:
                seen.add(node.name)
                _expand(node, by_name[node.name], inputs[node.name], index)
    return found


def _expand(
    node: Node, formulas: list[Formula], inputs: tuple[str, ...], index: CheckedIndex
) -> None:
    first, *others = formulas
    node.kind = counted(len(formulas), "formula") if others else _kind(first.expression)
    weights = {} if others else input_weights(first.expression)
    is_mean = sum(weights.values()) == 1 and min(weights.values()) >= 0
    for position, each in enumerate(inputs, 1):
        weight = _weight(weights[each], is_mean) if each in weights else ""
        node.children.append(Node(each, f"{node.number}.{position}", node.depth + 1, weight))
    tests = [test for test in index.tests if test.column == node.name]
    tested, misses = sum(t.tested for t in tests), sum(t.misfit_count for t in tests)
    if misses:
        node.result = f"{misses:,} of {tested:,} miss{'es' if misses == 1 else ''}"
        node.tone = "bad"
    elif tested:
        node.result = f"all {tested:,} fit"
        node.tone = "good"
    else:
        node.result = "not tested" if tests else "computed"


def _weight(weight: Number, is_mean: bool) -> str:
    return percent(weight) if is_mean else f"× {coefficient(weight)}"


def _signed_percent(share: Fraction) -> str:
    return f"-{percent(-share)}" if share < 0 else percent(share)


def _kind(expression: Expression) -> str:
    if isinstance(expression, Call):
        noun = expression.definition.noun or expression.function
        if noun[0].isalpha():
            return noun
    if linear_weights(expression) is not None:
        return "sum" if isinstance(expression, WeightedSum) else "linear"
    # Of a rescaled function, the function says more than the rescaling.
    inner = [each for each in children(expression) if children(each)]
    return _kind(inner[0]) if len(inner) == 1 else "formula"


def tree_sections(index: CheckedIndex) -> list[Section]:
    """The whole tree as a table, in parts that a page can hold."""
    nodes = [node for tree in trees(index) for node in tree.walk()]
    if not nodes:
        return []
    header = ["place", "column", "formula", "weight", "share of the total", "result"]
    rows = [[x.number, x.name, x.kind, x.weight, x.share, x.result] for x in nodes]
    numeric = [False, False, False, True, True, False]
    words = "Place 1.2 is the second input of place 1. A weight is that in the formula just above."
    if any(node.share for node in nodes):
        words += (
            " A share is a bottom column's weight through all levels, as a part of all such "
            "weights, in a row without gaps. It says nothing about how much the column varies."
        )
    else:
        column = header.index("share of the total")
        del numeric[column]
        for line in (header, *rows):
            del line[column]
    blocks: list[Block] = [Paragraph(words)]
    size = MOST_ITEMS // 2
    blocks += [Table(header, rows[t : t + size], numeric) for t in range(0, len(rows), size)]
    return [Section("tree", f"The tree of {name(nodes[0].name)}", blocks)]

"""A formula, and how the formulas of an index hang together."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from exactcone.formulas.expression import Expression, calls, names_in


class Condition(NamedTuple):
    """A condition as it was written, and the rows that meet it, in ascending order."""

    text: str
    rows: tuple[int, ...]


@dataclass(frozen=True)
class Formula:
    """``name = expression``, on the rows that meet a condition or else on all.

    If the name is a column, the formula is tested against it. Otherwise the name is *computed*,
    and stands for the expression in other formulas. ``alerts`` say where the text of a stated
    formula may not mean what it was read as.
    """

    name: str
    expression: Expression
    where: Condition | None = None
    alerts: tuple[str, ...] = field(default=(), compare=False)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return names_in(self.expression)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that it mentions: its own name, its inputs, and the columns that choose rows."""
        among = (call.among for call in calls(self.expression) if call.among is not None)
        return tuple(dict.fromkeys((self.name, *self.inputs, *among)))

    def rows(self, height: int) -> Sequence[int]:
        return self.where.rows if self.where else range(height)


def inputs_by_name(formulas: Sequence[Formula]) -> dict[str, tuple[str, ...]]:
    """For each left side, the names that its formulas read."""
    inputs: dict[str, tuple[str, ...]] = {}
    for formula in formulas:
        inputs[formula.name] = tuple(dict.fromkeys(inputs.get(formula.name, ()) + formula.inputs))
    return inputs


def from_below(formulas: Sequence[Formula]) -> list[Formula]:
    """The formulas, each after those of its inputs. Raises ``graphlib.CycleError``."""
    order = TopologicalSorter(inputs_by_name(formulas)).static_order()
    place = {name: t for t, name in enumerate(order)}
    return sorted(formulas, key=lambda formula: place[formula.name])


def names_under(formulas: Sequence[Formula], top: str) -> list[str]:
    """A name and all that it is made from, at any depth, each parent before its inputs."""
    inputs = inputs_by_name(formulas)
    found: dict[str, None] = {}
    pending = [top]
    while pending:
        if (name := pending.pop()) not in found:
            found[name] = None
            pending += reversed(inputs.get(name, ()))
    return list(found)


def leaves(formulas: Sequence[Formula], among: Collection[str]) -> tuple[str, ...]:
    """Those of the names that formulas use and none gives."""
    inputs = inputs_by_name(formulas)
    used = {name for names in inputs.values() for name in names}
    return tuple(name for name in among if name in used and name not in inputs)


def roots(formulas: Sequence[Formula]) -> list[str]:
    """The left sides that no formula uses."""
    inputs = inputs_by_name(formulas)
    used = {name for names in inputs.values() for name in names}
    return [name for name in inputs if name not in used]

"""How far each row is from a formula, beside what rounding allows: the facts that the policy and
the search go by.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from random import Random
from typing import NamedTuple

from flint import fmpq

from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import calls
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import Cells
from exactcone.formulas.table import IndexTable


class Residual(NamedTuple):
    """A row's published value, and the middle of its computed range, which are ``size`` apart.

    The value's ``own`` half unit and half the width of that range add up to the ``allowance``.
    """

    row: int
    published: fmpq
    computed: fmpq
    size: fmpq
    own: fmpq
    allowance: fmpq

    @property
    def follows(self) -> bool:
        return self.size <= self.allowance


def thinned(rows: Sequence[int], size: int) -> list[int]:
    """At most so many of the rows, the same ones each time."""
    return list(rows) if len(rows) <= size else sorted(Random(0).sample(rows, size))


def reads_whole_column(formula: Formula) -> bool:
    return any(call.definition.reads_whole_column for call in calls(formula.expression))


def residuals(
    table: IndexTable,
    formula: Formula,
    rows: Sequence[int],
    doubted: Mapping[str, Set[int]] | None = None,
    *,
    replaced: Mapping[str, Cells] | None = None,
) -> list[Residual]:
    """Of those among the rows that can be tested. The last two arguments are an
    ``Evaluation``'s, on a table that has only these rows.
    """
    part = table.on(rows, formula.names)
    evaluation = Evaluation(part, (), doubted, replaced=replaced)
    cells = evaluation.published(formula.name), evaluation.cells(formula.expression)
    found = []
    for row, published, computed in zip(rows, *cells, strict=True):
        if not isinstance(published, str) and not isinstance(computed, str):
            own = (published[1] - published[0]) / 2
            slack = (computed[1] - computed[0]) / 2
            middles = published[0] + own, computed[0] + slack
            found.append(Residual(row, *middles, abs(middles[0] - middles[1]), own, own + slack))
    return found

"""An index: a table together with its formulas."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exactcone.formulas.certificate import ScoredIndexShape, Source, state_index
from exactcone.formulas.formula import Formula
from exactcone.formulas.table import IndexTable


class Index(NamedTuple):
    table: IndexTable
    formulas: Sequence[Formula]
    source: Source


class ScoredIndex(NamedTuple):
    """The ``whole`` index around a published score.

    ``rows`` has its row for each row of the metrics. It keeps the rows that were dropped for a
    gap, since a rank is among them too.
    """

    whole: Index
    rows: Sequence[int]

    def found_for(self, column: str) -> list[Formula]:
        """The formulas that were found for a column, with conditions on the rows of the metrics."""
        place = {row: t for t, row in enumerate(self.rows)}
        found = []
        for formula in self.whole.formulas if self.whole.source == "found" else ():
            rows = tuple(place[i] for i in formula.rows(self.whole.table.height) if i in place)
            if formula.name == column and rows:
                where = formula.where and formula.where._replace(rows=rows)
                found.append(replace(formula, where=where))
        return found

    def problem(self) -> ScoredIndexShape:
        table = self.whole.table
        rows = None if len(self.rows) == table.height else list(self.rows)
        return {"problem": state_index(*self.whole, table.places), "rows": rows}
